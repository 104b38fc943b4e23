//! The rules that a program must keep before any of it is compiled.

use crate::layout::Layout;
use crate::{
    Error, Expr, Loop, MaskRow, MemoId, PARAMS, PIECES, Program, Reg, SetId, Stmt, TableId, deeper,
};

const MAX_REGS: u32 = 1 << 24;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Undefined,
    Visible,
    Expired,
}

struct Validator<'a> {
    program: &'a Program,
    regs: Vec<State>,
    /// The visible registers, in the order of their definition.
    visible: Vec<Reg>,
    searches: usize,
    outputs: usize,
}

fn require(condition: bool, otherwise: &'static str) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error::Invalid(otherwise)) }
}

/// Checks a program. Returns its layout, and a bound on its register numbers.
pub(crate) fn validate(program: &Program) -> Result<(Layout, usize), Error> {
    let size = program.size;
    require((16..=1 << 15).contains(&size) && size.is_multiple_of(16), "bad size")?;
    let mut validator =
        Validator { program, regs: Vec::new(), visible: Vec::new(), searches: 0, outputs: 0 };
    for routine in &program.routines {
        validator.regs.fill(State::Undefined);
        validator.body(routine)?;
    }
    let layout =
        Layout::new(program, validator.outputs).ok_or(Error::Invalid("tables too large"))?;
    Ok((layout, validator.regs.len()))
}

