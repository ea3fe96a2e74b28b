//! Parameter files in each accepted shape.

use num_bigint::BigUint;

use super::path;
use crate::parameter_file::Parameters;

#[test]
fn every_shape_gives_its_prime() {
    const P763: [u32; 3] = [2, 238, 165];
    for (name, exponents, states_them) in [
        ("p756", [2, 247, 156], true),
        ("p763", P763, true),
        ("p778", [2, 243, 168], true),
        ("exponents", P763, true),
        ("wrapped", P763, true),
        ("pasted", P763, true),
        ("utf16le", P763, true),
        ("utf16be", P763, true),
        ("decimal", P763, false),
        ("hex", P763, false),
        ("field_only", [372, 239, 0], true),
    ] {
        let [two, three, five] = exponents;
        let prime =
            ((BigUint::from(3u32).pow(three) * BigUint::from(5u32).pow(five)) << two) - 1u32;
        let read = Parameters::read(&path(&format!("params/{name}.toml"))).unwrap();
        assert_eq!((read.name.as_str(), read.prime), (name, prime));
        assert_eq!(read.exponents, states_them.then_some(exponents), "{name}");
    }
}
