use greechie::Law;

use super::{printed, refused};

#[test]
fn huge_members_of_families_are_refused() {
    for name in
        ["1000oa", "14oa", "200oa", "15oa-perp", "257go", "e129", "99999999999999999999999go"]
    {
        assert!(Law::named(name).unwrap_err().cause().contains("which is the limit"), "{name}");
    }
}

#[test]
fn deep_nesting_is_read_and_deeper_is_refused() {
    let nested = |depth| format!("{}a{} = a", "a v (b ^ (".repeat(depth), "))".repeat(depth));
    assert_eq!(printed(&printed(&nested(2000))), printed(&nested(2000)));
    let million = |part: &str| part.repeat(1_000_000);
    for text in [
        million("("),
        million("-") + "a=a",
        million("~") + "(a=a)",
        million("@a") + "(a=a)",
        format!("a{}=a", million("'")),
        format!("a{}=a", million("^a")),
        format!("a=a{}", "&a=a".repeat(100_000)),
        million("{"),
    ] {
        let error = refused(&text);
        assert!(error.cause().contains("which is the limit"), "{error}");
        assert!(error.to_string().len() < 400);
    }
}

#[test]
fn variables_are_limited() {
    let law = |count| (0..count).map(|i| format!("x_{i} v ")).collect::<String>() + "0 = 1";
    assert!(law(256).parse::<Law>().is_ok());
    assert!(refused(&law(257)).cause().contains("256 variables"));
    assert!(refused(&format!("{}a=a", "(exists b (b=a)) & ".repeat(300))).cause().contains("256"));
}
