//! Algorithms 1 and 2 of the paper, line for line and in constant time.
//!
//! They are here to be read and measured. [`Isogeny3`](super::Isogeny3) and
//! [`Isogeny5`](super::Isogeny5) give the same results for no more work, and share a codomain
//! between points. Nothing here checks its kernel. [`chain3`](super::chain3) has an example.

use super::chain::Step;
use crate::curve::{XzCurve, XzPoint};
use crate::field::{Arithmetic, Field};

/// Algorithm 1: the image of `point` and the codomain, for a kernel point of order 3. 6M + 5S.
pub fn algorithm1<F: Arithmetic>(
    point: &XzPoint<F>,
    kernel: &XzPoint<F>,
) -> (XzPoint<F>, XzCurve<F>) {
    let (XzPoint { x, z }, XzPoint { x: x1, z: z1 }) = (point, kernel);
    let s1 = x1.square(); // 1
    let s2 = z1.square(); // 2
    let t1 = x1.plus(z1).square().minus(&s1).minus(&s2); // 3, as the errata correct it
    let t2 = t1.plus(&s1); // 4
    let t3 = t1.plus(&s2); // 5
    let t4 = t1.double(); // 6
    let t5 = s1.double().double().plus(&s2).plus(&t4); // 7
    let t6 = s2.double().double().plus(&s1).plus(&t4); // 8
    let d_new = t3.times(&t5); // 9
    let c_new = t2.times(&t6); // 10
    let u1 = x1.times(z); // 11
    let u2 = x.times(z1); // 12
    let u3 = u1.plus(&u2).square(); // 13
    let u4 = u1.minus(&u2).square(); // 14
    let f = x.plus(z).times(&u3); // 15
    let g = x.minus(z).times(&u4); // 16
    let x_new = f.plus(&g); // 17
    let z_new = f.minus(&g); // 18
    (XzPoint::new(x_new, z_new), XzCurve::new(d_new, c_new))
}

/// Algorithm 2: the image of `point` and the codomain, for the kernel points K and \[2\]K of order 5
/// on the curve with the affine parameter `d`. 21M + 12S.
pub fn algorithm2<F: Arithmetic>(
    point: &XzPoint<F>,
    [k1, k2]: [&XzPoint<F>; 2],
    d: &F,
) -> (XzPoint<F>, XzCurve<F>) {
    let XzPoint { x, z } = point;
    let s0 = x.square(); // 1
    let s1 = k1.x.square(); // 2
    let s2 = k2.x.square(); // 3
    let s3 = z.square(); // 4
    let s4 = k1.z.square(); // 5
    let s5 = k2.z.square(); // 6
    let t0 = d.times(&s0); // 7
    let t1 = d.times(&s1); // 8
    let t2 = d.times(&s2); // 9
    let g1 = s1.minus(&s4); // 10
    let f1 = t1.minus(&s4); // 11
    let g2 = s2.minus(&s5); // 12
    let f2 = t2.minus(&s5); // 13
    let h1 = s3.times(&g1).minus(&s0.times(&f1)); // 14
    let i1 = s3.times(&f1).minus(&t0.times(&g1)); // 15
    let h2 = s3.times(&g2).minus(&s0.times(&f2)); // 16
    let i2 = s3.times(&f2).minus(&t0.times(&g2)); // 17
    let l1 = s1.times(&s2); // 18
    let l2 = s4.times(&s5); // 19
    let x_new = x.times(&l2); // 20
    let x_new = x_new.times(&h1); // 21
    let x_new = x_new.times(&h2); // 22
    let z_new = z.times(&l1); // 23
    let z_new = z_new.times(&i1); // 24
    let z_new = z_new.times(&i2); // 25
    let d_power = d.square(); // 26
    let d_power = d_power.square(); // 27
    let d_power = d_power.times(d); // 28
    let l = l1.square(); // 29
    let l = l.square(); // 30
    let d_new = l.times(&d_power); // 31
    let c = l2.square(); // 32
    let c_new = c.square(); // 33
    (XzPoint::new(x_new, z_new), XzCurve::new(d_new, c_new))
}

/// A step of a chain that runs one of the algorithms, whole, for each point. A step with no point
/// to map runs it once for the codomain.
pub(crate) struct PaperStep<F, const DEGREE: u8> {
    kernel: [XzPoint<F>; 2],
    d: F,
}

impl<F: Field, const DEGREE: u8> PaperStep<F, DEGREE> {
    fn run(&self, point: &XzPoint<F>) -> (XzPoint<F>, XzCurve<F>) {
        if DEGREE == 3 {
            algorithm1(point, &self.kernel[0])
        } else {
            algorithm2(point, self.kernel.each_ref(), &self.d)
        }
    }
}

impl<F: Field, const DEGREE: u8> Step for PaperStep<F, DEGREE> {
    type Curve = XzCurve<F>;
    type Point = XzPoint<F>;

    fn multiply(curve: &XzCurve<F>, point: &XzPoint<F>) -> XzPoint<F> {
        if DEGREE == 3 { curve.triple(point) } else { curve.quintuple(point) }
    }

    fn advance(curve: &mut XzCurve<F>, kernel: &XzPoint<F>, points: [&mut [XzPoint<F>]; 2]) {
        let step = if DEGREE == 3 {
            Self { kernel: [*kernel; 2], d: F::ZERO }
        } else {
            // The doubling and the inversion that the paper's count leaves out.
            Self { kernel: [*kernel, curve.double(kernel)], d: curve.to_d().unwrap_or(F::ZERO) }
        };
        if points.iter().all(|group| group.is_empty()) {
            *curve = step.run(kernel).1;
        }
        for point in points.into_iter().flatten() {
            (*point, *curve) = step.run(point);
        }
    }
}
