//! The work that the key types hand to a set's instance of the action, and its way from bytes to a
//! curve and back.

use core::array;

use super::ParameterSet;
use super::action::{Pace, act};
use super::arrangement::{Arrangement, Serial};
use super::points::{Stream, Workshop};
use crate::backend::{Kind, LimbBackend, Native, Portable, Prime, subtract};
use crate::curve::{Ratio, XzCurve};
use crate::field::{Counter, Field, Fp};
use crate::{Backend, Error};

/// One operation on the encoding of a curve, of the right length.
#[allow(missing_debug_implementations, reason = "it is not exported, and holds secrets")]
pub enum Job<'a> {
    /// Refuses a key that is no supersingular curve.
    Validate(&'a [u8]),
    /// Replaces a valid key by its image under the exponents.
    Act(&'a mut [u8], &'a mut [i32], Pace),
}

impl Job<'_> {
    pub(super) fn run<P: Prime<N> + ParameterSet, const N: usize>(
        self,
        backend: Backend,
    ) -> Result<(), Error> {
        match backend.kind() {
            Kind::Portable => self.on_limbs::<P, N, Portable>(&Serial),
            _ => self.on_limbs::<P, N, Native>(&Serial),
        }
    }

    fn on_limbs<P: Prime<N> + ParameterSet, const N: usize, B: LimbBackend>(
        self,
        arrangement: &dyn Arrangement<Fp<P, N, B>>,
    ) -> Result<(), Error> {
        self.on_field(arrangement, |element| element, |element| element)
    }

    pub(super) fn run_counted<P: Prime<N> + ParameterSet, const N: usize>(
        self,
        counter: &Counter,
    ) -> Result<(), Error> {
        self.on_field(&Serial, |element: Fp<P, N>| counter.wrap(element), |element| element.value())
    }

    /// Computes in `F`, which is Fp or a wrapper of it.
    #[inline(never)]
    fn on_field<P: Prime<N> + ParameterSet, const N: usize, B: LimbBackend, F: Field>(
        self,
        arrangement: &dyn Arrangement<F>,
        wrap: impl Fn(Fp<P, N, B>) -> F,
        unwrap: impl Fn(F) -> Fp<P, N, B>,
    ) -> Result<(), Error> {
        let element = &|stream: &mut Stream| {
            let Ok(element) = Fp::try_random(stream);
            wrap(element)
        };
        let workshop = |stream| Workshop { plan: P::plan(), arrangement, stream, element };
        // On the wire, A is its own Montgomery form.
        let limbs =
            |key: &[u8]| array::from_fn(|index| u64::from_le_bytes(key.as_chunks().0[index]));
        let curve = |key: &[u8]| {
            let (a, two) = (wrap(Fp::from_montgomery(limbs(key))), F::ONE.double());
            XzCurve::new(a - two, a + two)
        };
        match self {
            Self::Validate(key) => {
                let (_, is_below_p) = subtract(&limbs(key), &P::MODULUS, false);
                is_below_p.then_some(()).ok_or(Error::Range)?;
                let curve = curve(key);
                bool::from(curve.is_valid()).then_some(()).ok_or(Error::Curve)?;
                let is_supersingular = workshop(Stream::new(key, &[])).is_supersingular(&curve);
                is_supersingular.then_some(()).ok_or(Error::Ordinary)
            }
            Self::Act(key, exponents, pace) => {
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
