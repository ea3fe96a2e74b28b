//! The door to the MULX/ADCX/ADOX assembly that `build/adx/` generates for each prime.

#![allow(unsafe_code)]

use super::Montgomery;
use super::cpu::Features;
pub(crate) use super::limbs::Wide;
use super::limbs::{Kernels, Native, Portable};

/// N limbs, with a layout that the calling convention defines.
#[derive(Debug)]
#[repr(C)]
pub struct Narrow<const N: usize>([u64; N]);

impl<const N: usize> From<Narrow<N>> for [u64; N] {
    #[inline(always)]
    fn from(limbs: Narrow<N>) -> Self {
        limbs.0
    }
}

impl<const N: usize> From<[u64; N]> for Narrow<N> {
    #[inline(always)]
    fn from(limbs: [u64; N]) -> Self {
        Self(limbs)
    }
}

macro_rules! table {
    ($($name:ident($($operand:ident: $kind:ty),+) -> $raw:ty => $result:ty;)+) => {
        /// One prime's kernels; [`Kernels`](super::limbs::Kernels) says what each computes.
        #[derive(Debug)]
        pub struct Table<const N: usize> {
            $(pub(crate) $name: unsafe extern "sysv64" fn($($kind),+) -> $raw,)+
        }

        impl Kernels for Native {
            $(#[inline(always)]
            fn $name<P: Montgomery<N>, const N: usize>($($operand: $kind),+) -> $result {
                extern "sysv64" fn portable<P: Montgomery<N>, const N: usize>($($operand: $kind),+) -> $raw {
                    // The first call of a program comes here, and the later ones know the CPU.
                    Features::of_this_cpu();
                    Portable::$name::<P, N>($($operand),+).into()
                }
                // With one call for both, the result is written in place and not copied.
                let has_adx = Features::known_so_far().contains(Features::FOR_ADX);
                let kernel = if has_adx { P::ADX.$name } else { portable::<P, N> };
                // SAFETY: the assembly is chosen only if its instructions exist. It was generated
                // for these N limbs: it reads its operands and constants, writes all of its result
                // and its own frame, and keeps to the System V convention.
                unsafe { kernel($($operand),+) }.into()
            })+
        }
    };
}

table! {
    add(a: &[u64; N], b: &[u64; N]) -> Narrow<N> => [u64; N];
    add_exact(a: &[u64; N], b: &[u64; N]) -> Narrow<N> => [u64; N];
    sub(a: &[u64; N], b: &[u64; N]) -> Narrow<N> => [u64; N];
    sub_exact(a: &[u64; N], b: &[u64; N]) -> Narrow<N> => [u64; N];
    mul_wide(a: &[u64; N], b: &[u64; N]) -> Wide<N> => Wide<N>;
    mul_add(a: &[u64; N], b: &[u64; N], c: &Wide<N>) -> Wide<N> => Wide<N>;
    square_wide(a: &[u64; N]) -> Wide<N> => Wide<N>;
    add_wide(a: &Wide<N>, b: &Wide<N>) -> Wide<N> => Wide<N>;
    sub_wide(a: &Wide<N>, b: &Wide<N>) -> Wide<N> => Wide<N>;
    reduce(a: &Wide<N>) -> Narrow<N> => [u64; N];
}
