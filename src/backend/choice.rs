//! Choosing the backend of a protocol operation. Start at [`Backend`]. `cpu.rs` says what can run, and
//! `engine/dispatch.rs` turns the choice into types.

use core::fmt;
use core::str::FromStr;

use super::cpu::{Features, Source};

/// A backend that this CPU can run. Every backend gives the same bytes.
///
/// ```
/// use edwards_isogeny::{Backend, p763::sidh::SecretKey3};
///
/// let secret = SecretKey3::from_bytes(&[1; 48])?;
/// assert_eq!(secret.public_key_on(Backend::PORTABLE), secret.public_key());
///
/// match "ifma".parse::<Backend>() {
///     Ok(backend) => assert_eq!(backend, Backend::fastest()),
///     Err(error) => println!("{error}"), // names the features that the CPU lacks
/// }
/// # Ok::<(), edwards_isogeny::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Backend(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Portable,
    Adx,
    Avx2,
    Ifma,
    #[cfg(all(x86_backends, feature = "unstable-testing"))]
    Model,
}

/// Each backend and what it needs, slowest first.
const BACKENDS: [(Backend, Features); 4] = [
    (Backend(Kind::Portable), Features::NONE),
    (Backend(Kind::Adx), Features::FOR_ADX),
    (Backend(Kind::Avx2), Features::FOR_AVX2),
    (Backend(Kind::Ifma), Features::FOR_IFMA),
];

impl Backend {
    /// Plain Rust, on any CPU.
    pub const PORTABLE: Self = Self(Kind::Portable);

    /// The fastest backend of this CPU, which `"auto"` also parses to.
    pub fn fastest() -> Self {
        Self::fastest_with(Features::of_this_cpu())
    }

    /// Every backend of this CPU, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::available_with(Features::of_this_cpu())
    }

    /// `"portable"`, `"adx"`, `"avx2"` or `"ifma"`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Portable => "portable",
            Kind::Adx => "adx",
            Kind::Avx2 => "avx2",
            Kind::Ifma => "ifma",
            #[cfg(all(x86_backends, feature = "unstable-testing"))]
            Kind::Model => "model",
        }
    }

    pub(crate) fn kind(self) -> Kind {
        self.0
    }

    fn available_with(cpu: Features) -> impl Iterator<Item = Self> {
        BACKENDS
            .into_iter()
            .filter(move |(_, needs)| cpu.contains(*needs))
            .map(|(backend, _)| backend)
    }

    fn fastest_with(cpu: Features) -> Self {
        Self::available_with(cpu).last().unwrap_or(Self::PORTABLE)
    }

    fn named(name: &str, cpu: Features) -> Result<Self, BackendError> {
        match BACKENDS.into_iter().find(|(backend, _)| backend.name() == name) {
            Some((backend, needs)) if cpu.contains(needs) => Ok(backend),
            Some((backend, needs)) => Err(BackendError(Some((backend.name(), cpu.missing(needs))))),
            None if name == "auto" => Ok(Self::fastest_with(cpu)),
            None => Err(BackendError(None)),
        }
    }
}

#[cfg(all(x86_backends, feature = "unstable-testing"))]
#[doc(hidden)]
impl Backend {
    /// The `ifma` backend with its assembly interpreted, on any x86-64 CPU.
    pub const MODEL: Self = Self(Kind::Model);

    /// The `adx` backend even where CPUID denies it, as valgrind's does.
    ///
    /// # Safety
    /// The machine must execute MULX, ADCX and ADOX.
    #[allow(unsafe_code)]
    pub unsafe fn assume_adx() -> Self {
        // SAFETY: the caller makes the same promise.
        unsafe { Features::assume_adx() };
        Self(Kind::Adx)
    }
}

impl Default for Backend {
    fn default() -> Self {
        Self::fastest()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = BackendError;

    /// Takes `auto`, `portable`, `adx`, `avx2` or `ifma`. A backend that the CPU lacks is an error.
    fn from_str(name: &str) -> Result<Self, BackendError> {
        Self::named(name, Features::of_this_cpu())
    }
}

/// The name is unknown, or names a backend that this CPU cannot run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BackendError(Option<(&'static str, Features)>);

impl BackendError {
    fn explain(&self, source: Source, f: &mut dyn fmt::Write) -> fmt::Result {
        let Some((name, missing)) = self.0 else {
            return f.write_str("unknown backend: choose auto, portable, adx, avx2 or ifma");
        };
        match source {
            Source::Nowhere => return write!(f, "the {name} backend exists only on x86-64"),
            Source::BuildFlags => write!(
                f,
                "on this target the {name} backend needs `-C target-feature`, as the CPU is not \
                 asked: this build lacks"
            )?,
            Source::CpuidOnMacos if name == "ifma" => write!(
                f,
                "the {name} backend cannot run: this CPU lacks, or macOS does not report,"
            )?,
            _ => write!(f, "this CPU cannot run the {name} backend: it lacks")?,
        }
        let mut separator = " ";
        for (bit, feature) in Features::NAMES.iter().enumerate() {
            if missing.0 >> bit & 1 == 1 {
                write!(f, "{separator}{feature}")?;
                separator = ", ";
            }
        }
        Ok(())
    }
}

impl fmt::Display for BackendError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.explain(Source::OF_THIS_TARGET, f)
    }
}

impl core::error::Error for BackendError {}

#[cfg(test)]
mod tests {
    use std::string::String;

    use super::*;

    #[test]
    fn a_backend_is_chosen_only_with_every_feature_that_it_needs() {
        for bits in 0..256 {
            let [bmi2, adx, f, vl, dq, ifma, avx2, fma] =
                core::array::from_fn(|bit| bits >> bit & 1 == 1);
            let fastest_first = [
                ("ifma", bmi2 && adx && f && vl && dq && ifma),
                ("avx2", avx2 && fma),
                ("adx", bmi2 && adx),
                ("portable", true),
            ];
            let chosen = |name| Backend::named(name, Features(bits)).map(Backend::name).ok();
            assert_eq!(chosen("auto"), fastest_first.iter().find(|row| row.1).map(|row| row.0));
            for (name, runs) in fastest_first {
                assert_eq!(chosen(name), runs.then_some(name));
            }
        }
    }

    fn refusal(name: &str, bits: u16, source: Source) -> String {
        let mut text = String::new();
        Backend::named(name, Features(bits)).unwrap_err().explain(source, &mut text).unwrap();
        text
    }

    #[test]
    fn a_refusal_names_what_is_missing() {
        let refusal = |name, bits| refusal(name, bits, Source::Cpuid);
        assert!(refusal("ifma", 0b01_1111).ends_with("ifma backend: it lacks AVX-512IFMA"));
        assert!(refusal("adx", 0).ends_with("it lacks BMI2, ADX"));
        assert!(refusal("avx2", 0b0100_0011).ends_with("it lacks FMA"));
        assert!(refusal("neon", 0).starts_with("unknown backend"));
    }

    #[test]
    fn a_refusal_blames_the_cpu_only_where_it_was_asked() {
        let bare = refusal("adx", 0, Source::BuildFlags);
        assert!(bare.contains("-C target-feature") && bare.ends_with("build lacks BMI2, ADX"));
        assert!(refusal("ifma", 0b11, Source::CpuidOnMacos).contains("macOS does not report"));
        assert!(refusal("adx", 0, Source::CpuidOnMacos).starts_with("this CPU cannot"));
        assert!(refusal("avx2", 0, Source::Nowhere).ends_with("only on x86-64"));
    }
}
