//! What both back ends share in a call: the run's bytes, polls, and the ways to end.

use crate::layout;

/// How a routine ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exit {
    /// It ran to its end.
    Finished,
    /// It reported these values.
    Reported(Vec<u16>),
    /// A poll stopped it.
    Stopped,
}

/// Gets the values of a [`Stmt::Poll`](crate::Stmt::Poll) and [`Run::count`](crate::Run::count);
/// true stops the routine.
pub type Poll<'a> = dyn FnMut(&[u16], u64) -> bool + 'a;

/// A run's memory. Words are little-endian, so that a set reads the same by byte and by word.
#[derive(Debug)]
pub(crate) struct Bytes<'a>(pub(crate) &'a mut [u8]);

impl Bytes<'_> {
    pub(crate) fn word(&self, at: usize) -> u64 {
        u64::from_le_bytes(*self.0[at..].first_chunk().expect("the word is in the memory"))
    }

    pub(crate) fn set_word(&mut self, at: usize, word: u64) {
        self.0[at..at + 8].copy_from_slice(&word.to_le_bytes());
    }

    pub(crate) fn half(&self, at: usize) -> u16 {
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
    }

    /// Answers a due poll, and sets the next one. Returns whether to stop.
    pub(crate) fn poll(&mut self, values: &[u16], poll: &mut Poll<'_>) -> bool {
        let count = self.word(layout::COUNT);
        self.set_word(layout::NEXT_POLL, count.saturating_add(self.word(layout::POLL_INTERVAL)));
        poll(values, count)
    }
}
