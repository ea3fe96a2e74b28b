//! Both sides of the exchange, timed on the paper's formulas and on the fast ones.

use std::hint::black_box;
use std::time::Duration;

use chacha20::ChaCha8Rng;
use criterion::Criterion;
use edwards_isogeny::Backend;
use edwards_isogeny::field::Counts;
use edwards_isogeny::rand_core::SeedableRng;
use edwards_isogeny::sidh::{Degree, Five, ParameterSet, SecretKey, Three, measure};

use crate::yardstick::{Repeat, Yardstick};

pub const OPERATIONS: [&str; 2] = ["Public", "Agree"];

/// `Public` or `Agree` on one side.
#[derive(Clone, Copy)]
pub struct Timing {
    /// The operations of the fast formulas, as [`in_fp2`] counts them.
    pub counts: Counts,
    /// The paper's formulas, and the fast ones.
    pub microseconds: [f64; 2],
}

pub struct Side {
    pub degree: u32,
    /// log₂ ℓ^e.
    pub bits: f64,
    /// In the order of [`OPERATIONS`].
    pub timings: [Timing; 2],
}

pub struct Exchange {
    pub set: &'static str,
    pub sides: [Side; 2],
}

/// The paper's formulas run on no vector backend, so neither may the fast ones here.
pub fn scalar_backend() -> Backend {
    "adx".parse().unwrap_or(Backend::PORTABLE)
}

impl Exchange {
    /// None if criterion skipped an operation.
    pub fn measure<P: ParameterSet>(
        criterion: &mut Criterion,
        [_, three, five]: [u32; 3],
        multiply: Repeat,
    ) -> Option<Self> {
        let mut yardstick = Yardstick::new(criterion, &format!("{} exchange", P::NAME), multiply);
        yardstick.set_measurement_time(Duration::from_secs(1));
        let sides =
            [side::<P, Three>(&mut yardstick, three), side::<P, Five>(&mut yardstick, five)];
        let (m, [three, five]) = (yardstick.finish()?, sides);
        let mut sides = [three?, five?];
        for timing in sides.iter_mut().flat_map(|side| &mut side.timings) {
            timing.microseconds = timing.microseconds.map(|in_m| in_m * m / 1e3);
        }
        Some(Self { set: P::NAME, sides })
    }
}

/// With its times still in M.
fn side<P: ParameterSet, D: Degree>(yardstick: &mut Yardstick, exponent: u32) -> Option<Side> {
    let (backend, mut rng) = (scalar_backend(), ChaCha8Rng::seed_from_u64(0));
    let Ok(secret) = SecretKey::<P, D>::try_random(&mut rng);
    let Ok(peer) = SecretKey::<P, D::Peer>::try_random(&mut rng).map(|peer| peer.public_key());
    assert_eq!(measure::paper_public_key(&secret, backend), secret.public_key_on(backend));
    assert_eq!(measure::paper_agree(&secret, &peer, backend), secret.agree_on(&peer, backend));

    let mut time = |name: &str, operation: &dyn Fn()| {
        yardstick
            .measure(&format!("{name} {}", D::VALUE), &|count| (0..count).for_each(|_| operation()))
    };
    let times = [
        time("paper Public", &|| _ = black_box(measure::paper_public_key(&secret, backend))),
        time("fast Public", &|| _ = black_box(secret.public_key_on(backend))),
        time("paper Agree", &|| _ = black_box(measure::paper_agree(&secret, &peer, backend))),
        time("fast Agree", &|| _ = black_box(secret.agree_on(&peer, backend))),
    ];
    let timings = [
        Timing {
            microseconds: [times[0]?, times[1]?],
            counts: in_fp2(measure::count_public_key(&secret)),
        },
        Timing {
            microseconds: [times[2]?, times[3]?],
            counts: in_fp2(measure::count_agree(&secret, &peer)),
        },
    ];
    Some(Side { degree: D::VALUE, bits: f64::from(exponent) * f64::from(D::VALUE).log2(), timings })
}

/// A cost as one count in Fp2, where a multiplication takes three in Fp.
fn in_fp2(measure::Cost { mut fp2, fp, .. }: measure::Cost) -> Counts {
    fp2.multiplications += (fp.multiplications + fp.squarings).div_ceil(3);
    fp2
}
