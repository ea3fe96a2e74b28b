//! Picks the engine and the formulas for a job, once.

use super::engine::{Engine, Serial};
use super::protocol::Side;
use super::{Job, Torsion};
use crate::backend::{Backend, Kind, LimbBackend, Native, Portable, Prime};
use crate::field::{Counted, Counter, Fp, Fp2};
use crate::isogeny::chain::Step;
use crate::isogeny::paper::PaperStep;
use crate::isogeny::{Isogeny3, Isogeny5};
#[cfg(x86_backends)]
use {
    super::engine::Paired,
    crate::backend::ifma::{Ifma, Vectorised},
    crate::field::lanes::{Fp2Lanes, FpLanes},
    crate::isogeny::paired::PairedStep,
};

/// Runs a job with the steps `Three` and `Five`.
fn run<P: Prime<N>, const N: usize, B: LimbBackend, E: Engine<P, N, B>, Three, Five>(
    engine: E,
    torsion: &[Torsion<N>; 2],
    job: Job<'_, '_>,
) where
    Three: Step<Curve = E::Curve, Point = E::Point>,
    Five: Step<Curve = E::Curve, Point = E::Point>,
{
    match torsion[job.side].degree {
        3 => Side::<P, N, B, E, Three>::run(engine, torsion, job),
        _ => Side::<P, N, B, E, Five>::run(engine, torsion, job),
    }
}

fn scalar<P, const N: usize, B>() -> Serial<Fp2<P, N, B>, Fp<P, N, B>, ()> {
    Serial::new([(); 2])
}

#[cfg(x86_backends)]
pub(crate) fn fast<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize>(
    torsion: &[Torsion<N>; 2],
    job: Job<'_, '_>,
    backend: Backend,
) {
    match (backend.kind(), Ifma::detect()) {
        (Kind::Ifma, Some(cpu)) => in_lanes::<P, N, D>(cpu, torsion, job),
        #[cfg(feature = "unstable-testing")]
        (Kind::Model, _) => {
            crate::backend::ifma::model::with(|cpu| in_lanes::<P, N, D>(cpu, torsion, job))
        }
        _ => on_scalars::<P, N>(torsion, job, backend),
    }
}

#[cfg(not(x86_backends))]
pub(crate) fn fast<P: Prime<N>, const N: usize, const D: usize>(
    torsion: &[Torsion<N>; 2],
    job: Job<'_, '_>,
    backend: Backend,
) {
    on_scalars::<P, N>(torsion, job, backend);
}

#[cfg(x86_backends)]
#[inline(never)]
fn in_lanes<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize>(
    cpu: Ifma,
    torsion: &[Torsion<N>; 2],
    job: Job<'_, '_>,
) {
    /// With fewer items than this, the empty lanes of a batch cost more than pairs do.
    const SMALLEST_BATCH: usize = 7;
    if job.items.len() < SMALLEST_BATCH {
        run::<P, N, Native, _, PairedStep<_, 1>, PairedStep<_, 2>>(Paired::<D>(cpu), torsion, job);
    } else {
        let engine = Serial::<Fp2Lanes<P, N, D>, FpLanes<P, N, D, 8>, _>::new([cpu; 2]);
        run::<P, N, Native, _, Isogeny3<_>, Isogeny5<_>>(engine, torsion, job);
    }
}

fn on_scalars<P: Prime<N>, const N: usize>(
    torsion: &[Torsion<N>; 2],
    job: Job<'_, '_>,
    backend: Backend,
) {
    match backend.kind() {
        Kind::Portable => run::<P, N, Portable, _, Isogeny3<_>, Isogeny5<_>>(
            scalar::<P, N, Portable>(),
            torsion,
            job,
        ),
        _ => {
            run::<P, N, Native, _, Isogeny3<_>, Isogeny5<_>>(scalar::<P, N, Native>(), torsion, job)
        }
    }
}

/// Algorithm 2 needs an inversion at each step, so the paper's formulas stay out of the lanes.
pub(crate) fn paper<P: Prime<N>, const N: usize>(
    torsion: &[Torsion<N>; 2],
    job: Job<'_, '_>,
    backend: Backend,
) {
    match backend.kind() {
        Kind::Portable => run::<P, N, Portable, _, PaperStep<_, 3>, PaperStep<_, 5>>(
            scalar::<P, N, Portable>(),
            torsion,
            job,
        ),
        _ => run::<P, N, Native, _, PaperStep<_, 3>, PaperStep<_, 5>>(
            scalar::<P, N, Native>(),
            torsion,
            job,
        ),
    }
}

pub(crate) fn counted<P: Prime<N>, const N: usize>(
    torsion: &[Torsion<N>; 2],
    job: Job<'_, '_>,
    counters: [&Counter; 2],
) {
    let engine = Serial::<Counted<'_, Fp2<P, N>>, Counted<'_, Fp<P, N>>, _>::new(counters);
    run::<P, N, Native, _, Isogeny3<_>, Isogeny5<_>>(engine, torsion, job);
}
