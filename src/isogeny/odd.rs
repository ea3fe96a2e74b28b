//! An isogeny of any odd degree on (X : Z).
//!
//! The image is that of Costello and Hisil on the Montgomery twin, which extends (15) and (16) to
//! a product over the kernel. The codomain is that of Theorem 2, as in Meyer and Reith.

use core::mem::replace;

use subtle::ConstantTimeEq;

use crate::curve::{CurveError, XzCurve, XzPoint};
use crate::field::Field;

/// The points that share one pass over the kernel.
pub(super) const GROUP: usize = 8;

/// The isogeny of odd `degree` ℓ = 2s + 1, prime or not, whose kernel `generator` generates: maps
/// `points` in place and returns the codomain. The points may lie on the curve or on its twist.
///
/// The kernel is never stored. One pass over it finds the codomain, checks the order and maps up
/// to eight points; each further eight take another pass. For each of the s pairs of kernel
/// points, the first pass costs 6M + 2S and each point 4M. The time depends on the degree and the
/// number of points alone.
///
/// ```
/// use edwards_isogeny::curve::{CurveError, XzCurve, XzPoint};
/// use edwards_isogeny::isogeny::odd_isogeny;
/// use edwards_isogeny::p763::Fp;
///
/// // On the curve with d = 3/128, the points with x = 4 have order 3.
/// let curve = XzCurve::new(Fp::from(3), Fp::from(128));
/// let generator = XzPoint::from_x(Fp::from(4));
/// let mut points = [generator, XzPoint::from_x(Fp::from(7))];
///
/// assert_eq!(odd_isogeny(&curve, &generator, 9, &mut points), Err(CurveError::KernelOrder));
/// let codomain = odd_isogeny(&curve, &generator, 3, &mut points)?;
/// assert_eq!(codomain, XzCurve::new(Fp::from(27), Fp::from(32)));
/// assert_eq!(points[0], XzPoint::IDENTITY);
/// # Ok::<(), CurveError>(())
/// ```
///
/// # Errors
/// [`CurveError::InvalidCurve`], [`CurveError::EvenDegree`], or [`CurveError::KernelOrder`] unless
/// the generator has order exactly `degree`. The points are then unchanged.
pub fn odd_isogeny<F: Field>(
    curve: &XzCurve<F>,
    generator: &XzPoint<F>,
    degree: u32,
    points: &mut [XzPoint<F>],
) -> Result<XzCurve<F>, CurveError> {
    CurveError::InvalidCurve.unless(curve.is_valid())?;
    let pairs = kernel_pairs(degree)?;
    if pairs == 0 {
        return CurveError::KernelOrder.unless(generator.is_identity()).map(|()| *curve);
    }

    let (first, rest) = points.split_at_mut(points.len().min(GROUP));
    let (mut kernel, mut images) = (Multiples::new(curve, generator), Images::new(first));
    let (mut product, mut ends_early) = (*generator, generator.is_exceptional());
    for _ in 1..pairs {
        let multiple = kernel.advance();
        images.include(multiple);
        product = XzPoint::new(product.x * multiple.x, product.z * multiple.z);
        ends_early |= multiple.is_exceptional();
    }
    // [s + 1]K = −[s]K makes the order a divisor of ℓ, and a proper one is at most s.
    let last = kernel.current;
    let has_order = !ends_early & kernel.advance().ct_eq(&last);
    CurveError::KernelOrder.unless(has_order)?;
    images.finish(generator);

    for group in rest.chunks_mut(GROUP) {
        let (mut kernel, mut images) = (Multiples::new(curve, generator), Images::new(group));
        (1..pairs).for_each(|_| images.include(kernel.advance()));
        images.finish(generator);
    }

    // d′ = A⁸d^ℓ.
    let (d, c) = curve.parameters();
    let [d, c] = [(d, product.x), (c, product.z)].map(|(parameter, product)| {
        parameter.pow_vartime(&[degree.into()]) * product.square().square().square()
    });
    Ok(XzCurve::new(d, c))
}

/// s, for a degree of 2s + 1.
pub(super) fn kernel_pairs(degree: u32) -> Result<u32, CurveError> {
    if degree & 1 == 1 { Ok(degree >> 1) } else { Err(CurveError::EvenDegree) }
}

/// K, \[2\]K, \[3\]K, …. They are right until one has x = ±1.
struct Multiples<'a, F> {
    curve: &'a XzCurve<F>,
    generator: &'a XzPoint<F>,
    previous: Option<XzPoint<F>>,
    current: XzPoint<F>,
}

impl<'a, F: Field> Multiples<'a, F> {
    fn new(curve: &'a XzCurve<F>, generator: &'a XzPoint<F>) -> Self {
        Self { curve, generator, previous: None, current: *generator }
    }

    fn advance(&mut self) -> &XzPoint<F> {
        let next = match &self.previous {
            Some(difference) => self.current.add(self.generator, difference),
            None => self.curve.double(self.generator),
        };
        self.previous = Some(replace(&mut self.current, next));
        &self.current
    }
}

/// ∏(XᵢZ + ZᵢX) and ∏(XᵢZ − ZᵢX) over the kernel points so far, for each point of a group.
struct Images<'a, F> {
    points: &'a mut [XzPoint<F>],
    products: [Option<(F, F)>; GROUP],
}

impl<'a, F: Field> Images<'a, F> {
    fn new(points: &'a mut [XzPoint<F>]) -> Self {
        Self { points, products: [None; GROUP] }
    }

    fn include(&mut self, kernel: &XzPoint<F>) {
        for (point, products) in self.points.iter().zip(&mut self.products) {
            let (a, b) = (kernel.x * point.z, kernel.z * point.x);
            *products = Some(products.map_or((a + b, a - b), |(u, w)| (u * (a + b), w * (a - b))));
        }
    }

    /// Includes the generator itself, and only now overwrites the points.
    fn finish(mut self, generator: &XzPoint<F>) {
        self.include(generator);
        for (point, (u, w)) in self.points.iter_mut().zip(self.products.iter().flatten()) {
            *point = point.scaled_by_squares(u, w);
        }
    }
}
