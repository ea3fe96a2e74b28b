//! Random points, their orders, and bases of the ℓ^e-torsion.
//!
//! All of it takes variable time, and is for public values.

use core::mem::swap;

use crypto_bigint::Uint;
use rand_core::TryRng;

use super::group::{Group, check_primes, check_smooth, product, resize};
use super::{CurveError, EdwardsCurve, EdwardsPoint, XzPoint};
use crate::field::finite::units;
use crate::field::natural::{Natural, divide_vartime};
use crate::field::{Field, FiniteField, Scalar};

/// The draws after which a generator counts as broken. At least one in five succeeds, on any field.
const DRAWS: usize = 512;

/// The points tried for a basis. Once one has the largest order, every second one completes it.
const CANDIDATES: usize = 140;

/// A uniform x of the projective line.
pub(super) fn random_x<F: FiniteField, R: TryRng + ?Sized>(
    rng: &mut R,
) -> Result<XzPoint<F>, CurveError> {
    for _ in 0..DRAWS {
        let mut draw = || F::try_random(rng).map_err(|_| CurveError::Randomness);
        let point = XzPoint::new(draw()?, draw()?);
        if point.x != F::ZERO || point.z != F::ZERO {
            return Ok(point);
        }
    }
    Err(CurveError::Randomness)
}

impl<F: FiniteField> EdwardsCurve<F> {
    /// A uniform point of the curve, singular points included.
    ///
    /// # Errors
    /// [`CurveError::Randomness`] if the generator fails, or never leads to a point.
    pub fn random_point_vartime<R: TryRng + ?Sized>(
        &self,
        rng: &mut R,
    ) -> Result<EdwardsPoint<F>, CurveError> {
        for _ in 0..DRAWS {
            let Ok(point) = self.recover_y(&random_x(rng)?) else { continue };
            // A point that is its own negative must not count for both signs.
            if rng.try_next_u32().map_err(|_| CurveError::Randomness)? & 1 == 0 {
                return Ok(point);
            } else if point != -point {
                return Ok(-point);
            }
        }
        Err(CurveError::Randomness)
    }

    /// A random basis of the ℓ^e-torsion, for a `power` of (ℓ, e): two points of order ℓ^e that
    /// generate it. The same stream gives the same basis.
    ///
    /// `group` multiplies out to a number that kills every point, such as the curve's order, or
    /// p + 1 on the curves of SIDH. Its entries need not be prime. The group may have any structure.
    ///
    /// # Errors
    /// - [`CurveError::NoSuchTorsion`] if that torsion does not lie over this field. The chance
    ///   that this verdict is wrong is below 2^−128.
    /// - [`CurveError::WrongOrder`] if `group` fails to kill a point that was drawn.
    /// - [`CurveError::NotFactors`] unless ℓ is prime; [`CurveError::TooLarge`] from ℓ = 2^20 on.
    /// - [`CurveError::Randomness`].
    pub fn torsion_basis_vartime<R: TryRng + ?Sized>(
        &self,
        power: (u64, u32),
        group: &[(impl Scalar, u32)],
        rng: &mut R,
    ) -> Result<[EdwardsPoint<F>; 2], CurveError> {
        let (prime, exponent) = power;
        check_smooth(&[power])?;
        let (cofactor, limit) = split_off(product(group)?, prime);
        // The Weil pairing of a basis is a root of unity of order ℓ^e.
        if split_off(units::<F>().ok_or(CurveError::TooLarge)?, prime).1 < exponent {
            return Err(CurveError::NoSuchTorsion);
        }
        let lower = |point: &EdwardsPoint<F>, steps: u32| {
            (0..steps).fold(*point, |point, _| point.times_vartime(&prime))
        };

        let mut first = Tower::new(self.identity(), &prime, limit)?;
        if exponent == 0 {
            return Ok([first.top; 2]);
        }
        for _ in 0..CANDIDATES {
            let point = self.random_point_vartime(rng)?.times_vartime(&cofactor);
            let mut second = Tower::new(point, &prime, limit)?;
            if second.height > first.height {
                swap(&mut first, &mut second);
            }
            // Where one cyclic factor is the larger, nearly all towers stand on the same subgroup.
            // Taking a multiple of the first from the second then lowers it, until they part.
            while second.height >= exponent {
                let Some(k) = first.foot.find_multiple_vartime(&second.foot, prime) else {
                    return Ok(
                        [first, second].map(|tower| lower(&tower.top, tower.height - exponent))
                    );
                };
                let share = lower(&first.top, first.height - second.height).times_vartime(&k);
                second = Tower::new(second.top.plus(&-share), &prime, limit)?;
            }
        }
        Err(CurveError::NoSuchTorsion)
    }
}

