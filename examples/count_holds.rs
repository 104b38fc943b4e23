//! Compiles a law once, and checks it on a generated stream.

use std::error::Error;

use greechie::{Checker, Generator, Lattice, Law, Verdict};

fn count_holds(law: &Law) -> Result<usize, Box<dyn Error>> {
    let checker = Checker::new(law);
    let mut holds = 0;
    for diagram in Generator::new().blocks(10..=10).no_feet(true).diagrams()? {
        let lattice = Lattice::from_diagram(&diagram)?;
        match checker.check(&lattice)? {
            Verdict::Holds => holds += 1,
            Verdict::Fails(witness) => {
                let values = witness
                    .assignments(law)
                    .map(|(name, node)| format!("{name}={}", lattice.node_name(node)));
                println!("{diagram} fails at {}", values.collect::<Vec<_>>().join(" "));
            }
            _ => println!("{diagram} is undecided"),
        }
    }
    Ok(holds)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{} lattices satisfy 4OA", count_holds(&Law::named("4oa")?)?);
    Ok(())
}

#[test]
fn sixty_six_satisfy_4oa() {
    assert_eq!(count_holds(&Law::named("4oa").unwrap()).unwrap(), 66);
}
