//! What `build.rs` derives, against the vectors and the stated limits.

use std::vec::Vec;

use super::group::{self, Runner};
use super::{Five, Job, Plan, SecretKey, Torsion, dispatch};
use crate::Backend;
use crate::field::{Fp, Prime};
use crate::p104::P104;

fn vectors(name: &str) -> serde_json::Value {
    let path = std::format!("{}/tests/vectors/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn derived_constants_hold<P: Prime<N>, const N: usize>(torsion: &[Torsion<N>; 2]) {
    let vectors = vectors(P::NAME);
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

/// A prime too large for tables takes the ladder. No test prime is, so one goes without its own.
#[test]
fn public_holds_without_a_table() {
    #[derive(Clone, Copy)]
    struct Untabled(Backend);

    impl Runner<P104> for Untabled {
        fn run(self, job: Job<'_, '_>) {
            let torsion = crate::p104::TORSION.each_ref().map(|side| Torsion {
                comb: None,
                plans: side.plans.each_ref().map(|plan| Plan { public: plan.agree, ..*plan }),
                ..*side
            });
            dispatch::fast::<P104, 2, 3>(&torsion, job, self.0);
        }
    }

    for case in vectors("p104")["exchanges"].as_array().unwrap() {
        let bytes = hex::decode(case["secret5"].as_str().unwrap()).unwrap();
        let secret = SecretKey::<P104, Five>::from_bytes(&bytes).unwrap();
        for backend in Backend::available() {
            let [single] = group::public_keys(Untabled(backend), [Some(&secret)]);
            let [.., last] = group::public_keys(Untabled(backend), [Some(&secret); 8]);
            assert_eq!(single, last);
            assert_eq!(hex::encode(single.unwrap()), case["public5"]);
        }
    }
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
