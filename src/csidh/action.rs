//! The group action by CTIDH (Banegas, Bernstein, Campos, Chou, Lange, Meyer, Smith and Sotáková,
//! ePrint 2021/633).
//!
//! Each batch owes as many steps as its bound. A step is an isogeny for one of the batch's primes,
//! or a dummy once its exponents are used up, and all look alike. A round draws two points and tries
//! one step for each batch that still owes some. A step fails if its point holds no kernel, which is
//! public, and is tried again in the next round.

use cmov::Cmov;
use rand_core::Rng;
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq};

use super::plan::{Batch, Factor, MAX_PRIMES};
use super::points::Workshop;
use crate::backend::secrecy::reveal;
use crate::curve::{XzCurve, XzPoint};
use crate::field::Field;
use crate::isogeny::kernel::Degree;
use crate::isogeny::shape::GROUP;

/// How many steps each batch takes.
#[derive(Clone, Copy, Debug)]
pub enum Pace {
    /// Its bound, whatever the exponents, which must be within it.
    Constant,
    /// As many as its exponents need.
    Variable,
}

/// A step that a round is to try. Only its batch is public.
#[derive(Clone, Copy)]
struct Step {
    batch: usize,
    prime: Factor,
    /// 1 for a kernel on the curve, −1 for one on the twist, and 0 for a dummy.
    direction: i32,
}

impl Step {
    /// The step for the last prime of the batch that has an exponent left.
    fn next(index: usize, batch: &Batch, exponents: &[i32]) -> Self {
        let (mut prime, mut chosen) = (Factor::public(&batch.primes[0]), 0i32);
        for (candidate, exponent) in batch.primes.iter().zip(&exponents[batch.places()]) {
            let is_left = !exponent.ct_eq(&0);
            prime = prime.or(candidate, is_left);
            chosen.cmovnz(exponent, is_left.unwrap_u8());
        }
        let is_positive = (chosen.wrapping_neg().cast_unsigned() >> 31).cast_signed();
        Self { batch: index, prime, direction: chosen >> 31 | is_positive }
    }

    /// The point of its side, from one on the curve and one on the twist.
    fn pick<F: Field>(&self, [forward, backward]: &[XzPoint<F>; 2]) -> XzPoint<F> {
        XzPoint::conditional_select(forward, backward, self.direction.ct_eq(&-1))
    }

    /// A point lacks a kernel once in ℓ times. So that every prime of a batch fails as often as the
    /// smallest, m, a step is kept with the probability (1 − 1/m)/(1 − 1/ℓ), to within 2^−64.
    fn is_kept(&self, coin: u64) -> Choice {
        let Degree { value, smallest, .. } = self.prime.degree;
        let (outcomes, kept) =
            (smallest.wrapping_mul(value.wrapping_sub(1)), value.wrapping_mul(smallest - 1));
        let (_, outcome) = coin.carrying_mul(outcomes.into(), 0);
        Choice::from((outcome.wrapping_sub(kept.into()) >> 63) as u8)
    }
}

/// The curve that `exponents` take the supersingular `curve` to. They end as zeros.
pub(super) fn act<F: Field>(
    workshop: &mut Workshop<'_, F>,
    curve: XzCurve<F>,
    exponents: &mut [i32],
    pace: Pace,
) -> XzCurve<F> {
    let batches = workshop.plan.batches;
    let mut owed = [0; MAX_PRIMES];
    for (owed, batch) in owed.iter_mut().zip(batches) {
        *owed = match pace {
            Pace::Constant => batch.bound.into(),
            Pace::Variable => {
                exponents[batch.places()].iter().map(|e| u64::from(e.unsigned_abs())).sum()
            }
        };
    }
    let mut steps = [Step::next(0, &batches[0], exponents); MAX_PRIMES];
    let mut walk = Walk {
        workshop,
        curve,
        exponents,
        owed: &mut owed,
        points: [XzPoint::IDENTITY; GROUP + 1],
    };
    loop {
        let mut count = 0;
        for (index, batch) in batches.iter().enumerate().filter(|(index, _)| walk.owed[*index] > 0)
        {
            steps[count] = Step::next(index, batch, walk.exponents);
            count += 1;
        }
        if count == 0 {
            return walk.curve;
        }
        walk.round(&steps[..count]);
    }
}

