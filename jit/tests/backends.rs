//! One suite for both back ends, and the checks that keep native code within its memory.

use greechie_jit::{
    Backend, Error, Exit, Expr, Filter, Kernel, Loop, MaskId, Memo, MemoId, Memory, Program, Reg,
    Run, SetId, SetRow, Stmt, TableId, stride,
};

const SUM: TableId = TableId(0);
const OUT: TableId = TableId(1);
const X: Reg = Reg(100);
const Y: Reg = Reg(101);

/// A program's size and a run's: one word of bits and several, bytes and 16-bit entries.
const SIZES: [(usize, usize); 7] =
    [(16, 2), (16, 16), (48, 42), (64, 64), (128, 116), (256, 200), (512, 300)];

fn program(size: usize, routines: Vec<Vec<Stmt>>) -> Program {
    let memos =
        vec![Memo { key_len: 1, slot_bits: None }, Memo { key_len: 2, slot_bits: Some(20) }];
    Program { size, tables: 2, sets: 2, masks: if size <= 256 { 2 } else { 0 }, memos, routines }
}

fn lookup(table: TableId, row: Reg, column: Reg) -> Expr {
    Expr::Lookup { table, row, column }
}

/// Runs `test` on each back end and size. `SUM` holds sums modulo the run's size.
fn everywhere(
    most: usize,
    routines: impl Fn() -> Vec<Vec<Stmt>>,
    test: impl Fn(&mut Run<'_>, u16),
) {
    let mut memory = Memory::default();
    for (size, n) in SIZES.into_iter().filter(|&(size, _)| size <= most) {
        for backend in [Backend::Interpreter, Backend::Native] {
            let kernel = Kernel::new(program(size, routines()), backend).unwrap();
            let mut run = kernel.start(&mut memory, n).unwrap();
            let sums = (0..n * stride(size))
                .map(|at| ((at / stride(size) + at % stride(size)) % n) as u16);
            run.load_table(SUM, &sums.collect::<Vec<_>>());
            run.poll_every(0);
            test(&mut run, n as u16);
        }
    }
}

/// What a routine's polls show.
fn polled(run: &mut Run<'_>, routine: usize) -> Vec<Vec<u16>> {
    let mut shown = Vec::new();
    let exit = run.call(routine, &mut |values, _| {
        shown.push(values.to_vec());
        false
    });
    assert_eq!(exit, Exit::Finished);
    shown
}

fn singles(values: impl Iterator<Item = u16>) -> Vec<Vec<u16>> {
    values.map(|value| vec![value]).collect()
}

#[test]
fn a_stored_table_reads_back() {
    let routines = || {
        let store = vec![
            Stmt::Let(Reg(0), lookup(SUM, X, Y)),
            Stmt::Let(Reg(1), Expr::Flip(Reg(0))),
            Stmt::Store(OUT, X, Y, Reg(1)),
        ];
        let show = vec![Stmt::Let(Reg(0), lookup(OUT, X, X)), Stmt::Poll(vec![Reg(0)])];
        vec![
            vec![Stmt::For(Loop::new(X, vec![Stmt::For(Loop::new(Y, store))]))],
            vec![Stmt::For(Loop::new(X, show))],
        ]
    };
    everywhere(512, routines, |run, n| {
        assert_eq!(run.call(0, &mut |_, _| true), Exit::Finished);
        assert_eq!(run.count(), u64::from(n) + u64::from(n).pow(2));
        assert_eq!(polled(run, 1), singles((0..n).map(|x| (2 * x % n) ^ 1)));
    });
}

#[test]
fn a_loop_takes_the_members_of_its_sets_or_one_of_each_64() {
    let routines = || {
        let [row, other, once] = [Reg(0), Reg(1), Reg(2)];
        let each = Loop {
            sets: vec![
                SetRow::new(SetId(0), row),
                SetRow { inverted: true, ..SetRow::new(SetId(0), other) },
            ],
            once: Some(once),
            ..Loop::new(X, vec![Stmt::Poll(vec![X])])
        };
        vec![vec![
            Stmt::Let(row, Expr::Const(0)),
            Stmt::Let(other, Expr::Param(0)),
            Stmt::Let(once, Expr::Param(1)),
            Stmt::For(each),
        ]]
    };
    everywhere(512, routines, |run, n| {
        run.load_set(SetId(0), 0, (0..64.max(n.into())).filter(|value| value % 2 == 1));
        run.load_set(SetId(0), 1, (0..64.max(n.into())).filter(|value| value % 3 == 0));
        run.set_param(0, 1);
        let members = || (0..n).filter(|value| value % 2 == 1 && value % 3 > 0);
        assert_eq!(polled(run, 0), singles(members()));
        run.set_param(1, 1);
        let firsts =
            (0..n.div_ceil(64)).filter_map(|word| members().find(|value| value / 64 == word));
        assert_eq!(polled(run, 0), singles(firsts));
    });
}

#[test]
fn a_filter_keeps_the_values_that_pass_loads_shuffles_and_gathers() {
    for rare in [false, true] {
        // 3 x + 2 p, as a truth value, with the last sum gathered.
        let steps = |from: u32| {
            let [loaded, shuffled, doubled, gathered] = [0, 1, 2, 3].map(|reg| Reg(from + reg));
            vec![
                (loaded, lookup(SUM, Y, X)),
                (shuffled, lookup(SUM, Y, loaded)),
                (doubled, lookup(SUM, X, X)),
                (gathered, lookup(SUM, shuffled, doubled)),
            ]
        };
        let routines = || {
            let mut body: Vec<Stmt> =
                steps(10).into_iter().map(|(reg, expr)| Stmt::Let(reg, expr)).collect();
            body.extend([Stmt::Guard(Reg(13), false), Stmt::Poll(vec![X])]);
            let filter = Some(Filter { steps: steps(0), wanted: vec![(Reg(3), false)], rare });
            vec![vec![
                Stmt::Let(Y, Expr::Param(0)),
                Stmt::For(Loop { filter, ..Loop::new(X, body) }),
            ]]
        };
        everywhere(256, routines, |run, n| {
            for p in 0..n {
                run.set_param(0, p);
                assert_eq!(
                    polled(run, 0),
                    singles((0..n).filter(|x| (3 * x + 2 * p) % n == 0)),
                    "{n}"
                );
            }
        });
    }
}

#[test]
fn memos_recall_what_was_remembered_until_it_is_forgotten() {
    for (memo, key) in [(MemoId(0), vec![Reg(0)]), (MemoId(1), vec![Reg(0), Reg(0)])] {
        let routines = || {
            let recall = Stmt::Let(Reg(1), Expr::Recall(memo, key.clone()));
            let new = [
                Stmt::Guard(Reg(1), false),
                Stmt::Poll(vec![X]),
                Stmt::Remember(memo, key.clone()),
            ];
            vec![vec![Stmt::For(Loop::new(
                X,
                [Stmt::Let(Reg(0), lookup(SUM, X, X)), recall].into_iter().chain(new).collect(),
            ))]]
        };
        everywhere(512, routines, |run, n| {
            run.forget(memo);
            assert_eq!(polled(run, 0), singles(0..n / 2));
            assert_eq!(polled(run, 0), singles(0..0));
        });
    }
}

#[test]
fn a_search_ends_at_what_it_finds_and_a_poll_can_stop_the_routine() {
    let routines = || {
        let halves = vec![
            Stmt::Let(Reg(0), lookup(SUM, Y, Y)),
            Stmt::Let(Reg(1), Expr::Equal(Reg(0), X)),
            Stmt::Guard(Reg(1), true),
            Stmt::Found,
        ];
        let body = vec![
            Stmt::Search(Reg(2), vec![Stmt::For(Loop::new(Y, halves))]),
            Stmt::Poll(vec![X, Reg(2)]),
        ];
        vec![vec![Stmt::For(Loop::new(X, body))]]
    };
    everywhere(512, routines, |run, n| {
        assert_eq!(polled(run, 0), (0..n).map(|x| vec![x, 1 - x % 2]).collect::<Vec<_>>());
        assert_eq!(run.call(0, &mut |values, _| values[0] == 1), Exit::Stopped);
    });
}

#[test]
fn an_overlay_is_a_row_of_a_product_from_its_first_column_on() {
    let routines = || {
        let [zero, one, low, high, from] = [0, 1, 2, 3, 4].map(Reg);
        let (target, source) = ((MaskId(1), zero), MaskId(0));
        let pieces =
            [Stmt::Let(low, Expr::Piece(target, Y, 0)), Stmt::Let(high, Expr::Piece(target, Y, 4))];
        let show = Loop::new(Y, pieces.into_iter().chain([Stmt::Poll(vec![low, high])]).collect());
        let rows = vec![SetRow::new(SetId(0), zero)];
        vec![vec![
            Stmt::Let(zero, Expr::Const(0)),
            Stmt::Let(one, Expr::Const(1)),
            Stmt::Let(from, Expr::Param(0)),
            Stmt::CopyMasks(target, (source, zero)),
            Stmt::Overlay { target, source, weights: (source, one), rows, from },
            Stmt::For(Loop { from: Some(from), ..show }),
        ]]
    };
    everywhere(256, routines, |run, n| {
        let n = usize::from(n);
        let mask = |row: usize, column: usize| {
            0x0100_0001_u32.rotate_left((row * row / 3 + column * (row + 1)) as u32)
        };
        (0..n)
            .for_each(|row| run.load_masks(MaskId(0), row, (0..n).map(|column| mask(row, column))));
        run.load_set(SetId(0), 0, (1..n).step_by(3));
        let sum = |column| {
            (1..n)
                .step_by(3)
                .fold(mask(0, column), |sum, row| sum | mask(row, column) & mask(1, row))
        };
        for from in [0, n / 3, n - 1] {
            run.set_param(0, from as u16);
            let pieces =
                (from..n).map(sum).map(|mask| vec![mask as u16 % 64, (mask >> 24) as u16 % 64]);
            assert_eq!(polled(run, 0), pieces.collect::<Vec<_>>());
        }
    });
}

#[test]
fn whole_rows_are_stored_encoded_and_compared() {
    let routines = || {
        let [zero, one, loaded, shuffled, entry] = [0, 1, 2, 3, 4].map(Reg);
        let steps = vec![(loaded, lookup(SUM, one, X)), (shuffled, lookup(SUM, one, loaded))];
        let show = vec![
            Stmt::Let(entry, lookup(OUT, zero, Y)),
            Stmt::Let(Reg(5), Expr::Flip(Y)),
            Stmt::Let(Reg(6), Expr::Piece((MaskId(1), zero), Reg(5), 0)),
            Stmt::Poll(vec![Y, entry, Reg(6)]),
        ];
        let (encoded, masks) = ((MaskId(1), one), (MaskId(0), zero));
        vec![vec![
            Stmt::Let(zero, Expr::Const(0)),
            Stmt::Let(one, Expr::Const(1)),
            Stmt::StoreRow { table: OUT, row: zero, column: X, steps, value: shuffled },
            Stmt::Encode { target: encoded, values: (OUT, zero), masks, twice: true },
            Stmt::Differences(SetId(0), one, [encoded, masks]),
            Stmt::For(Loop { sets: vec![SetRow::new(SetId(0), one)], ..Loop::new(Y, show) }),
        ]]
    };
    everywhere(256, routines, |run, n| {
        let mask = |x: u16| u32::from(x / 5) << (x / 5 % 24);
        run.load_masks(MaskId(0), 0, (0..n).map(mask));
        let differing = (0..n).filter(|&x| mask(x) != mask((x + 2) % n));
        assert_eq!(
            polled(run, 0),
            differing
                .map(|x| vec![x, (x + 2) % n, mask((x + 2) % n) as u16 % 64])
                .collect::<Vec<_>>()
        );
    });
}

#[test]
fn vectors_take_the_variable_with_its_lowest_bit_flipped() {
    let routines = || {
        let [one, flipped, entry, both, stored] = [0, 1, 2, 3, 4].map(Reg);
        let steps = [Expr::Flip(X), lookup(SUM, one, flipped), Expr::And(entry, flipped)];
        let steps = [flipped, entry, both].into_iter().zip(steps).collect();
        let show = vec![Stmt::Let(stored, lookup(OUT, one, Y)), Stmt::Poll(vec![stored])];
        vec![vec![
            Stmt::Let(one, Expr::Const(1)),
            Stmt::StoreRow { table: OUT, row: one, column: X, steps, value: both },
            Stmt::For(Loop::new(Y, show)),
        ]]
    };
    everywhere(256, routines, |run, n| {
        assert_eq!(polled(run, 0), singles((0..n).map(|x| (((x ^ 1) + 1) % n) & (x ^ 1))));
    });
}

#[test]
fn a_set_takes_in_exactly_what_a_loop_would_run_for() {
    let routines = || {
        let [zero, one, doubled, late] = [0, 1, 2, 3].map(Reg);
        let (steps, wanted) = (vec![(doubled, lookup(SUM, X, X))], vec![(doubled, false)]);
        let filter = Some(Filter { steps, wanted, rare: false });
        let over = |var, row, body| Loop {
            sets: vec![SetRow::new(SetId(0), row)],
            ..Loop::new(var, body)
        };
        vec![vec![
            Stmt::Let(zero, Expr::Const(0)),
            Stmt::Let(one, Expr::Const(1)),
            Stmt::Clear(SetId(0), one),
            Stmt::Include(SetId(0), one, Loop { filter, ..Loop::new(X, Vec::new()) }),
            Stmt::Include(SetId(0), one, over(Y, zero, Vec::new())),
            Stmt::For(over(late, one, vec![Stmt::Poll(vec![late])])),
        ]]
    };
    everywhere(256, routines, |run, n| {
        run.load_set(SetId(0), 0, (3..n.into()).step_by(7));
        run.load_set(SetId(0), 1, 0..n.into());
        assert_eq!(polled(run, 0), singles((0..n).filter(|x| 2 * x % n == 0 || x % 7 == 3)));
    });
}

#[test]
fn a_loop_unites_few_rows_and_many() {
    let routines = || {
        let [row, zero, member] = [0, 1, 2].map(Reg);
        let outside = |row| SetRow { inverted: true, ..SetRow::new(SetId(0), row) };
        let over = |var, sets, body| Loop { sets, ..Loop::new(var, body) };
        let unite = |sets| {
            let add = Stmt::Include(SetId(1), zero, over(Y, sets, Vec::new()));
            vec![
                Stmt::Let(row, Expr::Param(0)),
                Stmt::Let(zero, Expr::Const(0)),
                Stmt::For(over(X, vec![SetRow::new(SetId(1), row)], vec![add])),
                Stmt::For(over(
                    member,
                    vec![SetRow::new(SetId(1), zero)],
                    vec![Stmt::Poll(vec![member])],
                )),
            ]
        };
        vec![unite(vec![SetRow::new(SetId(0), X), outside(row)]), unite(vec![outside(X)])]
    };
    everywhere(128, routines, |run, n| {
        for (routine, count) in (0..2).flat_map(|routine| [0, 1, 7, 8, 9, 40].map(|k| (routine, k)))
        {
            for x in 0..usize::from(n) {
                run.load_set(SetId(0), x, (0..n.into()).filter(|&y| (y == x) == (routine == 0)));
            }
            let rows: Vec<u16> = (1..n).rev().step_by(2).chain([1]).take(count).collect();
            run.load_set(SetId(1), 0, [0]);
            run.load_set(SetId(1), 1, rows.iter().map(|&x| x.into()));
            run.set_param(0, 1);
            let united = (0..n).filter(|&y| y == 0 || rows.contains(&y) && (routine, y) != (0, 1));
            assert_eq!(polled(run, routine), singles(united));
        }
    });
}

#[test]
fn a_transposed_table_has_each_member_in_the_other_row() {
    let routines = || {
        let sets = vec![SetRow::new(SetId(1), X)];
        let members = Loop { sets, ..Loop::new(Y, vec![Stmt::Poll(vec![X, Y])]) };
        let rows = Loop::new(X, vec![Stmt::For(members)]);
        vec![vec![Stmt::Transpose(SetId(1), SetId(0)), Stmt::For(rows)]]
    };
    everywhere(512, routines, |run, n| {
        let has = |row: u16, member: u16| (7 * row + 3 * member + row % 5 * member) % 11 < 4;
        for row in 0..n {
            run.load_set(SetId(0), row.into(), (0..n).filter(|&y| has(row, y)).map(usize::from));
            run.load_set(SetId(1), row.into(), 0..n.into());
        }
        let pairs = (0..n).flat_map(|x| (0..n).map(move |y| vec![x, y]));
        assert_eq!(polled(run, 0), pairs.filter(|pair| has(pair[1], pair[0])).collect::<Vec<_>>());
    });
}

#[test]
fn a_loop_may_start_late() {
    let routines = || {
        let each = Loop { from: Some(Y), ..Loop::new(X, vec![Stmt::Poll(vec![X])]) };
        vec![vec![Stmt::Let(Y, Expr::Param(0)), Stmt::For(each)]]
    };
    everywhere(512, routines, |run, n| {
        run.set_param(0, n / 2);
        assert_eq!(polled(run, 0), singles(n / 2..n));
    });
}

#[test]
fn values_from_outside_or_from_an_earlier_run_never_leave_the_tables() {
    let [row, entry, left] = [Reg(0), Reg(1), Reg(2)];
    let routine = vec![
        Stmt::Let(row, Expr::Param(0)),
        Stmt::Let(entry, lookup(SUM, row, row)),
        Stmt::Let(left, lookup(OUT, entry, entry)),
        Stmt::Report(vec![row, entry, left]),
    ];
    let mut memory = Memory::default();
    for (size, expected) in [(512, [511, 511, 0]), (256, [255, 255, 0]), (64, [63, 63, 0])] {
        let kernel = Kernel::new(program(size, vec![routine.clone()]), Backend::Native).unwrap();
        let mut run = kernel.start(&mut memory, 2).unwrap();
        run.load_table(SUM, &vec![u16::MAX; 1 << 20]);
        run.set_param(0, u16::MAX);
        assert_eq!(run.call(0, &mut |_, _| false), Exit::Reported(expected.to_vec()));
        assert!(kernel.start(&mut memory, size + 1).is_err());
    }
}

#[test]
fn programs_that_break_a_rule_are_refused() {
    let zero = || Stmt::Let(X, Expr::Const(0));
    let cases = [
        (vec![Stmt::Guard(X, true)], "a register is read outside its scope"),
        (
            vec![Stmt::Block(vec![zero()]), Stmt::Guard(X, true)],
            "a register is read outside its scope",
        ),
        (vec![zero(), zero()], "a register is defined twice"),
        (vec![Stmt::Let(X, Expr::Const(64))], "constant too large"),
        (vec![Stmt::Let(X, Expr::Param(16))], "no such parameter"),
        (vec![zero(), Stmt::Store(TableId(2), X, X, X)], "no such table"),
        (vec![zero(), Stmt::Mark(SetId(2), X, X, X)], "no such set"),
        (vec![Stmt::Transpose(SetId(0), SetId(2))], "no two such sets"),
        (vec![Stmt::Transpose(SetId(1), SetId(1))], "no two such sets"),
        (vec![zero(), Stmt::Let(Y, Expr::Piece((MaskId(2), X), X, 0))], "no such masks"),
        (vec![zero(), Stmt::Remember(MemoId(0), vec![X, X])], "no memo for this key"),
        (vec![Stmt::Found], "found outside a search"),
    ];
    for (routine, cause) in cases {
        assert_eq!(
            Kernel::new(program(64, vec![routine]), Backend::Native).unwrap_err(),
            Error::Invalid(cause)
        );
    }
    assert_eq!(
        Kernel::new(program(20, Vec::new()), Backend::Native).unwrap_err(),
        Error::Invalid("bad size")
    );
}