impl Validator<'_> {
    fn define(&mut self, reg: Reg) -> Result<(), Error> {
        require(reg.0 < MAX_REGS, "too many registers")?;
        let index = reg.0 as usize;
        if self.regs.len() <= index {
            self.regs.resize(index + 1, State::Undefined);
        }
        require(self.regs[index] == State::Undefined, "a register is defined twice")?;
        self.regs[index] = State::Visible;
        self.visible.push(reg);
        Ok(())
    }

    fn read(&self, regs: &[Reg]) -> Result<(), Error> {
        let visible = |reg: &Reg| self.regs.get(reg.0 as usize) == Some(&State::Visible);
        require(regs.iter().all(visible), "a register is read outside its scope")
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        let outside = self.visible.len();
        deeper(|| inside(self))?;
        for reg in self.visible.drain(outside..) {
            self.regs[reg.0 as usize] = State::Expired;
        }
        Ok(())
    }

    fn table(&self, table: TableId) -> Result<(), Error> {
        require((table.0 as usize) < self.program.tables, "no such table")
    }

    fn set(&self, set: SetId, row: Reg) -> Result<(), Error> {
        require((set.0 as usize) < self.program.sets, "no such set").and(self.read(&[row]))
    }

    fn masks(&self, (masks, row): MaskRow) -> Result<(), Error> {
        require(
            (masks.0 as usize) < self.program.masks && self.program.size <= 256,
            "no such masks",
        )?;
        self.read(&[row])
    }

    fn memo(&self, memo: MemoId, key: &[Reg]) -> Result<(), Error> {
        let shape = self.program.memos.get(memo.0 as usize);
        require(shape.is_some_and(|shape| shape.key_len == key.len()), "no memo for this key")?;
        self.read(key)
    }

    fn assign(&mut self, reg: Reg, expr: &Expr) -> Result<(), Error> {
        match expr {
            Expr::Const(value) => {
                require(usize::from(*value) < self.program.size, "constant too large")?
            }
            Expr::Param(index) => require((*index as usize) < PARAMS, "no such parameter")?,
            Expr::Lookup { table, .. } => self.table(*table)?,
            Expr::Member(set, row, _) => self.set(*set, *row)?,
            Expr::Piece(row, _, piece) => {
                self.masks(*row).and(require(*piece < PIECES, "no such piece"))?
            }
            Expr::Recall(memo, key) => self.memo(*memo, key)?,
            Expr::Flip(_) | Expr::Equal(..) | Expr::And(..) | Expr::Or(..) => {}
        }
        let mut read = Ok(());
        expr.operands(|operand| read = read.clone().and(self.read(&[operand])));
        read?;
        self.define(reg)
    }

    fn steps(&mut self, steps: &[(Reg, Expr)]) -> Result<(), Error> {
        require(self.program.size <= 256, "vectors need values that fit in bytes")?;
        steps.iter().try_for_each(|(reg, expr)| {
            let scalar = matches!(
                expr,
                Expr::Param(_) | Expr::Member(..) | Expr::Piece(..) | Expr::Recall(..)
            );
            require(!scalar, "vector code uses a parameter, set, mask or memo")?;
            self.assign(*reg, expr)
        })
    }

    fn each(&mut self, each: &Loop) -> Result<(), Error> {
        each.sets.iter().try_for_each(|set| self.set(set.set, set.row))?;
        self.read(each.once.as_slice()).and(self.read(each.from.as_slice()))?;
        self.define(each.var)?;
        if let Some(filter) = &each.filter {
            self.scoped(|this| {
                this.steps(&filter.steps)?;
                filter.wanted.iter().try_for_each(|&(reg, _)| this.read(&[reg]))
            })?;
        }
        self.body(&each.body)
    }

    fn body(&mut self, body: &[Stmt]) -> Result<(), Error> {
        self.scoped(|this| body.iter().try_for_each(|stmt| this.stmt(stmt)))
    }

    fn stmt(&mut self, stmt: &Stmt) -> Result<(), Error> {
        match stmt {
            Stmt::Let(reg, expr) => self.assign(*reg, expr),
            Stmt::Guard(reg, _) => self.read(&[*reg]),
            Stmt::Block(body) => self.body(body),
            Stmt::For(each) => self.scoped(|this| this.each(each)),
            Stmt::Search(reg, body) => {
                self.searches += 1;
                self.body(body)?;
                self.searches -= 1;
                self.define(*reg)
            }
            Stmt::Found => require(self.searches > 0, "found outside a search"),
            Stmt::Report(regs) | Stmt::Poll(regs) => {
                self.outputs = self.outputs.max(regs.len());
                self.read(regs)
            }
            Stmt::Store(table, row, column, value) => {
                self.table(*table).and(self.read(&[*row, *column, *value]))
            }
            Stmt::Mark(set, row, member, value) => {
                self.set(*set, *row).and(self.read(&[*member, *value]))
            }
            Stmt::StoreRow { table, row, column, steps, value } => self.scoped(|this| {
                this.table(*table).and(this.read(&[*row]))?;
                this.define(*column)?;
                this.steps(steps)?;
                this.read(&[*value])
            }),
            Stmt::Clear(set, row) => self.set(*set, *row),
            Stmt::Transpose(target, source) => {
                let exist = (target.0.max(source.0) as usize) < self.program.sets;
                require(exist && target != source, "no two such sets")
            }
            Stmt::Include(set, row, values) => {
                let bare = values.body.is_empty() && values.once.or(values.from).is_none();
                require(bare, "an included loop has a body, start or once")?;
                self.set(*set, *row)?;
                self.scoped(|this| this.each(values))
            }
            Stmt::Encode { target, values: (table, row), masks, .. } => {
                self.table(*table).and(self.read(&[*row]))?;
                self.masks(*target).and(self.masks(*masks))
            }
            Stmt::CopyMasks(target, source) => self.masks(*target).and(self.masks(*source)),
            Stmt::Differences(set, row, [a, b]) => {
                self.set(*set, *row).and(self.masks(*a)).and(self.masks(*b))
            }
            Stmt::Overlay { target, source, weights, rows, from } => {
                rows.iter().try_for_each(|set| self.set(set.set, set.row))?;
                self.masks(*target).and(self.masks((*source, *from))).and(self.masks(*weights))
            }
            Stmt::Remember(memo, key) => self.memo(*memo, key),
        }
    }
}
