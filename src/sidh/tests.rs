//! What `build.rs` derives, against the vectors and the stated limits.

use std::vec::Vec;

use super::Torsion;
use crate::field::{Fp, Prime};

fn derived_constants_hold<P: Prime<N>, const N: usize>(torsion: &[Torsion<N>; 2]) {
    let path = std::format!("{}/tests/vectors/{}.json", env!("CARGO_MANIFEST_DIR"), P::NAME);
    let vectors: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let mut table_bytes = 0;
    for (side, key) in torsion.iter().zip(["basis3", "basis5"]) {
        let parts =
            side.basis.as_flattened().iter().map(|&limbs| Fp::<P, N>::from_montgomery(limbs));
        let encoded: Vec<u8> = parts.flat_map(|part| part.to_bytes().as_ref().to_vec()).collect();
        assert_eq!(hex::encode(encoded), vectors[key]);

        table_bytes += side.comb.as_ref().map_or(0, |comb| comb.rows.len());
        for plan in &side.plans {
            table_bytes +=
                size_of_val(plan.anchors) + size_of_val(plan.public) + size_of_val(plan.agree);
        }
    }
    assert!(table_bytes <= 512 << 10, "{table_bytes} bytes of tables");
}

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

macro_rules! test_set {
    ($name:ident, $marker:ident, $limbs:literal) => {
        #[test]
        fn $name() {
            derived_constants_hold::<crate::$name::$marker, $limbs>(&crate::$name::TORSION);
        }
    };
}

for_each_set!(test_set);
