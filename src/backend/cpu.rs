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
    /// No backend needs this one: an instruction on 512 bits is as fast as one on 256.
    #[cfg(x86_backends)]
    pub(super) const FULL_WIDTH: Self = Self(1 << 6);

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

/// In the order of the bits of [`Features`]. `cpufeatures` also checks that the operating system saves
/// the AVX-512 registers.
#[cfg(x86_backends)]
#[allow(unsafe_code)]
fn present() -> [bool; 7] {
    cpufeatures::new!(bmi2, "bmi2");
    cpufeatures::new!(adx, "adx");
    cpufeatures::new!(f, "avx512f");
    cpufeatures::new!(vl, "avx512vl");
    cpufeatures::new!(dq, "avx512dq");
    cpufeatures::new!(ifma, "avx512ifma");
    [
        bmi2::get(),
        adx::get(),
        f::get(),
        vl::get(),
        dq::get(),
        ifma::get(),
        ifma::get() && is_full_width(),
    ]
}

/// AMD's leaf of tuning hints: bit 1 is set on every CPU with AVX-512, and bits 0 and 2 report a data
/// path of 128 or 256 bits. Bit 3 reports 512, but hypervisors hide it. Intel has no such leaf.
#[cfg(x86_backends)]
fn is_full_width() -> bool {
    use core::arch::x86_64::__cpuid;
    const HINTS: u32 = 0x8000_001a;
    __cpuid(0x8000_0000).eax >= HINTS && __cpuid(HINTS).eax & 0b111 == 0b010
}

#[cfg(not(x86_backends))]
fn present() -> [bool; 7] {
    [false; 7]
}
