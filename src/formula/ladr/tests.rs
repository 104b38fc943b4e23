use proptest::prelude::*;

use crate::formula::{Law, Laws};

/// The assumptions, and behind `?` the goals.
#[track_caller]
fn problem(text: &str) -> Vec<String> {
    let read: Laws = text.parse().unwrap_or_else(|error| panic!("{error}"));
    let print = |mark, law: &Law| {
        // A run folder stores a law as its text.
        assert_eq!(law.to_string().parse::<Law>().unwrap().to_string(), law.to_string());
        format!("{mark}{}{law}", law.name().map(|name| format!("{name}: ")).unwrap_or_default())
    };
    let assumptions = read.assumptions.iter().map(|law| print("", law));
    assumptions.chain(read.laws.iter().map(|law| print("? ", law))).collect()
}

fn lists(assumptions: &str, goals: &str) -> String {
    format!(
        "formulas(assumptions).\n{assumptions}\nend_of_list.\nformulas(goals).\n{goals}\nend_of_list.\n"
    )
}

#[test]
fn a_file_has_assumptions_and_goals() {
    let text = "% a problem\nop(400, infix, [^, v]). assign(max_models, -1).\nif(Mace4). set(verbose). end_if.\n\
                list(weights). weight(x ^ _) = 2 * 3. end_of_list.\n%BEGIN x = y.\n END%\n"
        .to_owned()
        + &lists("x v c(x) = 1 # label(top).\nx''=x.", "x ^ y = x -> x v y = y # answer(a) # label(\"my goal\").")
        + "formulas(hints). g(x) = x. end_of_list.";
    let expected = ["top: x v x' = 1", "x'' = x", "? my goal: x ^ y = x => x v y = y"];
    assert_eq!(problem(&text), expected);
    let output = format!(
        "==== Prover9 ====\nProcess 1.\n==== INPUT ====\n{text}\n==== end of input ====\n1 x = y."
    );
    assert_eq!(problem(&output), expected);
}

#[test]
fn a_bare_list_is_laws() {
    for (text, expected) in [
        ("c(c(x)) = x", "x'' = x"),
        ("c(x v y) =\n c(x) ^ c(y). % De Morgan", "(x v y)' = x' ^ y'"),
        ("(v v v6) ^ xnew = v(v, x1).", "(x_v v x_{v6}) ^ x_{xnew} = x_v v x1"),
        ("f(x,f(x,x)) = 1.", "x' v (x' v x')' = 1"),
        ("join(x, meet(x, comp(y))) = x.", "x v (x ^ y') = x"),
        ("x + (x * -y) = x.", "x v (x ^ y') = x"),
        ("i(x,y) = c(x) v y. i(x,x) = 1.", "x' v x = 1"),
        (
            "all a exists b (-(a = b) | a <= c(b) & b >= a).",
            "forall a exists b (not (a = b) or (a <= b' & b >= a))",
        ),
        ("x = y <- c(x) = c(y).", "x' = y' => x = y"),
        ("c(C ^ A) != c(A) v c(C).", "(x_C ^ A)' = A' v x_C'"),
    ] {
        assert_eq!(problem(text), [format!("? {expected}")]);
    }
    assert_eq!(problem("c(x) = f(x,x).\nx = c(c(x))."), ["? x' = x' v x'", "? x = x''"]);
}

#[test]
fn definitions_are_written_out_in_any_order() {
    let definitions = "e(x,y) = i(x,y) ^ i(y,x).\nall a all b (c(a) v (a ^ b) = i(a,b)).\n\
                       C(x,y) <-> x = (x ^ y) v (x ^ y').\nf(x,y) = x ^ y.";
    let expected = ["? x = (x ^ y) v (x ^ y') => (x' v (x ^ x)) ^ (x' v (x ^ x)) = x ^ y"];
    assert_eq!(problem(&lists(definitions, "C(x,y) -> e(x,x) = f(x,y).")), expected);
    let declared = "op(450, infix_left, \"~>\"). set(prolog_style_variables).\n";
    let text = lists("X ~> Y = X' v Y.", "X ~> Y ~> X = 1.");
    assert_eq!(problem(&(declared.to_owned() + &text)), ["? (X' v Y)' v X = 1"]);
    // These say something about an operation, and define none.
    let laws = "j(x,y) = j(y,x).\nm(x,x) = x.\nc(x) = x ^ y.";
    assert_eq!(problem(&lists(laws, "")), ["x v y = y v x", "x ^ x = x", "x' = x ^ y"]);
}

