//! Where everything lies in a run's memory. One base pointer reaches all of it.
//!
//! The order is: header, the set of all values, tables, sets, masks, memos, outputs.

use crate::{MaskId, Memo, MemoId, PARAMS, Program, SetId, TableId};

/// Byte offsets of the header's 64-bit words.
pub(crate) const COUNT: usize = 0;
pub(crate) const NEXT_POLL: usize = 8;
pub(crate) const POLL_INTERVAL: usize = 16;
pub(crate) const SIZE: usize = 24;
pub(crate) const FIRST_PARAM: usize = 32;
pub(crate) const ALL_VALUES: usize = FIRST_PARAM + 8 * PARAMS;

pub(crate) const CACHE_LINE: usize = 64;

/// The multiplier of Fibonacci hashing.
pub(crate) const HASH: u64 = 0x9E37_79B9_7F4A_7C15;

/// The distance between rows, in entries, for a program of this size.
pub fn stride(size: usize) -> usize {
    size.next_power_of_two().max(64)
}

fn entry_bytes(size: usize) -> usize {
    if size <= 256 { 1 } else { 2 }
}

/// The bytes of one table.
pub fn table_bytes(size: usize) -> usize {
    // The spare line keeps the same row of different tables out of one cache set.
    stride(size).pow(2) * entry_bytes(size) + CACHE_LINE
}

/// The bytes of one table of sets.
pub fn set_bytes(size: usize) -> usize {
    stride(size).pow(2) / 8
}

/// The bytes of one table of masks.
pub fn mask_bytes(size: usize) -> usize {
    stride(size).pow(2) * 4 + CACHE_LINE
}

/// The bytes of a memo, which are a power of two, or `None` if it or its keys are too large.
pub fn memo_bytes(size: usize, memo: Memo) -> Option<usize> {
    let keys =
        (size as u64).checked_pow(memo.key_len.try_into().ok()?).filter(|&keys| keys < 1 << 62)?;
    let bytes = match memo.slot_bits {
        None => (keys.next_power_of_two() / 8).max(8),
        Some(bits @ 1..=36) => 8 << bits,
        Some(_) => return None,
    };
    usize::try_from(bytes).ok().filter(|_| bytes <= 1 << 40)
}

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) size: usize,
    pub(crate) stride: usize,
    pub(crate) entry_bytes: usize,
    pub(crate) tables: std::ops::Range<usize>,
    pub(crate) sets: std::ops::Range<usize>,
    masks: usize,
    memos: Vec<(Memo, std::ops::Range<usize>)>,
    /// Where reports and polls write their values, as 16-bit words.
    pub(crate) outputs: usize,
    pub(crate) bytes: usize,
}

impl Layout {
    /// Lays out a program whose longest report has `outputs` values. `None` if it is too large.
    pub(crate) fn new(program: &Program, outputs: usize) -> Option<Self> {
        let size = program.size;
        let mut end = (ALL_VALUES + stride(size) / 8).next_multiple_of(CACHE_LINE);
        let mut take = |count: usize, bytes: usize| {
            let start = end;
            end =
                start.checked_add(count.checked_mul(bytes)?).filter(|&end| end < usize::MAX / 4)?;
            Some(start..end)
        };
        let tables = take(program.tables, table_bytes(size))?;
        let sets = take(program.sets, set_bytes(size))?;
        let masks = take(program.masks, mask_bytes(size))?.start;
        let memos =
            program.memos.iter().map(|&memo| Some((memo, take(1, memo_bytes(size, memo)?)?)));
        let memos = memos.collect::<Option<_>>()?;
        let outputs = take(outputs, 2)?;
        Some(Self {
            size,
            stride: stride(size),
            entry_bytes: entry_bytes(size),
            tables,
            sets,
            masks,
            memos,
            outputs: outputs.start,
            bytes: outputs.end,
        })
    }

    pub(crate) fn row_bytes(&self) -> usize {
        self.stride * self.entry_bytes
    }

    pub(crate) fn table(&self, table: TableId) -> usize {
        self.tables.start + table.0 as usize * table_bytes(self.size)
    }

    pub(crate) fn set(&self, set: SetId) -> usize {
        self.sets.start + set.0 as usize * set_bytes(self.size)
    }

    pub(crate) fn masks(&self, masks: MaskId) -> usize {
        self.masks + masks.0 as usize * mask_bytes(self.size)
    }

    pub(crate) fn memo(&self, memo: MemoId) -> (Memo, std::ops::Range<usize>) {
        self.memos[memo.0 as usize].clone()
    }
}
