//! What `build.rs` derives, against the vectors and the stated limits.

use std::boxed::Box;
use std::vec::Vec;

use super::constants::{HasTorsion, Plan, Torsion};
use super::jobs::{self, Runner};
use super::protocol::{Job, Side};
use super::{Five, SecretKey};
use crate::_engine::arrangement::{Arranged, Arrangement, OverFp2};
use crate::Backend;
use crate::field::Fp;
use crate::isogeny::chain::Step;
use crate::p104::P104;

fn vectors(name: &str) -> serde_json::Value {
    let path = std::format!("{}/tests/vectors/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn derived_constants_hold<P: HasTorsion<N>, const N: usize>() {
    let vectors = vectors(P::NAME);
    let mut table_bytes = 0;
    for (side, key) in [P::THREE, P::FIVE].iter().zip(["basis3", "basis5"]) {
        let parts =
            side.basis.as_flattened().iter().map(|&limbs| Fp::<P, N>::from_montgomery(limbs));
        let encoded: Vec<u8> = parts.flat_map(|part| part.to_bytes().as_ref().to_vec()).collect();
        assert_eq!(hex::encode(encoded), vectors[key]);

        table_bytes += side.comb.as_ref().map_or(0, |comb| comb.rows.len());
        for plan in side.plans {
            table_bytes +=
                size_of_val(plan.anchors) + size_of_val(plan.public) + size_of_val(plan.agree);
        }
    }
    assert!(table_bytes <= 512 << 10, "{table_bytes} bytes of tables");
}

/// A prime too large for tables takes the ladder. No test prime is, so one goes without its own.
#[test]
fn public_holds_without_a_table() {
    struct WithoutTable<'items, 'bytes>(Job<'items, 'bytes>);

    impl Arranged<P104, 2> for WithoutTable<'_, '_> {
        fn count(&self) -> usize {
            self.0.items.len()
        }

        fn run<A: Arrangement<P104, 2>>(self, arrangement: A) {
            let plans = P104::FIVE.plans.iter().map(|plan| Plan { public: plan.agree, ..*plan });
            let own =
                Torsion { comb: None, plans: plans.collect::<Vec<_>>().leak(), ..*P104::FIVE };
            let (own, other) = (Box::leak(Box::new(own)), P104::THREE);
            Side { arrangement, formulas: A::Five::FORMULAS, own, other }.run(self.0);
        }
    }

    struct Untabled(Backend);

    impl Runner<P104> for Untabled {
        fn run(&self, job: Job<'_, '_>) {
            crate::_engine::run::<P104, _>(self.0, OverFp2::new(WithoutTable(job)));
        }
    }

    for case in vectors("p104")["exchanges"].as_array().unwrap() {
        let bytes = hex::decode(case["secret5"].as_str().unwrap()).unwrap();
        let secret = SecretKey::<P104, Five>::from_bytes(&bytes).unwrap();
        for backend in Backend::available() {
            let [single] = jobs::public_keys(&Untabled(backend), [Some(&secret)]);
            let [.., last] = jobs::public_keys(&Untabled(backend), [Some(&secret); 8]);
            assert_eq!(single, last);
            assert_eq!(hex::encode(single.unwrap()), case["public5"]);
        }
    }
}

macro_rules! test_set {
    ($name:ident, $marker:ident, $limbs:literal) => {
        #[test]
        fn $name() {
            derived_constants_hold::<crate::$name::$marker, $limbs>();
        }
    };
}

for_each_set!(test_set);