impl<F: Field> EdwardsPoint<F> {
    /// \[k\]P, faster than `P * k`, in a time that depends on k.
    #[must_use]
    pub fn multiply_vartime(&self, k: &impl Scalar) -> Self {
        self.times_vartime(k)
    }

    /// The order of this point. `group` is any multiple of it, such as the order of the curve, as
    /// distinct primes with their exponents. That a number above 2^32 is prime is taken on trust.
    ///
    /// ```
    /// use edwards_isogeny::crypto_bigint::U64;
    /// use edwards_isogeny::curve::{CurveError, EdwardsCurve};
    /// use edwards_isogeny::field::Field;
    /// use edwards_isogeny::p763::Fp;
    ///
    /// let point = EdwardsCurve::new(Fp::ONE, -Fp::ONE)?.point(Fp::ZERO, Fp::ONE)?;
    /// assert_eq!(point.order_vartime(&[(2, 2), (3, 238), (5, 165)]), Ok(U64::from_u8(4)));
    /// assert_eq!(point.order_vartime(&[(3, 238)]), Err::<U64, _>(CurveError::WrongOrder));
    /// # Ok::<(), CurveError>(())
    /// ```
    ///
    /// # Errors
    /// [`CurveError::WrongOrder`] unless the order divides `group`, [`CurveError::NotFactors`], or
    /// [`CurveError::TooLarge`] if the order does not fit the result.
    pub fn order_vartime<const LIMBS: usize>(
        &self,
        group: &[(impl Scalar, u32)],
    ) -> Result<Uint<LIMBS>, CurveError> {
        check_primes(group)?;
        resize(&order(self, group)?)
    }
}

/// Halves the list of primes, so that n of them cost log₂ n multiplications of full length.
fn order<F: Field>(
    point: &EdwardsPoint<F>,
    group: &[(impl Scalar, u32)],
) -> Result<Natural, CurveError> {
    match group {
        _ if point.is_identity().into() => Ok(Natural::ONE),
        [] => Err(CurveError::WrongOrder),
        [(prime, limit)] => product(&[(*prime, Tower::new(*point, prime, *limit)?.height)]),
        _ => {
            let (left, right) = group.split_at(group.len() >> 1);
            let part = |own, other| order(&point.times_vartime(&product(other)?), own);
            Ok(part(left, right)?.wrapping_mul(&part(right, left)?))
        }
    }
}

/// A point of order ℓ^`height`.
struct Tower<F> {
    top: EdwardsPoint<F>,
    height: u32,
    /// Its multiple by ℓ^(`height` − 1), which has order ℓ.
    foot: EdwardsPoint<F>,
}

impl<F: Field> Tower<F> {
    /// Fails unless the height is at most `limit`.
    fn new(top: EdwardsPoint<F>, prime: &impl Scalar, limit: u32) -> Result<Self, CurveError> {
        let (mut foot, mut below) = (top, top);
        for height in 0..=limit {
            if below.is_identity().into() {
                return Ok(Self { top, height, foot });
            }
            (foot, below) = (below, below.times_vartime(prime));
        }
        Err(CurveError::WrongOrder)
    }
}

/// m and v with `value` = m·ℓ^v, where ℓ does not divide m. `value` is not 0.
#[inline]
fn split_off(mut value: Natural, prime: u64) -> (Natural, u32) {
    let mut valuation = 0;
    while let (quotient, 0) = divide_vartime(&value, prime) {
        (value, valuation) = (quotient, valuation + 1);
    }
    (value, valuation)
}
