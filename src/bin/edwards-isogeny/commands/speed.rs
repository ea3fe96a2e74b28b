//! `speed`: median times on one thread.
//!
//! A round runs every operation once, on fresh secrets, so that a drift in the machine's speed
//! reaches all of them alike.

use std::hint::black_box;
use std::num::NonZeroU32;
use std::time::{Duration, Instant};

use edwards_isogeny::Backend;
use edwards_isogeny::backend::Portable;
use edwards_isogeny::field::{Arithmetic, Fp, Fp2, Prime};
use edwards_isogeny::kem::{Ciphertext, DecapsulationKey, batch};
use edwards_isogeny::sidh::OpenSet;
use getrandom::SysRng;
use serde_json::{Map, json};

use crate::csidh::{Csidh, Kind};
use crate::failure::Failure;
use crate::output;
use crate::protocols::Formulas::Fast;
use crate::protocols::{Degree, Protocols, random_block};
use crate::sets::Named;

/// Unless they are counted out, rounds go on for this long, within the two limits on their number.
const DURATION: Duration = Duration::from_secs(3);
const MIN_ROUNDS: u32 = 5;
const MAX_ROUNDS: u32 = 200;
/// A batch that fills the vector lanes.
const BATCH: usize = 8;
/// Enough field operations in a row to hide the cost of reading the clock.
const CHAIN: usize = 2000;

type Round = fn(Backend, &mut Samples) -> Result<(), Failure>;

pub fn speed(
    set: Named,
    backend: Backend,
    json: bool,
    wanted: Option<NonZeroU32>,
) -> Result<(), Failure> {
    let (least, most) = wanted.map_or((MIN_ROUNDS, MAX_ROUNDS), |count| (count.get(), count.get()));
    let round = round_of(set)?;
    let progress = output::progress(100);
    // One round to warm the caches, which does not count.
    round(backend, &mut Samples::default())?;

    let (start, mut samples, mut rounds) = (Instant::now(), Samples::default(), 0);
    while rounds < least || (rounds < most && start.elapsed() < DURATION) {
        round(backend, &mut samples)?;
        rounds += 1;
        let share = |count: u32| f64::from(rounds) / f64::from(count);
        let done = start.elapsed().div_duration_f64(DURATION).clamp(share(most), share(least));
        progress.set_position((100.0 * done) as u64);
    }
    drop(progress);

    let medians = samples.medians();
    output::print(if json {
        let ns: Map<_, _> =
            medians.map(|(name, ns)| (name.into(), json!((ns * 10.0).round() / 10.0))).collect();
        format!("{:#}\n", json!({"params": set.name(), "backend": backend.name(), "ns": ns}))
    } else {
        let rows = medians.map(|(name, ns)| [name.into(), output::nanoseconds(ns)]);
        let table = output::table(1, ["operation", "median"], rows);
        format!("params   {}\nbackend  {backend}\nrounds   {rounds}\n\n{table}", set.name())
    })
}

