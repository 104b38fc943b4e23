//! Hypotheses that define variables, and those that only repeat what bounds find.

use greechie::{Checker, Verdict};

use crate::{assignments, holds, lattice, law};

/// 4OA with a variable for every subterm, as machine-checked proofs state their theorems.
const FOUR_OA_IN_STEPS: &str = "a1 = a ->1 c & a2 = a' ->1 c & b1 = b ->1 c & b2 = b' ->1 c & d1 = d ->1 c & d2 = d' ->1 c \
    & p1 = a1 ^ b1 & p2 = a2 ^ b2 & p = p1 v p2 & q1 = a1 ^ d1 & a2 ^ d2 = q2 & q = q1 v q2 \
    & r' = (r1 v r2)' & r1 = b1 ^ d1 & r2 = b2 ^ d2 & s = q ^ r & t = p v s & u = a1 ^ t & w = b1 => u <= w";

#[test]
fn defined_variables_cost_no_loop() {
    assert!(holds(FOUR_OA_IN_STEPS, "l42") && !holds(FOUR_OA_IN_STEPS, "l38"));
    assert!(assignments(FOUR_OA_IN_STEPS, "l42") < 2 * assignments("4oa", "l42"));
}

#[test]
fn a_witness_has_the_defined_and_the_unused_variables_too() {
    let (law, on) = (law("x = a v b & y = z' & u <= u => x <= a"), lattice("mo2"));
    let Verdict::Fails(witness) = Checker::new(&law).check(&on).unwrap() else {
        panic!("it fails")
    };
    let (names, values): (Vec<_>, Vec<_>) = witness.assignments(&law).unzip();
    assert_eq!(names, ["x", "a", "b", "y", "z", "u"]);
    assert_eq!((values[0], values[3]), (on.join(values[1], values[2]), values[4].complement()));
}

#[test]
fn a_variable_is_not_defined_by_a_term_that_has_it() {
    assert!(!holds("a = a ^ b => a = b", "mo2"));
    assert!(holds("a = b' & b = a => 0 = 1", "mo2"));
}

#[test]
fn stages_written_by_hand_are_harmless() {
    let links = ["(h->a)", "(g->h)", "(f->g)", "(e->f)", "(d->e)", "(c->d)", "(b->c)", "(a->b)"];
    let weaker = |count: usize| format!("{} <= a->h", links[..count].join("^"));
    let stages: Vec<String> = (1..7).map(|count| format!("not ({})", weaker(count))).collect();
    let staged = format!("{} => {}", stages.join(" & "), weaker(8));
    assert_eq!([holds(&staged, "l42"), holds(&staged, "go7")], [true, false]);
    assert!(assignments(&staged, "l42") < 2 * assignments("8go", "l42"));
}

#[test]
fn a_variable_that_only_stands_between_the_sides_costs_no_loop() {
    let written = law("6oa").to_string();
    let (left, right) = written.split_once(" <= ").unwrap();
    for through in [format!("x <= {left} => x <= {right}"), format!("{right} <= x => {left} <= x")]
    {
        assert!(assignments(&through, "l42") < 2 * assignments("6oa", "l42"));
        assert!(!holds(&through, "l46"));
    }
}

#[test]
fn each_law_of_a_conjunction_is_searched_by_itself() {
    let both = format!(
        "(forall a, b, c, d, e, f, g, h ({})) & (forall a, b, c, d, e, f, g ({}))",
        law("8go"),
        law("7oa")
    );
    assert!(
        assignments(&both, "l42") < 2 * (assignments("7oa", "l42") + assignments("8go", "l42"))
    );
    // Confirming this by trying every value of the quantifiers would take years.
    assert!(!holds(&both, "peres"));
}
