//! The door to the AVX-512 IFMA assembly that `build/ifma/` generates for each parameter set.
//!
//! A [`Vector`] holds `L` elements of Fp, one to a lane, in `D` digits of up to 52 bits. Every
//! kernel takes and returns *tight* vectors, whose digits are within `DIGIT_BOUNDS` and worth less
//! than 2p, so any sequence of kernels stays within bounds.

#![allow(unsafe_code)]

#[cfg(feature = "unstable-testing")]
pub(crate) mod model;

use super::Montgomery;
use super::cpu::Features;
use super::portable::reduce_once;

/// `D` rows of `L` lanes.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Vector<const L: usize, const D: usize>(pub(crate) [[u64; L]; D]);

/// An array with a layout that the calling convention defines.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Two<T>(pub(crate) [T; 2]);

/// Eight elements of Fp2: their real parts, and their imaginary parts.
pub(crate) type Complex<const D: usize> = Two<Vector<8, D>>;

/// A prime's representation in digits, and its kernels.
pub(crate) trait Vectorised<const N: usize, const D: usize>: Montgomery<N> + Sized {
    /// Digit k + 1 weighs `RADICES[k]` times as much as digit k.
    const RADICES: [u64; D];
    #[cfg(test)]
    const DIGIT_BOUNDS: [u64; D];
    /// A Montgomery product with this takes the digits' integer to the form that `Fp` uses.
    const EXPORT: [u64; N];
    const KERNELS: Table<N, D>;

    /// The integer in one lane, modulo p.
    fn integer<const L: usize>(vector: &Vector<L, D>, lane: usize) -> [u64; N] {
        // Horner's rule. The value is below 2p, so only the last step can overflow the limbs.
        let (mut limbs, mut carry) = ([0; N], 0);
        for (digits, radix) in vector.0.iter().zip(Self::RADICES).rev() {
            carry = digits[lane];
            for limb in &mut limbs {
                (*limb, carry) = radix.carrying_mul(*limb, carry);
            }
        }
        reduce_once::<Self, N>((limbs, carry != 0))
    }
}

pub(crate) struct Table<const N: usize, const D: usize> {
    pub(crate) four: Width<4, N, D>,
    pub(crate) eight: Width<8, N, D>,
    pub(crate) complex_add: Kernel<Complex<D>, Complex<D>, Complex<D>>,
    pub(crate) complex_sub: Kernel<Complex<D>, Complex<D>, Complex<D>>,
    pub(crate) complex_mul: Kernel<Complex<D>, Complex<D>, Complex<D>>,
    pub(crate) complex_square: Kernel<Complex<D>, Complex<D>>,
    pub(crate) join: Kernel<Vector<8, D>, Vector<4, D>, Vector<4, D>>,
    pub(crate) split: Kernel<Two<Vector<4, D>>, Vector<8, D>>,
    /// `four.pair_mul` and `four.pair_square` in about half as many instructions, each on 8 lanes.
    pub(crate) spread_mul: Kernel<Vector<4, D>, Vector<4, D>, Vector<4, D>, Matrix<4>>,
    pub(crate) spread_square: Unary<4, D>,
}

type Unary<const L: usize, const D: usize> = Kernel<Vector<L, D>, Vector<L, D>>;
type Binary<const L: usize, const D: usize> = Kernel<Vector<L, D>, Vector<L, D>, Vector<L, D>>;

/// A linear map of pairs: the signed factor of each lane itself, and that of its counterpart in the
/// other element. Their magnitudes add up to at most 2 after a product, and at most 4 otherwise.
pub(crate) type Matrix<const L: usize> = Vector<L, 2>;