/// The nanoseconds of each run, under the names in the order of their first run.
#[derive(Default)]
struct Samples(Vec<(&'static str, Vec<f64>)>);

impl Samples {
    /// Runs an operation on `items` items, and records the time for one.
    fn time<T>(&mut self, name: &'static str, items: usize, operation: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = black_box(operation());
        self.record_since(start, name, items);
        result
    }

    #[inline(never)]
    fn record_since(&mut self, start: Instant, name: &'static str, items: usize) {
        self.record(name, start.elapsed().as_secs_f64() * 1e9 / items as f64);
    }

    fn record(&mut self, name: &'static str, ns: f64) {
        match self.0.iter_mut().find(|(known, _)| *known == name) {
            Some((_, runs)) => runs.push(ns),
            None => self.0.push((name, vec![ns])),
        }
    }

    fn medians(self) -> impl Iterator<Item = (&'static str, f64)> {
        self.0.into_iter().map(|(name, mut runs)| {
            runs.sort_by(f64::total_cmp);
            (name, runs[(runs.len() - 1) / 2].midpoint(runs[runs.len() / 2]))
        })
    }
}

fn round_of(set: Named) -> Result<Round, Failure> {
    macro_rules! try_set {
        ($module:ident, $marker:ident, $n:literal) => {
            if matches!(set, Named::Prime(set) if set.name == stringify!($module)) {
                return Ok(round::<edwards_isogeny::$module::$marker, $n>);
            }
        };
    }
    macro_rules! try_csidh_set {
        ($module:ident, $marker:ident, $n:literal) => {
            if matches!(set, Named::Csidh(set) if set.name() == stringify!($module)) {
                return Ok(csidh_round::<edwards_isogeny::csidh::$module::$marker, $n>);
            }
        };
    }
    for_each_set!(try_set);
    for_each_csidh_set!(try_csidh_set);
    Err(set.for_sidh()?.lacks_protocols())
}

fn round<P: OpenSet + Prime<N>, const N: usize>(
    backend: Backend,
    samples: &mut Samples,
) -> Result<(), Failure> {
    let (x, y) = (Fp::<P, N>::try_random(&mut SysRng)?, Fp2::<P, N>::try_random(&mut SysRng)?);
    if backend == Backend::PORTABLE {
        field(x.with_backend::<Portable>(), y.with_backend::<Portable>(), samples);
    } else {
        field(x, y, samples);
    }
    sidh(&P::default(), backend, samples)?;
    kem::<P>(backend, samples)?;
    kem_batch::<P>(backend, samples)
}

/// Each step waits for the one before.
fn chain<F: Copy>(start: F, step: impl Fn(&F) -> F) -> F {
    (0..CHAIN).fold(black_box(start), |value, _| step(&value))
}

fn field(in_fp: impl Arithmetic, in_fp2: impl Arithmetic, samples: &mut Samples) {
    samples.time("fp_mul", CHAIN, || chain(in_fp, |value| value.times(&in_fp)));
    samples.time("fp2_mul", CHAIN, || chain(in_fp2, |value| value.times(&in_fp2)));
    samples.time("fp2_sqr", CHAIN, || chain(in_fp2, Arithmetic::square));
}

/// An agreement starts from the peer's bytes, checks included.
fn sidh(protocols: &dyn Protocols, backend: Backend, samples: &mut Samples) -> Result<(), Failure> {
    let [three, five] = Degree::BOTH.map(|degree| protocols.side(degree));
    let (secret3, secret5) = (three.random_secret()?, five.random_secret()?);
    let mut run = || {
        let public3 =
            samples.time("sidh3_public", 1, || three.public_key(&secret3, Fast, backend))?;
        let public5 =
            samples.time("sidh5_public", 1, || five.public_key(&secret5, Fast, backend))?;
        samples.time("sidh3_agree", 1, || three.agree(&secret3, &public5, Fast, backend))?;
        samples.time("sidh5_agree", 1, || five.agree(&secret5, &public3, Fast, backend))
    };
    run().map(drop).map_err(Failure::new)
}

fn kem<P: OpenSet>(backend: Backend, samples: &mut Samples) -> Result<(), Failure> {
    let key = samples.time("kem_keygen", 1, || {
        random_block().map(|seed| DecapsulationKey::<P>::from_seed_on(&seed, backend))
    })?;
    let (ciphertext, sent) = samples
        .time("kem_encaps", 1, || key.encapsulation_key().encapsulate_on(&mut SysRng, backend))?;
    let received = samples.time("kem_decaps", 1, || {
        Ciphertext::from_bytes(ciphertext.as_ref())
            .map(|parsed| key.decapsulate_on(&parsed, backend))
    });
    confirm(received == Ok(sent))
}

fn kem_batch<P: OpenSet>(backend: Backend, samples: &mut Samples) -> Result<(), Failure> {
    let keys: Vec<DecapsulationKey<P>> = samples.time("kem_keygen_batch", BATCH, || {
        batch::generate(BATCH, &mut SysRng, backend).collect::<Result<_, _>>()
    })?;
    let (ciphertexts, sent): (Vec<_>, Vec<_>) = samples.time("kem_encaps_batch", BATCH, || {
        let recipients = keys.iter().map(DecapsulationKey::encapsulation_key);
        batch::encapsulate(recipients, &mut SysRng, backend).collect::<Result<_, _>>()
    })?;
    let received: Vec<_> = samples.time("kem_decaps_batch", BATCH, || {
        let parsed: Vec<_> =
            ciphertexts.iter().flat_map(|bytes| Ciphertext::from_bytes(bytes.as_ref())).collect();
        batch::decapsulate(keys.iter().zip(&parsed), backend).collect()
    });
    confirm(received == sent)
}

fn csidh_round<P: Csidh + Prime<N>, const N: usize>(
    backend: Backend,
    samples: &mut Samples,
) -> Result<(), Failure> {
    fn field(x: impl Arithmetic, samples: &mut Samples) {
        samples.time("fp_mul", CHAIN, || chain(x, |value| value.times(&x)));
        samples.time("fp_sqr", CHAIN, || chain(x, Arithmetic::square));
    }
    let x = Fp::<P, N>::try_random(&mut SysRng)?;
    if backend == Backend::PORTABLE {
        field(x.with_backend::<Portable>(), samples);
    } else {
        field(x, samples);
    }
    csidh(&P::default(), backend, samples)
}

fn csidh(set: &dyn Csidh, backend: Backend, samples: &mut Samples) -> Result<(), Failure> {
    let (own, other) = (set.random_secret()?, set.random_secret()?);
    let mut run = || {
        let peer = samples.time("csidh_public", 1, || set.public_key(&other, backend))?;
        samples.time("csidh_validate", 1, || set.check(Kind::Public, &peer, backend))?;
        samples.time("csidh_agree", 1, || set.agree(&own, &peer, backend))
    };
    run().map(drop).map_err(Failure::new)
}

/// The time of a wrong answer is not worth printing.
fn confirm(keys_agree: bool) -> Result<(), Failure> {
    keys_agree
        .then_some(())
        .ok_or_else(|| Failure::new("decapsulation gave another key, which is a bug"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_median_ignores_outliers() {
        let mut samples = Samples::default();
        [900.0, 1.0, 2.0].into_iter().for_each(|ns| samples.record("odd", ns));
        [4.0, 900.0, 1.0, 2.0].into_iter().for_each(|ns| samples.record("even", ns));
        assert!(samples.medians().eq([("odd", 2.0), ("even", 3.0)]));
    }
}
