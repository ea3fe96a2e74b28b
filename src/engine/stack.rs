//! Wiping what an operation leaves on the stack.

/// `zeroize::zeroize_stack::<BYTES>`, for as many bytes as an operation can reach. Each set of each
/// scheme knows its own depth.
pub(crate) type Wipe = fn();

/// Runs an operation, and then overwrites the stack that it used.
pub(crate) fn wiping<T>(wipe: Wipe, operation: impl FnOnce() -> T) -> T {
    // The wipe starts below this frame, so the operation must not be inlined into it.
    #[inline(never)]
    fn below<T>(operation: impl FnOnce() -> T) -> T {
        operation()
    }
    let result = below(operation);
    wipe();
    result
}
