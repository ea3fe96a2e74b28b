//! The parameter sets of this build, a user's own among them.

use std::path::Path;
use std::sync::OnceLock;

use crypto_bigint::BoxedUint;
use edwards_isogeny::field::{FiniteField, Prime};

use crate::csidh::{self, Csidh};
use crate::failure::Failure;
use crate::protocols::Protocols;

pub const DEFAULT: &str = "p763";

pub struct Set {
    pub name: &'static str,
    pub bits: u32,
    /// The exponents of 2, 3 and 5 in p + 1, if the parameter file gives them.
    pub exponents: Option<[u32; 3]>,
    pub protocols: Option<&'static dyn Protocols>,
}

impl Set {
    fn new<P: Prime<N>, const N: usize>() -> Self {
        Self {
            name: P::NAME,
            bits: P::BITS,
            exponents: P::EXPONENTS,
            protocols: protocols(P::NAME),
        }
    }

    /// The protocols, for a command that cannot do without.
    pub fn require_protocols(&self) -> Result<&'static dyn Protocols, Failure> {
        self.protocols.ok_or_else(|| self.lacks_protocols())
    }

    pub fn lacks_protocols(&self) -> Failure {
        Failure::new(format_args!(
            "{} has arithmetic only: SIDH and the KEM need exponents `three` and `five` of 1 or more",
            self.name
        ))
    }
}

/// What `--params` names.
#[derive(Clone, Copy)]
pub enum Named {
    Prime(&'static Set),
    Csidh(&'static dyn Csidh),
}

impl Named {
    pub fn name(self) -> &'static str {
        match self {
            Self::Prime(set) => set.name,
            Self::Csidh(set) => set.name(),
        }
    }

    pub fn for_sidh(self) -> Result<&'static Set, Failure> {
        match self {
            Self::Prime(set) => Ok(set),
            Self::Csidh(_) => Err(self.mismatch("SIDH and the KEM", DEFAULT)),
        }
    }

    pub fn for_csidh(self) -> Result<&'static dyn Csidh, Failure> {
        match self {
            Self::Csidh(set) => Ok(set),
            Self::Prime(_) => Err(self.mismatch("CSIDH", csidh::DEFAULT)),
        }
    }

    fn mismatch(self, scheme: &str, example: &str) -> Failure {
        let name = self.name();
        Failure::new(format_args!("{name} is not a set for {scheme}; try --params {example}"))
    }
}

/// The set of this name, or the default. A user's prime may have the name of a CSIDH set, and then
/// only the `csidh` command means the latter.
pub fn named(name: Option<&str>, wants_csidh: bool) -> Result<Named, Failure> {
    let name = name.unwrap_or(if wants_csidh { csidh::DEFAULT } else { DEFAULT });
    let prime = all().iter().find(|set| set.name == name).map(Named::Prime);
    let csidh = csidh::sets().into_iter().find(|set| set.name() == name).map(Named::Csidh);
    let found = if wants_csidh { csidh.or(prime) } else { prime.or(csidh) };
    found.ok_or(Failure::Usage("no such set"))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().iter().map(|set| set.name).chain(csidh::sets().into_iter().map(Csidh::name))
}

/// Every set but CSIDH's, smallest first.
pub fn all() -> &'static [Set] {
    static SETS: OnceLock<Vec<Set>> = OnceLock::new();
    SETS.get_or_init(|| {
        let mut sets = Vec::new();
        macro_rules! add {
            ($module:ident, $marker:ident, $n:literal) => {
                sets.extend([Set::new::<edwards_isogeny::$module::$marker, $n>()]);
            };
        }
        for_each_prime!(add);
        sets.sort_by_key(|set: &Set| (set.bits, set.name));
        sets
    })
}

fn protocols(name: &str) -> Option<&'static dyn Protocols> {
    macro_rules! try_set {
        ($module:ident, $marker:ident, $n:literal) => {
            if name == stringify!($module) {
                return Some(&edwards_isogeny::$module::$marker);
            }
        };
    }
    for_each_set!(try_set);
    None
}

/// p, in decimal.
pub fn prime(set: Named) -> String {
    macro_rules! try_prime {
        ($module:ident, $marker:ident, $n:literal) => {
            if matches!(set, Named::Prime(set) if set.name == stringify!($module)) {
                return decimal(edwards_isogeny::$module::Fp::characteristic().as_ref());
            }
        };
    }
    macro_rules! try_csidh {
        ($module:ident, $marker:ident, $n:literal) => {
            if set.name() == stringify!($module) {
                return decimal(edwards_isogeny::csidh::$module::Fp::characteristic().as_ref());
            }
        };
    }
    for_each_prime!(try_prime);
    for_each_csidh_set!(try_csidh);
    unreachable!("every set is in one of the two lists")
}

fn decimal(limbs: &[u64]) -> String {
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    BoxedUint::from_le_slice_vartime(&bytes).to_string_radix_vartime(10)
}

/// A prime of the family, written out.
pub fn formula([two, three, five]: [u32; 3]) -> String {
    format!("2^{two} * 3^{three} * 5^{five} - 1")
}

/// How the set of a parameter file, or of this name, gets into the program.
pub fn way_to_add(file: &Path) -> String {
    let name = file.file_stem().unwrap_or_default().display();
    format!(
        "To use `--params {name}`, put {name}.toml in a folder of its own, and build this program \
         again with EDWARDS_ISOGENY_PARAMS set to that folder's absolute path."
    )
}
