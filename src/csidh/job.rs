//! The work that the key types hand to the engine, and its way from bytes to a curve and back.

use core::array;
use core::marker::PhantomData;

use super::action::{Pace, act};
use super::arrangement::{Arrangement, Serial};
use super::plan::Plan;
use super::points::{Stream, Workshop};
use crate::_engine::{Error, OnLimbs};
use crate::backend::{LimbBackend, Prime, subtract};
use crate::curve::{Ratio, XzCurve};
use crate::field::{Counter, Field, Fp};
#[cfg(x86_backends)]
use {super::lanes::Lanes, crate::_engine::InLanes, crate::backend::factors::FactorKernels};

/// One operation on the encoding of a curve, of the right length.
#[allow(missing_debug_implementations, reason = "it is not exported, and holds secrets")]
pub enum Job<'a> {
    /// Refuses a key that is no supersingular curve.
    Validate(&'a [u8]),
    /// Replaces a valid key by its image under the exponents.
    Act(&'a mut [u8], &'a mut [i32], Pace),
}

/// A job with a set's plan. The type names only the prime, so sets that share one share their code.
pub(super) struct Planned<'a, P, const N: usize> {
    job: Job<'a>,
    plan: &'static Plan,
    prime: PhantomData<P>,
}

impl<P: Prime<N>, const N: usize> OnLimbs for Planned<'_, P, N> {
    type Output = Result<(), Error>;

    fn on_limbs<B: LimbBackend>(self) -> Self::Output {
        self.arranged::<B>(&Serial)
    }
}

#[cfg(x86_backends)]
impl<P: Prime<N>, const N: usize, K: FactorKernels> InLanes<K> for Planned<'_, P, N> {
    fn in_lanes(self, kernels: K) -> Self::Output {
        self.arranged(&Lanes(kernels))
    }
}

impl<'a, P: Prime<N>, const N: usize> Planned<'a, P, N> {
    pub(super) fn new(job: Job<'a>, plan: &'static Plan) -> Self {
        Self { job, plan, prime: PhantomData }
    }

    fn arranged<B: LimbBackend>(
        self,
        arrangement: &dyn Arrangement<Fp<P, N, B>>,
    ) -> Result<(), Error> {
        self.on_field(arrangement, |element| element, |element| element)
    }

    pub(super) fn counted(self, counter: &Counter) -> Result<(), Error> {
        self.on_field(&Serial, |element: Fp<P, N>| counter.wrap(element), |element| element.value())
    }

    /// Computes in `F`, which is Fp or a wrapper of it.
    #[inline(never)]
    fn on_field<B: LimbBackend, F: Field>(
        self,
        arrangement: &dyn Arrangement<F>,
        wrap: impl Fn(Fp<P, N, B>) -> F,
        unwrap: impl Fn(F) -> Fp<P, N, B>,
    ) -> Result<(), Error> {
        let element = &|stream: &mut Stream| {
            let Ok(element) = Fp::try_random(stream);
            wrap(element)
        };
        let workshop = |stream| Workshop { plan: self.plan, arrangement, stream, element };
        // On the wire, A is its own Montgomery form.
        let limbs =
            |key: &[u8]| array::from_fn(|index| u64::from_le_bytes(key.as_chunks().0[index]));
        let curve = |key: &[u8]| {
            let (a, two) = (wrap(Fp::from_montgomery(limbs(key))), F::ONE.double());
            XzCurve::new(a - two, a + two)
        };
        match self.job {
            Job::Validate(key) => {
                let (_, is_below_p) = subtract(&limbs(key), &P::MODULUS, false);
                is_below_p.then_some(()).ok_or(Error::Range)?;
                let curve = curve(key);
                bool::from(curve.is_valid()).then_some(()).ok_or(Error::Curve)?;
                let is_supersingular = workshop(Stream::new(key, &[])).is_supersingular(&curve);
                is_supersingular.then_some(()).ok_or(Error::Ordinary)
            }
            Job::Act(key, exponents, pace) => {
                let end =
                    act(&mut workshop(Stream::new(key, exponents)), curve(key), exponents, pace);
                let (d, c) = end.parameters();
                let a = unwrap(Ratio(c.plus(d).double(), c.minus(d)).value_or_zero());
                // The element whose Montgomery form is R² is R.
                key.copy_from_slice((a * Fp::from_montgomery(P::R2)).to_bytes().as_ref());
                Ok(())
            }
        }
    }
}
