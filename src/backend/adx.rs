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

/// A constant of [`Assembly`]. One that a prime may lack has a default, made of other kernels.
macro_rules! kernel {
    ($name:ident($($operand:ident: $kind:ty),+) -> $raw:ty) => {
        const $name: unsafe extern "sysv64" fn($($kind),+) -> $raw;
    };
    ($name:ident($($operand:ident: $kind:ty),+) -> $raw:ty, $default:expr) => {
        const $name: unsafe extern "sysv64" fn($($kind),+) -> $raw = {
            unsafe extern "sysv64" fn composed<A: Assembly<N>, const N: usize>($($operand: $kind),+) -> $raw {
                // SAFETY: the other kernels ask no more of the caller than this one.
                unsafe { $default }
            }
            composed::<Self, N>
        };
    };
}

macro_rules! table {
    ($($name:ident($($operand:ident: $kind:ty),+) -> $raw:ty => $result:ty $(, or $default:expr)?;)+) => {
        /// One prime's assembly; [`Kernels`](super::limbs::Kernels) says what each computes.
        /// To call one, the CPU must have BMI2 and ADX.
        #[allow(non_upper_case_globals)]
        pub trait Assembly<const N: usize>: Sized {
            $(kernel!($name($($operand: $kind),+) -> $raw $(, $default)?);)+
        }

        impl Kernels for Native {
            $(#[inline(always)]
            fn $name<P: Montgomery<N>, const N: usize>($($operand: $kind),+) -> $result {
                #[inline(never)]
                extern "sysv64" fn portable<P: Montgomery<N>, const N: usize>($($operand: $kind),+) -> $raw {
                    // The first call of a program comes here, and the later ones know the CPU.
                    Features::of_this_cpu();
                    Portable::$name::<P, N>($($operand),+).into()
                }
                // After a single call the result is in place. With a call in each branch it would be
                // copied, by wide loads that must wait for the kernel's narrow stores.
                #[cfg_attr(windows, inline(never))]
                #[cfg_attr(not(windows), inline(always))]
                extern "sysv64" fn either<P: Montgomery<N>, const N: usize>($($operand: $kind),+) -> $raw {
                    let has_adx = Features::known_so_far().contains(Features::FOR_ADX);
                    // SAFETY: the assembly runs only if its instructions exist. It was generated for
                    // these N limbs: it reads its operands and constants, writes all of its result and
                    // its own frame, and keeps to the System V convention.
                    unsafe {
                        // Under Windows' control flow guard, rustc 1.95 sends an indirect `sysv64`
                        // call to the wrong address. The direct ones cost 2% more.
                        match (cfg!(windows), has_adx) {
                            (true, true) => (P::Adx::$name)($($operand),+),
                            (true, false) => portable::<P, N>($($operand),+),
                            _ => (if has_adx { P::Adx::$name } else { portable::<P, N> })($($operand),+),
                        }
                    }
                }
                either::<P, N>($($operand),+).into()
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
    mul_reduce(a: &[u64; N], b: &[u64; N]) -> Narrow<N> => [u64; N],
        or (A::reduce)(&(A::mul_wide)(a, b));
    square_reduce(a: &[u64; N]) -> Narrow<N> => [u64; N], or (A::reduce)(&(A::square_wide)(a));
}
