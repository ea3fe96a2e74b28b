//! The `exchanges`, `peers` and `kem` vectors, singly and in batches, on every backend.

use edwards_isogeny::kem::{self, Ciphertext, DecapsulationKey, EncapsulationKey};
use edwards_isogeny::sidh::{
    Degree, Five, ParameterSet, PublicKey, SecretKey, SharedSecret, Three, batch, measure,
};
use edwards_isogeny::{Backend, Error};
use serde_json::Value;

use crate::support::{backends, backends_and_model, bytes, cases, model, vectors};

const BATCH_SIZES: [usize; 8] = [1, 3, 4, 5, 7, 8, 9, 17];

fn is_small<P: ParameterSet>() -> bool {
    size_of::<P::PublicKeyBytes>() < 100
}

/// The model takes too long for every vector of a large prime.
fn backends_for<P: ParameterSet>() -> Vec<Backend> {
    if is_small::<P>() { backends_and_model() } else { backends() }
}

/// The batch sizes worth their time: only `ifma` does not run a batch item by item. CI asks for all
/// sizes on `avx2` too.
fn batch_sizes<P: ParameterSet>(backend: Backend) -> &'static [usize] {
    match backend.name() {
        "avx2" if std::env::var_os("ALL_BATCH_SIZES").is_some() => &BATCH_SIZES,
        "ifma" | "model" => &[1, 7, 8, 9, 17],
        _ if is_small::<P>() => &BATCH_SIZES,
        _ => &[2],
    }
}

struct Exchange<P: ParameterSet, D: Degree> {
    secret: SecretKey<P, D>,
    public: Vec<u8>,
    peer: PublicKey<P, D::Peer>,
    shared: Vec<u8>,
}

fn exchanges<P: ParameterSet, D: Degree>() -> Vec<Exchange<P, D>> {
    let (own, other) = (D::VALUE, D::Peer::VALUE);
    let exchange = |case: &Value| Exchange {
        secret: SecretKey::from_bytes(&bytes(case, &format!("secret{own}"))).unwrap(),
        public: bytes(case, &format!("public{own}")),
        peer: PublicKey::from_bytes(&bytes(case, &format!("public{other}"))).unwrap(),
        shared: bytes(case, "shared"),
    };
    cases(&vectors(P::NAME), "exchanges").iter().map(exchange).collect()
}

fn exchanges_hold<P: ParameterSet, D: Degree>(backends: &[Backend]) {
    let exchanges = exchanges::<P, D>();
    for &backend in backends {
        for case in &exchanges {
            assert_eq!(case.secret.public_key_on(backend).as_ref(), case.public, "{backend}");
            assert_eq!(
                case.secret.agree_on(&case.peer, backend).as_ref(),
                case.shared,
                "{backend}"
            );
        }
        for &size in batch_sizes::<P>(backend) {
            let items = || exchanges.iter().cycle().skip(size).take(size);
            let keys = batch::public_keys(items().map(|case| &case.secret), backend);
            assert!(
                keys.map(|key| key.as_ref().to_vec()).eq(items().map(|case| case.public.clone()))
            );
            let shared = batch::agree(items().map(|case| (&case.secret, &case.peer)), backend);
            assert!(
                shared.map(|j| j.as_ref().to_vec()).eq(items().map(|case| case.shared.clone()))
            );
        }
    }
}

fn paper_formulas_hold<P: ParameterSet, D: Degree>() {
    for (case, backend) in exchanges::<P, D>().iter().zip(backends().into_iter().rev().cycle()) {
        assert_eq!(measure::paper_public_key(&case.secret, backend).as_ref(), case.public);
        assert_eq!(measure::paper_agree(&case.secret, &case.peer, backend).as_ref(), case.shared);
    }
}

fn assert_verdict<P: ParameterSet>(
    case: &Value,
    result: Result<SharedSecret<P>, Error>,
    backend: Backend,
) {
    let verdict = match result {
        Ok(shared) => {
            assert_eq!(shared.as_ref(), bytes(case, "shared"), "{} on {backend}", case["change"]);
            "ok"
        }
        Err(Error::Length { .. }) => "length",
        Err(Error::Range) => "range",
        Err(Error::Curve) => "curve",
        Err(Error::Order) => "order",
        Err(Error::Dependent) => "dependent",
        Err(other) => panic!("{other}"),
    };
    assert_eq!(verdict, case["verdict"], "{} on {backend}", case["change"]);
}

fn peers_hold<P: ParameterSet, D: Degree>(backends: &[Backend]) {
    let vectors = vectors(P::NAME);
    let peers: Vec<(&Value, SecretKey<P, D>, Vec<u8>)> = cases(&vectors, "peers")
        .iter()
        .filter(|case| case["degree"] == D::VALUE)
        .map(|case| {
            (case, SecretKey::from_bytes(&bytes(case, "secret")).unwrap(), bytes(case, "peer"))
        })
        .collect();
    assert_eq!(peers.len(), 20);
    for &backend in backends {
        for (case, secret, peer) in &peers {
            let key = PublicKey::from_bytes_on(peer, backend);
            if let Err(error) = key {
                assert!(error.to_string().starts_with(case["verdict"].as_str().unwrap()));
            }
            assert_verdict(case, key.map(|key| secret.agree_on(&key, backend)), backend);
        }
        for &size in batch_sizes::<P>(backend) {
            // A step of 7 visits all 20, and puts good and bad keys side by side.
            let count = if size == 2 { size } else { peers.len().next_multiple_of(size) };
            let order: Vec<_> = peers.iter().cycle().skip(17).step_by(7).take(count).collect();
            for items in order.chunks(size) {
                let inputs = items.iter().map(|(_, secret, peer)| (secret, &peer[..]));
                let results: Vec<_> = batch::check_and_agree(inputs, backend).collect();
                assert_eq!(results.len(), size);
                items
                    .iter()
                    .zip(results)
                    .for_each(|(item, result)| assert_verdict(item.0, result, backend));
            }
        }
    }
}

