//! The door to the AVX-512 IFMA assembly that `build/ifma/` generates for each parameter set.
//!
//! It holds 4 or 8 elements in unsigned digits of up to 52 bits. [`vector`](super::vector) says what
//! each kernel computes, and `model` runs the same text on a CPU that lacks the instructions.

#![allow(unsafe_code)]

#[cfg(feature = "unstable-testing")]
pub(crate) mod model;

use core::marker::PhantomData;

use super::cpu::Features;
use super::vector::Token;

/// Proof that the kernels of the prime `P` can run on this thread: the CPU has their instructions,
/// or the model is on.
#[derive(Clone, Copy)]
pub(crate) struct Ifma<P>(PhantomData<P>);

impl<P: Copy> Token for Ifma<P> {
    fn detect() -> Option<Self> {
        #[cfg(feature = "unstable-testing")]
        if model::is_on() {
            return Some(Self(PhantomData));
        }
        Features::of_this_cpu().contains(Features::FOR_IFMA).then_some(Self(PhantomData))
    }
}

#[cfg(test)]
std::thread_local! {
    /// Overrides the CPU's preferences, so that the tests reach both kinds of each kernel.
    pub(crate) static PREFERS: core::cell::Cell<Option<bool>> = const { core::cell::Cell::new(None) };
}

/// Where a method has two kernels, one of these picks the second.
impl<P> Ifma<P> {
    /// Whether 8 lanes cost little more than 4, so that the work on one pair is spread over them.
    #[inline(always)]
    pub(crate) fn spreads(self) -> bool {
        prefers(Features::FULL_WIDTH)
    }

    /// Whether additions run beside the multiplications, so that more of them may replace those.
    #[inline(always)]
    pub(crate) fn adds_freely(self) -> bool {
        prefers(Features::SEPARATE_ADDERS)
    }
}

#[inline(always)]
fn prefers(feature: Features) -> bool {
    #[cfg(test)]
    if let Some(forced) = PREFERS.get() {
        return forced;
    }
    Features::known_so_far().contains(feature)
}

/// The body of a token's method: runs the generated function, whose text is in `$file`.
macro_rules! call {
    ($function:ident, $file:literal, $($operand:expr),+) => {{
        let kernel = $function::<Self>;
        #[cfg(feature = "unstable-testing")]
        let kernel = crate::backend::ifma::model::in_place_of(
            kernel,
            &(include_str!(concat!(env!("OUT_DIR"), "/", $file)), &WORDS),
        );
        // SAFETY: the token proves that the instructions exist, unless the model stands in. The kernel
        // was generated for these types: it reads its operands and constants, writes all of its result
        // and its own frame, and keeps to the System V convention. The model checks those accesses.
        unsafe { kernel($($operand),+, &CONSTANTS) }
    }};
}

pub(crate) use call;
