//! The parameter sets of this build, a user's own among them.

use std::path::Path;
use std::sync::LazyLock;

use edwards_isogeny::field::Prime;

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

/// Every set, smallest first.
pub fn all() -> &'static [Set] {
    static SETS: LazyLock<Vec<Set>> = LazyLock::new(|| {
        let mut sets = Vec::new();
        macro_rules! add {
            ($module:ident, $marker:ident, $n:literal) => {
                sets.extend([Set::new::<edwards_isogeny::$module::$marker, $n>()]);
            };
        }
        for_each_prime!(add);
        sets.sort_by_key(|set: &Set| (set.bits, set.name));
        sets
    });
    &SETS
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
