//! Recursion as deep as the input, on any thread.

/// Runs one level of a recursion, on a fresh piece of stack if this one is nearly used up.
pub(crate) fn deeper<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 2 << 20, level)
}
