//! Wiping what an operation leaves on the stack. A scheme runs each operation inside [`wiping`], and
//! `tests/stack` checks the depths that it states.

use zeroize::optimization_barrier;

/// An instance of [`wipe`]. Each set of each scheme knows its own depth.
pub(crate) type Wipe = fn();

/// Overwrites `BYTES` of the stack below the caller, and `MORE` if it is compiled without optimization.
///
/// An operation goes deeper in such a build, since each of its temporaries keeps a place of its own.
/// So do the two arrays here, which otherwise share one. No `cfg` could tell: generic code is
/// compiled in the crate that uses it, and the set `P` makes this function go where the set's do.
#[inline(never)]
#[allow(clippy::extra_unused_type_parameters)]
pub(crate) fn wipe<P, const BYTES: usize, const MORE: usize>() {
    {
        let zeros = [0u8; BYTES];
        optimization_barrier(&zeros);
    }
    let zeros = [0u8; MORE];
    optimization_barrier(&zeros);
}

/// The bytes of stack that an operation can reach, with a margin.
pub(crate) struct Depth {
    pub(crate) optimized: usize,
    /// What it adds to that without optimization. This is the smaller of the two.
    pub(crate) more: usize,
}

impl Depth {
    /// The stack that a thread needs in this build profile, if `above` bytes lie above the wipe.
    pub(crate) const fn of_thread(self, above: usize) -> usize {
        above + self.optimized + if cfg!(optimized_release) { 0 } else { self.more }
    }
}

/// The [`Wipe`] of the set `$set` for a constant [`Depth`].
macro_rules! wipe_to {
    ($set:ty, $depth:expr) => {
        crate::_engine::wipe::<$set, { $depth.optimized }, { $depth.more }>
    };
}

pub(crate) use wipe_to;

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
