//! Whole operations on every backend, singly and in batches, against one portable call at a time.

use edwards_isogeny::{Backend, Error};

use super::bytes::fuzz;
use super::targets::routes::{Bytes, Route};
use super::targets::script::{Failure, Script};
use super::targets::set::Set;
use super::targets::{Input, decapsulation, specification};

macro_rules! tests {
    ($name:ident, $marker:ident, $n:literal) => {
        mod $name {
            tests!($name: sidh kem decapsulation);
        }
    };
    ($name:ident: $($test:ident)+) => {$(
        #[test]
        fn $test() {
            super::$test(super::Set::named(stringify!($name)));
        }
    )+};
}

for_each_set!(tests);

/// Checks a property of a batch's size and more bytes. A small prime gets many batches, of up to
/// three groups of eight. A large one gets one, which spills into a second group.
fn batches(set: &Set, name: &str, property: &dyn Fn(usize, &mut Input<'_>)) {
    fuzz(&format!("{name}-{}", set.name), if set.is_small() { 60 } else { 1 }, &[], &|data| {
        let mut input = Input(data);
        let size = if set.is_small() { input.below(25) } else { 9 };
        property(size, &mut input);
        "ok"
    });
}

/// Every route but the one that the others are compared with, and how many items it takes.
fn routes(set: &Set, size: usize) -> impl Iterator<Item = (Route, usize)> {
    let others = Route::all().filter(|route| *route != Route::PLAIN);
    others.map(move |route| {
        // A large prime spends its time on the batches that have code of their own.
        let is_whole = set.is_small() || route.batch && route.backend == Backend::fastest();
        (route, if is_whole { size } else { 2 })
    })
}

fn sidh(set: &Set) {
    batches(set, "sidh", &|size, input| {
        for degree in [3, 5] {
            let side = set.side(degree);
            let secrets: Vec<Bytes> = (0..size).map(|_| set.secret(degree, input)).collect();
            let peers: Vec<Bytes> = (0..size).map(|_| set.peer(degree, input)).collect();
            let keys = side.public_keys(&secrets, Route::PLAIN);
            let shared = side.agree(&secrets, &peers, Route::PLAIN);
            let parsed: Vec<Result<Bytes, Error>> = (shared.iter().zip(&peers))
                .map(|(shared, peer)| shared.clone().map(|_| peer.clone()))
                .collect();

            for (route, size) in routes(set, size) {
                let (secrets, peers) = (&secrets[..size], &peers[..size]);
                assert_eq!(side.public_keys(secrets, route), keys[..size], "{route:?}");
                assert_eq!(side.parse_peers(peers, route), parsed[..size], "{route:?}");
                assert_eq!(side.agree(secrets, peers, route), shared[..size], "{route:?}");
            }

            let coins = input.bytes(set.secret_length(degree));
            let random = |bytes, failures| side.random_secret(&mut Script { bytes, failures });
            assert_eq!(random(&coins, 0), Ok(set.masked(degree, coins.clone())));
            assert_eq!(random(&coins, 1), Err(Failure));
            assert_eq!(random(&coins[1..], 0), Err(Failure));
        }
    });
}

/// A failure of the generator costs the item that met it, and no other.
fn kem(set: &Set) {
    batches(set, "kem", &|size, input| {
        // One item in four fails, and then those for which the stream is too short.
        let failures = (input.word() & input.word()) as u32;
        let blocks: Vec<Bytes> = (0..size.max(2) - 2).map(|_| block(input)).collect();
        let stream = blocks.concat();
        let mut blocks = blocks.iter();
        let mut draw = |item: usize| match failures >> item & 1 {
            0 => blocks.next().ok_or(Failure),
            _ => Err(Failure),
        };
        let draws: Vec<Result<&Bytes, Failure>> = (0..size).map(&mut draw).collect();

        let recipients: Vec<Bytes> = (0..size).map(|_| set.honest_peer(3, input)).collect();
        let pairs: Vec<_> = (draws.iter())
            .map(|seed| seed.map(|seed| [seed.clone(), specification::key_gen(set, seed)]))
            .collect();
        let sent: Vec<_> = (draws.iter().zip(&recipients))
            .map(|(message, ek)| message.map(|m| specification::encaps(set, ek, m).unwrap()))
            .collect();

        let plain = (Route::PLAIN, if set.is_small() { size } else { 1 });
        for (route, size) in routes(set, size).chain([plain]) {
            let script = || Script { bytes: &stream, failures };
            assert_eq!(set.kem.generate(size, &mut script(), route), pairs[..size], "{route:?}");
            let found = set.kem.encapsulate(&recipients[..size], &mut script(), route);
            assert_eq!(found, sent[..size], "{route:?}");
        }
    });
}

/// 32 bytes for the price of two, so that a case's bytes last for a whole batch.
fn block(input: &mut Input<'_>) -> Bytes {
    specification::hash(32, &[&input.array::<2>()])
}

fn decapsulation(set: &Set) {
    let (cases, most) = if set.is_small() { (80, 20) } else { (1, 4) };
    let outcomes: &[&str] = if set.is_small() { &["accepted", "refused", "rejected"] } else { &[] };
    let run = |data: &[u8]| decapsulation::batch(set, most, data);
    fuzz(&format!("decapsulation-{}", set.name), cases, outcomes, &run);
}
