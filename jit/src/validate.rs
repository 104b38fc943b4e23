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

    fn set(&self, set: SetId) -> Result<(), Error> {
        require((set.0 as usize) < self.program.sets, "no such set")
    }

    fn mask(&self, (masks, row): MaskRow, column: Reg) -> Result<(), Error> {
        require(
            (masks.0 as usize) < self.program.masks && self.program.size <= 256,
            "no such masks",
        )?;
        self.read(&[row, column])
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
            Expr::Member(set, ..) => self.set(*set)?,
            Expr::Piece(row, column, piece) => {
                self.mask(*row, *column).and(require(*piece < PIECES, "no such piece"))?
            }
            Expr::Recall(memo, key) => self.memo(*memo, key)?,
            Expr::Flip(_) | Expr::Equal(..) | Expr::And(..) | Expr::Or(..) => {}
        }
        let mut read = Ok(());
        expr.operands(|operand| read = read.clone().and(self.read(&[operand])));
        read?;
        self.define(reg)
    }

    fn each(&mut self, each: &Loop) -> Result<(), Error> {
        for &(set, row) in &each.sets {
            self.set(set)?;
            self.read(&[row])?;
        }
        self.read(each.once.as_slice())?;
        self.define(each.var)?;
        if let Some(filter) = &each.filter {
            require(self.program.size <= 256, "filters need values that fit in bytes")?;
            self.scoped(|this| {
                for (reg, expr) in &filter.steps {
                    let scalar = matches!(
                        expr,
                        Expr::Param(_) | Expr::Member(..) | Expr::Piece(..) | Expr::Recall(..)
                    );
                    require(!scalar, "a filter uses a parameter, set, mask or memo")?;
                    this.assign(*reg, expr)?;
                }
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
                self.set(*set).and(self.read(&[*row, *member, *value]))
            }
            Stmt::CopyMask(to, from) => self.mask(to.0, to.1).and(self.mask(from.0, from.1)),
            Stmt::Overlay { target, source, with, from } => self
                .mask(*target, *from)
                .and(self.mask(*source, *from))
                .and(self.mask(with.0, with.1)),
            Stmt::Remember(memo, key) => self.memo(*memo, key),
        }
    }
}