#[test]
fn what_is_assumed_of_constants_is_a_hypothesis() {
    let goal = "? A ^ B = A => A v (A' ^ B) = B";
    assert_eq!(problem(&lists("A ^ B = A.\nx v x = x.", "A v (A' ^ B) = B.")), ["x v x = x", goal]);
    assert_eq!(problem(&lists("A v (A' ^ B) != B.\nA ^ B = A.\n0 != 1.", "")), ["0 != 1", goal]);
    assert_eq!(problem(&lists("-(A v (A' ^ B) = B).\nA ^ B = A.", "")), [goal]);
    assert_eq!(
        problem(&lists("a ^ x = a.", "a v x = x.")),
        ["? (forall x_1 (a ^ x_1 = a)) => a v x = x"]
    );
    assert_eq!(problem(&lists("a v x != 1.", "")), ["? not (forall x (a v x != 1))"]);
    assert_eq!(problem(&lists("a != 0.", "a = 1.")), ["? a != 0 => a = 1"]);
    assert_eq!(problem(&lists("t = a ^ b.\ng(x) = x v t.\ng(0) != 0.", "")), ["? 0 v (a ^ b) = 0"]);
}

#[test]
fn what_has_no_meaning_in_an_ortholattice_is_refused() {
    for (text, line, cause) in [
        (lists("x * y = y * x.", ""), 2, "`*` is no operation of ortholattices"),
        (lists("g(x,y) = g(y,x).", ""), 2, "`g` is no operation"),
        (lists("g(x) = h(x) v x.\nh(x) = g(x) ^ x.", ""), 2, "`h` is no operation"),
        (lists("", "P(x)."), 5, "`P` is no relation"),
        (lists("x v 2 = x.", ""), 2, "the bounds are 0 and 1"),
        (lists("x v y ^ z = x.", ""), 2, "ambiguous"),
        (lists("x = x\ny = y.", ""), 3, "the period"),
        ("formulas(goals).\nx = x.".into(), 1, "no `end_of_list.`"),
        ("redeclare(negation, ~).\n".to_owned() + &lists("", ""), 1, "not read"),
        (lists("", &format!("{}x = x.", "c(".repeat(20_000))), 5, "which is the limit"),
        (lists("", &format!("x{} = x.", "'".repeat(20_000))), 5, "which is the limit"),
        ("c(x) = x. % fine\nc(x v) = x.".into(), 2, "expected a term"),
    ] {
        let error = text.parse::<Laws>().unwrap_err();
        assert!(error.line() == Some(line) && error.cause().contains(cause), "{error}");
    }
}

const PIECES: &[&str] = &[
    "x", "A", " v ", "^", "'", "c(", "f(", "g(x)", "(", ")", ",", " = ", " != ", "-", " | ",
    " <-> ", "all x ", ". ", "x = x. ", "g(x) = ", "A = ", " # ", "label(", "%", "\n", "\"", "[",
    "0", "é",
];

proptest! {
    #![proptest_config(crate::seeded::seeded(20_000, 96))]

    #[test]
    fn any_list_gives_laws_or_a_place(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..8)) {
        let text = lists(&(pieces.concat() + "."), "x = x.");
        match text.parse::<Laws>() {
            Ok(_) => prop_assert!(!problem(&text).is_empty()),
            Err(error) => prop_assert!(error.line().is_some()),
        }
    }
}
