use greechie::Law;

use super::printed;

#[test]
fn named_laws_equal_the_published_ones() {
    let rows: Vec<&str> = include_str!("../data/laws.tsv").lines().skip(1).collect();
    assert!(rows.len() > 20);
    for row in rows {
        let [name, hypotheses, conclusion] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let arrow = if hypotheses.is_empty() { "" } else { " => " };
        let text = format!("{}{arrow}{conclusion}", hypotheses.replace(' ', " & "));
        let law = Law::named(&name.to_uppercase()).unwrap();
        assert_eq!((law.name(), law.to_string()), (Some(name), printed(&text)));
    }
}

#[test]
fn families_go_on_past_the_alphabet() {
    let text = |name| Law::named(name).unwrap().to_string();
    assert!(text("23go").ends_with("(y ->1 z) ^ (z ->1 a) <= a ->1 z"));
    assert!(text("256go").ends_with("(a_256 ->1 a_1) <= a_1 ->1 a_256"));
    assert_eq!(text("e12").matches(" & ").count() + 1, 12 * 13 / 2);
    assert_eq!(text("10oa").matches("->1").count(), 2 + 4 * 3usize.pow(7));
    assert!(text("7oa-perp").contains("l <= m' => "));
    for name in ["40go", "e128", "9oa", "9oa-perp"] {
        assert_eq!(printed(&text(name)), text(name));
    }
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    for (name, meant) in [
        ("modualr", "modular"),
        ("ortho-modular", "orthomodular"),
        ("weak_orthomodular", "weak-orthomodular"),
        ("oa5", "5oa"),
        ("7-Go", "7go"),
        ("4oaperp", "4oa-perp"),
        ("E_4", "e4"),
    ] {
        let error = Law::named(name).unwrap_err().to_string();
        assert!(error.ends_with(&format!("did you mean `{meant}`?")), "{error}");
    }
    assert_eq!(Law::named("banana").unwrap_err().to_string(), "no law is named `banana`");
    assert!(Law::named("2go").unwrap_err().cause().contains("starts at N = 3"));
}
