//! Wiping what an operation leaves on the stack.

use super::ParameterSet;

/// The bytes of stack that an operation on `limbs` limbs can reach in an optimized build.
pub(crate) const fn depth(limbs: usize, batch: bool) -> usize {
    (if batch { 48 + 14 * limbs } else { 32 + 5 * limbs }) << 10
}

/// Runs an operation on up to `K` items, and then overwrites the stack that it used.
pub(crate) fn wiping<P: ParameterSet, const K: usize, T>(operation: impl FnOnce() -> T) -> T {
    // The wipe starts below this frame, so the operation must not be inlined into it.
    #[inline(never)]
    fn below<T>(operation: impl FnOnce() -> T) -> T {
        operation()
    }
    let result = below(operation);
    P::wipe_stack(K > 1);
    result
}