fn kem_holds<P: ParameterSet>(backends: &[Backend]) {
    let vectors = vectors(P::NAME);
    let honest = cases(&vectors, "kem");
    let block = |case: &Value, key: &str| <[u8; 32]>::try_from(bytes(case, key)).unwrap();
    let seeds: Vec<_> = honest.iter().map(|case| block(case, "seed")).collect();
    let messages: Vec<_> = honest.iter().map(|case| block(case, "message")).collect();
    let assert_sealed = |index: usize, (ciphertext, key): (Ciphertext<P>, kem::SharedKey)| {
        assert_eq!(ciphertext.as_ref(), bytes(&honest[index], "ciphertext"));
        assert_eq!(key.as_ref(), bytes(&honest[index], "key"));
    };
    for &backend in backends {
        let keys: Vec<_> =
            seeds.iter().map(|seed| DecapsulationKey::<P>::from_seed_on(seed, backend)).collect();
        let mut openings = Vec::new();
        for (index, (case, key)) in honest.iter().zip(&keys).enumerate() {
            let public = EncapsulationKey::from_bytes_on(&bytes(case, "ek"), backend).unwrap();
            assert_eq!(key.encapsulation_key(), &public);
            assert_sealed(index, kem::hazmat::encapsulate(&public, &messages[index], backend));
            for opening in [case].into_iter().chain(cases(case, "altered")) {
                let ciphertext = Ciphertext::from_bytes(&bytes(opening, "ciphertext")).unwrap();
                assert_eq!(
                    key.decapsulate_on(&ciphertext, backend).as_ref(),
                    bytes(opening, "key")
                );
                openings.push((key, ciphertext, block(opening, "key")));
            }
        }
        for &size in batch_sizes::<P>(backend) {
            let indices = || (0..honest.len()).cycle().take(size);
            let generated =
                kem::batch::from_seeds::<P>(indices().map(|index| &seeds[index]), backend);
            let publics = generated.map(|key| key.encapsulation_key().as_ref().to_vec());
            assert!(publics.eq(indices().map(|index| bytes(&honest[index], "ek"))));

            let encodings: Vec<_> = indices().map(|index| bytes(&honest[index], "ek")).collect();
            let given = [&[][..]].into_iter().chain(encodings.iter().map(Vec::as_slice));
            let mut parsed = kem::batch::parse_encapsulation_keys::<P>(given, backend);
            assert!(matches!(parsed.next(), Some(Err(Error::Length { found: 0, .. }))));
            assert!(parsed.map(|key| key.unwrap().as_ref().to_vec()).eq(encodings.clone()));

            let inputs = indices().map(|index| (keys[index].encapsulation_key(), &messages[index]));
            let sealed: Vec<_> = kem::hazmat::encapsulate_batch(inputs, backend).collect();
            assert_eq!(sealed.len(), size);
            indices().zip(sealed).for_each(|(index, result)| assert_sealed(index, result));

            let items = || openings.iter().cycle().take(size);
            let opened = kem::batch::decapsulate(items().map(|item| (item.0, &item.1)), backend);
            assert!(opened.map(|key| *key.as_bytes()).eq(items().map(|item| item.2)));
        }
    }
}

/// Radix g, in both arrangements, on a CPU of any kind.
#[test]
fn p763_holds_on_the_model() {
    let cases = exchanges::<edwards_isogeny::p763::P763, Five>();
    for backend in model() {
        assert_eq!(cases[0].secret.agree_on(&cases[0].peer, backend).as_ref(), cases[0].shared);
        let items = || cases.iter().cycle().take(8);
        let keys = batch::public_keys(items().map(|case| &case.secret), backend);
        assert!(keys.map(|key| key.as_ref().to_vec()).eq(items().map(|case| case.public.clone())));
    }
}

macro_rules! vector_tests {
    ($name:ident, $marker:ident, $limbs:literal) => {
        mod $name {
            use super::*;
            type P = edwards_isogeny::$name::$marker;

            #[test]
            fn exchanges() {
                exchanges_hold::<P, Three>(&backends_for::<P>());
                exchanges_hold::<P, Five>(&backends_for::<P>());
            }

            #[test]
            fn exchanges_on_the_papers_formulas() {
                paper_formulas_hold::<P, Three>();
                paper_formulas_hold::<P, Five>();
            }

            #[test]
            fn peers() {
                peers_hold::<P, Three>(&backends_for::<P>());
                peers_hold::<P, Five>(&backends_for::<P>());
            }

            #[test]
            fn kem() {
                kem_holds::<P>(&backends_for::<P>());
            }
        }
    };
}

for_each_set!(vector_tests);
