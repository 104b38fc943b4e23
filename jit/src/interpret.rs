//! The interpreter: what each statement means. Native code must do exactly the same.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::call::Bytes;
use crate::layout::{self, Layout};
use crate::{
    Exit, Expr, Loop, MaskId, MaskRow, MemoId, PIECE_BITS, Poll, Reg, SetId, SetRow, Stmt, TableId,
    deeper,
};

/// What ends bodies from the inside.
enum Jump {
    Found,
    Exit(Exit),
}

struct Machine<'a, 'b, 'c> {
    layout: &'a Layout,
    regs: Vec<u16>,
    bytes: &'a mut Bytes<'b>,
    poll: &'a mut Poll<'c>,
}

/// Where a memo keeps one key.
enum Slot {
    Bit(usize),
    Word { at: usize, tag: u64 },
}

pub(crate) fn call(
    body: &[Stmt],
    layout: &Layout,
    regs: usize,
    bytes: &mut Bytes<'_>,
    poll: &mut Poll<'_>,
) -> Exit {
    match (Machine { layout, regs: vec![0; regs], bytes, poll }).body(body) {
        Break(Jump::Exit(exit)) => exit,
        Break(Jump::Found) | Continue(()) => Exit::Finished,
    }
}

impl Machine<'_, '_, '_> {
    fn get(&self, reg: Reg) -> u16 {
        self.regs[reg.0 as usize]
    }

    fn index(&self, reg: Reg) -> usize {
        usize::from(self.get(reg))
    }

    fn values(&self, regs: &[Reg]) -> Vec<u16> {
        regs.iter().map(|&reg| self.get(reg)).collect()
    }

    fn entry(&self, table: TableId, row: Reg, column: Reg) -> usize {
        self.layout.table(table)
            + self.index(row) * self.layout.row_bytes()
            + self.index(column) * self.layout.entry_bytes
    }

    /// The first bit of a set, counted from the start of memory.
    fn set_row(&self, set: SetId, row: Reg) -> usize {
        8 * self.layout.set(set) + self.index(row) * self.layout.stride
    }

    fn mask_at(&self, masks: MaskId, row: usize, column: usize) -> usize {
        self.layout.masks(masks) + 4 * (row * self.layout.stride + column)
    }

    fn mask_in(&self, masks: MaskId, row: usize, column: usize) -> u32 {
        let at = self.mask_at(masks, row, column);
        u32::from_le_bytes(std::array::from_fn(|byte| self.bytes.0[at + byte]))
    }

    fn mask(&self, (masks, row): MaskRow, column: usize) -> u32 {
        self.mask_in(masks, self.index(row), column)
    }

    fn set_mask(&mut self, masks: MaskId, row: usize, column: usize, mask: u32) {
        let at = self.mask_at(masks, row, column);
        self.bytes.0[at..at + 4].copy_from_slice(&mask.to_le_bytes());
    }

    fn bit(&self, bit: usize) -> bool {
        self.bytes.0[bit / 8] >> (bit % 8) & 1 == 1
    }

    fn set_bit(&mut self, bit: usize, value: bool) {
        let byte = &mut self.bytes.0[bit / 8];
        *byte = *byte & !(1 << (bit % 8)) | u8::from(value) << (bit % 8);
    }

    fn slot(&self, memo: MemoId, key: &[Reg]) -> Slot {
        let (shape, range) = self.layout.memo(memo);
        let digit = |key: u64, &reg| {
            key.wrapping_mul(self.layout.size as u64).wrapping_add(self.get(reg).into())
        };
        let key = key.iter().fold(0, digit);
        match shape.slot_bits {
            None => Slot::Bit(8 * range.start + (key as usize & (8 * range.len() - 1))),
            Some(bits) => {
                let tag = key.wrapping_add(1);
                Slot::Word {
                    at: range.start + 8 * (tag.wrapping_mul(layout::HASH) >> (64 - bits)) as usize,
                    tag,
                }
            }
        }
    }

    fn assign(&mut self, reg: Reg, expr: &Expr) {
        self.regs[reg.0 as usize] = match *expr {
            Expr::Const(value) => value,
            Expr::Param(index) => self.bytes.half(layout::FIRST_PARAM + 8 * index as usize),
            Expr::Flip(a) => self.get(a) ^ 1,
            Expr::Equal(a, b) => (self.get(a) == self.get(b)).into(),
            Expr::And(a, b) => self.get(a) & self.get(b),
            Expr::Or(a, b) => self.get(a) | self.get(b),
            Expr::Lookup { table, row, column } => {
                match (self.entry(table, row, column), self.layout.entry_bytes) {
                    (at, 1) => self.bytes.0[at].into(),
                    (at, _) => self.bytes.half(at),
                }
            }
            Expr::Member(set, row, member) => {
                self.bit(self.set_row(set, row) + self.index(member)).into()
            }
            Expr::Piece(row, column, piece) => {
                (self.mask(row, self.index(column)) >> (PIECE_BITS * piece)) as u16
                    % (1 << PIECE_BITS)
            }
            Expr::Recall(memo, ref key) => match self.slot(memo, key) {
                Slot::Bit(bit) => self.bit(bit).into(),
                Slot::Word { at, tag } => (self.bytes.word(at) == tag).into(),
            },
        };
    }

    fn count(&mut self, values: u64) {
        self.bytes.set_word(layout::COUNT, self.bytes.word(layout::COUNT).wrapping_add(values));
    }

    fn size(&self) -> usize {
        self.bytes.word(layout::SIZE) as usize
    }

    /// Those of the 64 values of a word that are in all these sets.
    fn members(&self, sets: &[SetRow], word: usize) -> u64 {
        sets.iter().fold(self.bytes.word(layout::ALL_VALUES + 8 * word), |mask, set| {
            let members = self.bytes.word(self.set_row(set.set, set.row) / 8 + 8 * word);
            mask & if set.inverted { !members } else { members }
        })
    }

    /// Those of a word's values in `mask` that pass a loop's filter.
    fn filtered(&mut self, each: &Loop, word: usize, mut mask: u64) -> u64 {
        let Some(filter) = &each.filter else { return mask };
        for bit in bits(mask) {
            self.regs[each.var.0 as usize] = 64 * word as u16 + bit;
            filter.steps.iter().for_each(|(reg, expr)| self.assign(*reg, expr));
            if filter.wanted.iter().any(|&(reg, wanted)| (self.get(reg) != 0) != wanted) {
                mask &= !(1 << bit);
            }
        }
        mask
    }

    fn each(&mut self, each: &Loop) -> ControlFlow<Jump> {
        let plain = each.sets.is_empty() && each.once.is_none() && each.filter.is_none();
        let from = each.from.map_or(0, |from| self.get(from));
        if plain {
            self.count(self.size() as u64);
        }
        for word in 0..self.size().div_ceil(64) {
            let mut mask = self.members(&each.sets, word);
            let once = each.once.is_some_and(|once| self.get(once) != 0);
            if once {
                mask &= mask.wrapping_neg();
            }
            if !plain {
                self.count(mask.count_ones().into());
            }
            if !once {
                mask = self.filtered(each, word, mask);
            }
            for value in bits(mask).map(|bit| 64 * word as u16 + bit).filter(|&value| value >= from)
            {
                self.regs[each.var.0 as usize] = value;
                self.body(&each.body)?;
            }
        }
        Continue(())
    }

    fn store(&mut self, table: TableId, row: Reg, column: Reg, value: Reg) {
        let (at, len) = (self.entry(table, row, column), self.layout.entry_bytes);
        let value = self.get(value).to_le_bytes();
        self.bytes.0[at..at + len].copy_from_slice(&value[..len]);
    }

    /// Writes a row of masks, column by column.
    fn set_masks(&mut self, (masks, row): MaskRow, mask: impl Fn(&Self, usize) -> u32) {
        (0..self.size())
            .for_each(|column| self.set_mask(masks, self.index(row), column, mask(self, column)));
    }

    fn body(&mut self, body: &[Stmt]) -> ControlFlow<Jump> {
        for stmt in body {
            match *stmt {
                Stmt::Let(reg, ref expr) => self.assign(reg, expr),
                Stmt::Guard(reg, wanted) if (self.get(reg) != 0) != wanted => break,
                Stmt::Guard(..) => {}
                Stmt::Block(ref body) => deeper(|| self.body(body))?,
                Stmt::For(ref each) => deeper(|| self.each(each))?,
                Stmt::Search(reg, ref body) => {
                    self.regs[reg.0 as usize] = match deeper(|| self.body(body)) {
                        Continue(()) => 0,
                        Break(Jump::Found) => 1,
                        exit => return exit,
                    }
                }
                Stmt::Found => return Break(Jump::Found),
                Stmt::Report(ref regs) => {
                    return Break(Jump::Exit(Exit::Reported(self.values(regs))));
                }
                Stmt::Store(table, row, column, value) => self.store(table, row, column, value),
                Stmt::StoreRow { table, row, column, ref steps, value } => {
                    self.count(self.size() as u64);
                    for at in 0..self.size() {
                        self.regs[column.0 as usize] = at as u16;
                        steps.iter().for_each(|(reg, expr)| self.assign(*reg, expr));
                        self.store(table, row, column, value);
                    }
                }
                Stmt::Clear(set, row) => {
                    let start = self.set_row(set, row) / 8;
                    self.bytes.0[start..][..self.layout.stride / 8].fill(0);
                }
                Stmt::Transpose(target, source) => {
                    self.count(self.size() as u64);
                    let [to, from] = [target, source].map(|set| 8 * self.layout.set(set));
                    let (size, stride) = (self.size(), self.layout.stride);
                    for (row, column) in (0..size * size).map(|at| (at / size, at % size)) {
                        let bit = self.bit(from + column * stride + row);
                        self.set_bit(to + row * stride + column, bit);
                    }
                }
                Stmt::Include(set, row, ref values) => {
                    for word in 0..self.size().div_ceil(64) {
                        let more = self.filtered(values, word, self.members(&values.sets, word));
                        let at = self.set_row(set, row) / 8 + 8 * word;
                        self.bytes.set_word(at, self.bytes.word(at) | more);
                    }
                }
                Stmt::Mark(set, row, member, value) => {
                    self.set_bit(self.set_row(set, row) + self.index(member), self.get(value) != 0);
                }
                Stmt::Encode { target, values: (table, row), masks, twice } => {
                    let start =
                        self.layout.table(table) + self.index(row) * self.layout.row_bytes();
                    for column in 0..self.size() {
                        let mask = self.mask(masks, self.bytes.0[start + column].into());
                        for flip in 0..=usize::from(twice) {
                            self.set_mask(
                                target.0,
                                self.index(target.1) ^ flip,
                                column ^ flip,
                                mask,
                            );
                        }
                    }
                }
                Stmt::CopyMasks(target, source) => {
                    self.set_masks(target, |this, column| this.mask(source, column));
                }
                Stmt::Differences(set, row, [a, b]) => {
                    for column in 0..self.size() {
                        let differ = self.mask(a, column) != self.mask(b, column);
                        self.set_bit(self.set_row(set, row) + column, differ);
                    }
                }
                Stmt::Overlay { target, source, weights, ref rows, .. } => {
                    for word in 0..self.size().div_ceil(64) {
                        for row in
                            bits(self.members(rows, word)).map(|bit| 64 * word + usize::from(bit))
                        {
                            self.count(self.size() as u64);
                            let weight = self.mask(weights, row);
                            self.set_masks(target, |this, column| {
                                this.mask(target, column)
                                    | this.mask_in(source, row, column) & weight
                            });
                        }
                    }
                }
                Stmt::Remember(memo, ref key) => match self.slot(memo, key) {
                    Slot::Bit(bit) => self.set_bit(bit, true),
                    Slot::Word { at, tag } => self.bytes.set_word(at, tag),
                },
                Stmt::Poll(ref regs) => {
                    let due = self.bytes.word(layout::COUNT) >= self.bytes.word(layout::NEXT_POLL);
                    if due && self.bytes.poll(&self.values(regs), self.poll) {
                        return Break(Jump::Exit(Exit::Stopped));
                    }
                }
            }
        }
        Continue(())
    }
}

fn bits(mut mask: u64) -> impl Iterator<Item = u16> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as u16)?;
        mask &= mask - 1;
        Some(bit)
    })
}
