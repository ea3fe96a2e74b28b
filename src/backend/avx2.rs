//! The door to the AVX2 and FMA assembly that `build/avx2/` generates for each parameter set.
//!
//! It holds four elements in signed digits of about 48 bits, each in a double.
//! [`vector`](super::vector) says what each kernel computes. They are exact only while
//! [`mxcsr`](super::mxcsr) is pinned, which the engine sees to.

#![allow(unsafe_code)]

use core::marker::PhantomData;

use super::cpu::Features;
use super::vector::{Matrix, Token, Vector};

/// Proof that the CPU has the instructions of the kernels of the prime `P`.
#[derive(Clone, Copy)]
pub(crate) struct Avx2<P>(PhantomData<P>);

impl<P: Copy> Token for Avx2<P> {
    fn detect() -> Option<Self> {
        Features::of_this_cpu().contains(Features::FOR_AVX2).then_some(Self(PhantomData))
    }
}

/// The map that changes nothing, for the products that have none.
pub(crate) const IDENTITY: Matrix<4> = Vector([[1f64.to_bits(); 4], [0; 4]]);

/// The body of a token's method: runs the generated function.
macro_rules! call {
    ($function:ident, $file:literal, $($operand:expr),+) => {
        // SAFETY: the token proves that the instructions exist. The kernel was generated for these
        // types: it reads its operands and constants, writes all of its result and its own frame,
        // and keeps to the System V convention. Valgrind checks those accesses in CI.
        unsafe { $function::<Self>($($operand),+, &CONSTANTS) }
    };
}

pub(crate) use call;
