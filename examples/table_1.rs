//! The totals of the paper's Table 1: connected diagrams by blocks, with and without feet.

use greechie::{Generator, GeneratorError};

fn totals(blocks: usize) -> Result<(usize, usize), GeneratorError> {
    let class = Generator::new().blocks(blocks..=blocks);
    Ok((class.diagrams()?.count(), class.no_feet(true).diagrams()?.count()))
}

fn main() -> Result<(), GeneratorError> {
    println!("blocks      all  no feet");
    for blocks in 1..=13 {
        let (all, no_feet) = totals(blocks)?;
        println!("{blocks:6} {all:8} {no_feet:8}");
    }
    Ok(())
}

#[test]
fn the_totals_are_the_published_ones() {
    assert_eq!(
        [9, 10, 11].map(|blocks| totals(blocks).unwrap()),
        [(771, 25), (3330, 114), (16571, 571)]
    );
}