/// The kernels on `L` lanes. Those from `pair_mul` on see each four lanes as a pair (a, b) of
/// elements of Fp2, in the order a.re, a.im, b.re, b.im.
pub(crate) struct Width<const L: usize, const N: usize, const D: usize> {
    /// From the Montgomery limbs of `Fp`.
    pub(crate) import: Kernel<Vector<L, D>, Vector<L, N>>,
    /// Exchanges the lanes in which the third operand is all ones; the others must be zero.
    pub(crate) swap_lanes: Kernel<Two<Vector<L, D>>, Vector<L, D>, Vector<L, D>, Vector<L, 1>>,
    pub(crate) add: Binary<L, D>,
    pub(crate) sub: Binary<L, D>,
    pub(crate) mul: Binary<L, D>,
    /// The product, and then `pair_map`. There is one kernel for all matrices, since a second would
    /// push the loop of a chain out of the instruction cache.
    pub(crate) pair_mul: Kernel<Vector<L, D>, Vector<L, D>, Vector<L, D>, Matrix<L>>,
    pub(crate) pair_square: Unary<L, D>,
    pub(crate) pair_map: Kernel<Vector<L, D>, Vector<L, D>, (), Matrix<L>>,
    /// (b, a).
    pub(crate) pair_swap: Unary<L, D>,
}

#[cfg(test)]
std::thread_local! {
    /// Overrides the CPU's preference, so that the tests reach both kinds of kernel.
    pub(crate) static SPREADS: core::cell::Cell<Option<bool>> = const { core::cell::Cell::new(None) };
}

/// Whether 8 lanes cost no more than 4.
#[inline(always)]
fn spreads() -> bool {
    #[cfg(test)]
    if let Some(forced) = SPREADS.get() {
        return forced;
    }
    Features::known_so_far().contains(Features::FULL_WIDTH)
}

/// Picks the kernels of one width from a table.
pub(crate) trait HasWidth<const L: usize, const N: usize, const D: usize> {
    fn width(self) -> Width<L, N, D>;
}

impl<const N: usize, const D: usize> HasWidth<4, N, D> for Table<N, D> {
    #[inline(always)]
    fn width(self) -> Width<4, N, D> {
        if spreads() {
            Width { pair_mul: self.spread_mul, pair_square: self.spread_square, ..self.four }
        } else {
            self.four
        }
    }
}

impl<const N: usize, const D: usize> HasWidth<8, N, D> for Table<N, D> {
    #[inline(always)]
    fn width(self) -> Width<8, N, D> {
        self.eight
    }
}

/// A generated function from up to three operands to an `R`.
pub(crate) struct Kernel<R, A, B = (), C = ()> {
    pub(crate) function: unsafe extern "sysv64" fn(&A, &B, &C) -> R,
    /// Its assembly, and the table that this reads.
    #[cfg(feature = "unstable-testing")]
    pub(crate) source: (&'static str, &'static [u64]),
}

/// A [`Kernel`] from the generated function and the name of its file.
macro_rules! kernel {
    ($function:ident, $file:literal) => {
        crate::backend::ifma::Kernel {
            function: $function,
            #[cfg(feature = "unstable-testing")]
            source: (include_str!(concat!(env!("OUT_DIR"), "/", $file)), &WORDS),
        }
    };
}

pub(crate) use kernel;

/// Proof that kernels can run on this thread: the CPU has their instructions, or the model is on.
#[derive(Clone, Copy)]
pub(crate) struct Ifma(());

impl Ifma {
    pub(crate) fn detect() -> Option<Self> {
        Features::of_this_cpu().contains(Features::FOR_IFMA).then_some(Self(()))
    }

    #[inline(always)]
    pub(crate) fn run<R: Rows, A: Rows, B: Rows, C: Rows>(
        self,
        kernel: Kernel<R, A, B, C>,
        a: &A,
        b: &B,
        c: &C,
    ) -> R {
        #[cfg(feature = "unstable-testing")]
        if model::is_on() {
            return model::run(kernel.source, a, b, c);
        }
        // SAFETY: `self` proves that the instructions exist. The kernel was generated for these
        // types: it reads its operands and constants, writes all of its result and its own frame,
        // and keeps to the System V convention. The tests check those accesses on the model.
        unsafe { (kernel.function)(a, b, c) }
    }
}

#[cfg(feature = "unstable-testing")]
pub(crate) use model::Rows;

/// What a kernel takes or returns. Only the model needs to know more of it.
#[cfg(not(feature = "unstable-testing"))]
pub(crate) trait Rows {}

#[cfg(not(feature = "unstable-testing"))]
impl<T> Rows for T {}
