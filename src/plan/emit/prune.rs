//! Drops the values that nothing reads.

use greechie_jit::{Loop, Reg, Stmt};

use crate::stack::deeper;

pub(super) fn prune(stmts: &mut Vec<Stmt>, regs: usize) {
    prune_body(stmts, &mut vec![false; regs]);
}

fn keep(regs: impl IntoIterator<Item = Reg>, read: &mut [bool]) {
    regs.into_iter().for_each(|reg| read[reg.0 as usize] = true);
}

fn prune_loop(each: &mut Loop, read: &mut [bool]) {
    deeper(|| prune_body(&mut each.body, read));
    keep(each.sets.iter().map(|set| set.row).chain(each.once).chain(each.from), read);
    if let Some(filter) = &each.filter {
        keep(filter.wanted.iter().map(|wanted| wanted.0), read);
        filter.steps.iter().for_each(|(_, expr)| expr.operands(|reg| keep([reg], read)));
    }
}

fn prune_body(stmts: &mut Vec<Stmt>, read: &mut [bool]) {
    stmts.reverse();
    stmts.retain_mut(|stmt| {
        match stmt {
            Stmt::Let(reg, _) if !read[reg.0 as usize] => return false,
            Stmt::Let(_, expr) => expr.operands(|reg| keep([reg], read)),
            Stmt::Guard(reg, _) => keep([*reg], read),
            Stmt::Block(body) | Stmt::Search(_, body) => deeper(|| prune_body(body, read)),
            Stmt::For(each) => prune_loop(each, read),
            Stmt::Include(_, row, values) => {
                keep([*row], read);
                prune_loop(values, read);
            }
            Stmt::StoreRow { row, steps, value, .. } => {
                keep([*row, *value], read);
                steps.iter().for_each(|(_, expr)| expr.operands(|reg| keep([reg], read)));
            }
            Stmt::Clear(_, row) => keep([*row], read),
            Stmt::CopyMasks((_, a), (_, b)) => keep([*a, *b], read),
            Stmt::Encode { target: (_, a), values: (_, b), masks: (_, c), .. }
            | Stmt::Differences(_, a, [(_, b), (_, c)]) => keep([*a, *b, *c], read),
            Stmt::Overlay { target, weights, rows, from, .. } => {
                keep(rows.iter().map(|set| set.row).chain([target.1, weights.1, *from]), read)
            }
            Stmt::Found | Stmt::Transpose(..) => {}
            Stmt::Report(regs) | Stmt::Poll(regs) | Stmt::Remember(_, regs) => {
                keep(regs.iter().copied(), read)
            }
            Stmt::Store(_, a, b, c) | Stmt::Mark(_, a, b, c) => keep([*a, *b, *c], read),
        }
        true
    });
    stmts.reverse();
}
