//! What the CPU offers, asked once.

use core::sync::atomic::{AtomicU8, Ordering};

/// A set of the CPU features that a backend needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Features(pub(super) u8);

/// The detected features with [`DETECTED`] set, or zero before the first use.
static CACHE: AtomicU8 = AtomicU8::new(0);
const DETECTED: u8 = 1 << 7;

impl Features {
    /// The name of each bit, lowest first.
    pub(super) const NAMES: [&str; 6] =
        ["BMI2", "ADX", "AVX-512F", "AVX-512VL", "AVX-512DQ", "AVX-512IFMA"];
    pub(super) const NONE: Self = Self(0);
    pub(super) const FOR_ADX: Self = Self(0b11);
    pub(super) const FOR_IFMA: Self = Self(0b11_1111);

    #[inline(always)]
    pub(super) fn of_this_cpu() -> Self {
        match CACHE.load(Ordering::Relaxed) {
            0 => Self::detect(),
            cached => Self(cached),
        }
    }

    /// Empty until [`of_this_cpu`](Self::of_this_cpu) has run, and so free of branches.
    #[cfg(x86_backends)]
    #[inline(always)]
    pub(super) fn known_so_far() -> Self {
        Self(CACHE.load(Ordering::Relaxed))
    }

    /// Those of `needed` that this set does not have.
    #[inline(always)]
    pub(super) fn missing(self, needed: Self) -> Self {
        Self(needed.0 & !self.0)
    }

    #[inline(always)]
    pub(super) fn contains(self, needed: Self) -> bool {
        self.missing(needed) == Self::NONE
    }

    #[cold]
    fn detect() -> Self {
        let bits = present().iter().rev().fold(0, |bits, &has| bits << 1 | u8::from(has));
        Self(CACHE.fetch_or(bits | DETECTED, Ordering::Relaxed) | bits)
    }

    /// Reports BMI2 and ADX from now on, whatever CPUID says.
    ///
    /// # Safety
    /// The machine must execute MULX, ADCX and ADOX.
    #[cfg(feature = "unstable-testing")]
    #[allow(unsafe_code)]
    pub(super) unsafe fn assume_adx() {
        Self::detect();
        CACHE.fetch_or(Self::FOR_ADX.0, Ordering::Relaxed);
    }
}

/// In the order of [`Features::NAMES`]. `cpufeatures` also checks that the operating system saves
/// the AVX-512 registers.
#[cfg(x86_backends)]
#[allow(unsafe_code)]
fn present() -> [bool; 6] {
    cpufeatures::new!(bmi2, "bmi2");
    cpufeatures::new!(adx, "adx");
    cpufeatures::new!(f, "avx512f");
    cpufeatures::new!(vl, "avx512vl");
    cpufeatures::new!(dq, "avx512dq");
    cpufeatures::new!(ifma, "avx512ifma");
    [bmi2::get(), adx::get(), f::get(), vl::get(), dq::get(), ifma::get()]
}

#[cfg(not(x86_backends))]
fn present() -> [bool; 6] {
    [false; 6]
}