struct Walk<'a, 'workshop, F> {
    workshop: &'a mut Workshop<'workshop, F>,
    curve: XzCurve<F>,
    /// What is left of the secret.
    exponents: &'a mut [i32],
    /// The steps that each batch has yet to take. They are public.
    owed: &'a mut [u64],
    /// A stack of points that hold the kernels of this round's later steps.
    points: [XzPoint<F>; GROUP + 1],
}

/// The points that some steps need: one for each side, or for a single step that of its own side.
fn width(steps: &[Step]) -> usize {
    steps.len().min(2)
}

impl<F: Field> Walk<'_, '_, F> {
    fn round(&mut self, steps: &[Step]) {
        let curve = &self.curve;
        let pair = self
            .workshop
            .point_of_each_side(curve)
            .map(|point| curve.double(&curve.double(&point)));
        let mut chosen = steps.iter().peekable();
        let mut cofactor =
            self.workshop.plan.batches.iter().enumerate().flat_map(|(index, batch)| {
                batch.factors(
                    chosen.next_if(|step| step.batch == index).map(|step| step.prime.degree.value),
                )
            });
        self.place(0, &pair, steps, &mut cofactor);
        self.descend(0, steps);
    }

    /// Puts the points for `steps` on the stack at `base`: those of `pair`, times the other primes.
    fn place(
        &mut self,
        base: usize,
        pair: &[XzPoint<F>; 2],
        steps: &[Step],
        others: &mut dyn Iterator<Item = Factor>,
    ) {
        let points = &mut self.points[base..base + width(steps)];
        match steps {
            [step] => points[0] = step.pick(pair),
            _ => points.copy_from_slice(pair),
        }
        self.workshop.arrangement.multiply(&self.curve, others, points);
    }

    /// Tries `steps`, whose points are at `base`, and carries along the points below those.
    fn descend(&mut self, base: usize, mut steps: &[Step]) {
        while steps.len() > 1 {
            let (now, later) = self.split(base, steps);
            let (pair, above) = ([self.points[base], self.points[base + 1]], base + width(later));
            self.place(base, &pair, later, &mut now.iter().map(|step| step.prime));
            self.place(above, &pair, now, &mut later.iter().map(|step| step.prime));
            self.descend(above, now);
            steps = later;
        }
        self.attempt(base, &steps[0]);
    }

    /// The steps for now and those for later, by the strategy as far as the stack has room.
    fn split<'steps>(
        &self,
        base: usize,
        steps: &'steps [Step],
    ) -> (&'steps [Step], &'steps [Step]) {
        let plan = self.workshop.plan;
        let (first, last) = (steps[0].batch, steps[steps.len() - 1].batch);
        let splits = self.workshop.arrangement.strategy(plan);
        let (middle, upper_first) = splits[first * plan.batches.len() + last];
        let (lower, upper) =
            steps.split_at(steps.partition_point(|step| step.batch < middle.into()));
        match (base + 4 <= GROUP, upper_first) {
            (false, _) => steps.split_at(1),
            (true, false) => (lower, upper),
            (true, true) => (upper, lower),
        }
    }

    fn attempt(&mut self, base: usize, step: &Step) {
        let (generator, coin) = (self.points[base], self.workshop.stream.next_u64());
        // The point is uniform, so this is true with the probability 1 − 1/m for the batch's
        // smallest prime m, whichever prime, side and curve the secret has led to.
        let succeeds = reveal(!generator.is_identity() & step.is_kept(coin));
        #[cfg(test)]
        super::tests::record_attempt(step.prime.degree.value, step.direction, succeeds);
        if !succeeds {
            return;
        }

        let (batch, degree) = (&self.workshop.plan.batches[step.batch], &step.prime.degree);
        let mut images = self.points;
        let (images, shape) = (&mut images[..base], &batch.shapes[base]);
        let codomain =
            self.workshop.arrangement.isogeny(&self.curve, &generator, degree, shape, images);
        let is_real = !step.direction.ct_eq(&0);
        self.curve.conditional_assign(&codomain, is_real);
        for (point, image) in self.points.iter_mut().zip(&*images) {
            point.conditional_assign(image, is_real);
        }
        for (exponent, prime) in self.exponents[batch.places()].iter_mut().zip(batch.primes) {
            let nearer = exponent.wrapping_sub(step.direction);
            exponent.cmovnz(&nearer, prime.value.ct_eq(&degree.value).unwrap_u8());
        }
        self.owed[step.batch] -= 1;
    }
}
