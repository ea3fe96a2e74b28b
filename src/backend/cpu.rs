//! What the CPU offers, asked once.

use core::sync::atomic::{AtomicU16, Ordering};

/// A set of the CPU features that a backend needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Features(pub(super) u16);

/// The detected features with [`DETECTED`] set, or zero before the first use.
static CACHE: AtomicU16 = AtomicU16::new(0);
const DETECTED: u16 = 1 << 15;

/// How the library learns the features on a target, and so why one may seem to be missing.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Cpuid,
    /// macOS turns AVX-512 on for a thread only at its first use, and until then CPUID hides it.
    CpuidOnMacos,
    /// Without an operating system, or in an SGX enclave, only `-C target-feature` is trusted.
    BuildFlags,
    /// The target is not x86-64.
    Nowhere,
}

impl Source {
    pub(super) const OF_THIS_TARGET: Self = if cfg!(not(x86_backends)) {
        Self::Nowhere
    } else if cfg!(any(miri, target_os = "none", target_os = "uefi", target_env = "sgx")) {
        Self::BuildFlags
    } else if cfg!(target_os = "macos") {
        Self::CpuidOnMacos
    } else {
        Self::Cpuid
    };
}

impl Features {
    /// The name of each bit, lowest first.
    pub(super) const NAMES: [&str; 8] =
        ["BMI2", "ADX", "AVX-512F", "AVX-512VL", "AVX-512DQ", "AVX-512IFMA", "AVX2", "FMA"];
    pub(super) const NONE: Self = Self(0);
    pub(super) const FOR_ADX: Self = Self(0b11);
    pub(super) const FOR_AVX2: Self = Self(0b1100_0000);
    pub(super) const FOR_IFMA: Self = Self(0b11_1111);
    /// No backend needs this one: vectors of 512 bits pay even for one point.
    #[cfg(x86_backends)]
    pub(super) const FULL_WIDTH: Self = Self(1 << 8);
    /// Nor this one: an addition on 512 bits does not take a multiplier's port, as it does on Intel.
    #[cfg(x86_backends)]
    pub(super) const SEPARATE_ADDERS: Self = Self(1 << 9);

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
        let bits = present().iter().rev().fold(0, |bits, &has| bits << 1 | u16::from(has));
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
/// the vector registers.
#[cfg(x86_backends)]
#[allow(unsafe_code)]
fn present() -> [bool; 10] {
    cpufeatures::new!(bmi2, "bmi2");
    cpufeatures::new!(adx, "adx");
    cpufeatures::new!(f, "avx512f");
    cpufeatures::new!(vl, "avx512vl");
    cpufeatures::new!(dq, "avx512dq");
    cpufeatures::new!(ifma, "avx512ifma");
    cpufeatures::new!(avx2, "avx2");
    cpufeatures::new!(fma, "fma");
    // An enclave faults on CPUID.
    let can_tune = Source::OF_THIS_TARGET != Source::BuildFlags && ifma::get();
    [
        bmi2::get(),
        adx::get(),
        f::get(),
        vl::get(),
        dq::get(),
        ifma::get(),
        avx2::get(),
        fma::get(),
        can_tune && is_full_width(),
        can_tune && !is_intel(),
    ]
}

/// Intel's CPUs all have a data path of 512 bits. Its servers multiply twice as many lanes with it.
/// Its client CPUs do not, and break even.
///
/// AMD has a leaf of tuning hints: bit 1 is set on every CPU with AVX-512, and bits 0 and 2 report a
/// data path of 128 or 256 bits. Bit 3 reports 512, but hypervisors hide it.
#[cfg(x86_backends)]
fn is_full_width() -> bool {
    use core::arch::x86_64::__cpuid;
    const HINTS: u32 = 0x8000_001a;
    is_intel() || __cpuid(0x8000_0000).eax >= HINTS && __cpuid(HINTS).eax & 0b111 == 0b010
}

#[cfg(x86_backends)]
fn is_intel() -> bool {
    let vendor = core::arch::x86_64::__cpuid(0);
    [vendor.ebx, vendor.edx, vendor.ecx].map(u32::to_le_bytes).as_flattened() == b"GenuineIntel"
}

#[cfg(not(x86_backends))]
fn present() -> [bool; 10] {
    [false; 10]
}
