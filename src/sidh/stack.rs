//! Wiping what an operation leaves on the stack.

use super::ParameterSet;

/// The bytes of stack that an operation can reach in an optimized build, with a margin. An element
/// has `limbs` limbs, and `digits` digits in a vector; `tests/suite/stack.rs` checks every set.
pub(crate) const fn depth(limbs: usize, digits: usize, batch: bool) -> usize {
    let kibibytes = match (batch, cfg!(x86_backends)) {
        (false, _) => 4 * limbs,
        (true, false) => 6 * limbs,
        (true, true) => 12 * digits,
    };
    (24 + kibibytes) << 10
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
