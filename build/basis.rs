//! The torsion bases of the starting curve, by the rule in docs/protocol.md.
//!
//! P lies on E: x² + y² = 1 − x²y² over Fp. Q is (x, iy) for a point (x, y) of the twist
//! x² − y² = 1 + x²y², so all the work is in Fp.

use num_bigint::BigUint;

use super::modular::Modulus;

/// Which of the two curves over Fp holds a point.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Curve,
    Twist,
}

/// A point (X/Z, Y/Z) of odd order. The addition law has no exception on such points.
#[derive(Clone)]
pub struct Point {
    side: Side,
    x: BigUint,
    y: BigUint,
    z: BigUint,
}

impl Point {
    /// One of the two points with this x.
    fn lift(f: &Modulus, x: BigUint) -> Self {
        let (one, xx) = (BigUint::from(1u32), f.square(&x));
        let (y, on_curve) = f.root(&f.div(&f.sub(&one, &xx), &f.add(&one, &xx)));
        Self { side: if on_curve { Side::Curve } else { Side::Twist }, x, y, z: one }
    }

    /// Law (4), with a = −d = 1 on the curve and a = −d = −1 on the twist.
    pub fn add(&self, f: &Modulus, other: &Self) -> Self {
        let (xx, zz) = (f.mul(&self.x, &other.x), f.mul(&self.z, &other.z));
        let yy = f.mul(&self.y, &other.y);
        let ayy = if self.side == Side::Curve { yy } else { f.neg(&yy) };
        let cross = (&self.x * &other.y + &self.y * &other.x) % &f.p;
        let (z4, axxyy) = (f.square(&zz), f.mul(&xx, &ayy));
        let (x_below, y_below) = (f.add(&z4, &axxyy), f.sub(&z4, &axxyy));
        Self {
            side: self.side,
            x: f.mul(&f.mul(&zz, &f.sub(&xx, &ayy)), &y_below),
            y: f.mul(&f.mul(&zz, &cross), &x_below),
            z: f.mul(&x_below, &y_below),
        }
    }

    /// The multiple by 3 or by 5.
    pub fn times_degree(&self, f: &Modulus, degree: u32) -> Self {
        let double = self.add(f, self);
        let even = if degree == 3 { double } else { double.add(f, &double) };
        even.add(f, self)
    }
}

/// The affine (x, y) of each point, for one inversion.
pub fn affine(f: &Modulus, points: &[Point]) -> Vec<[BigUint; 2]> {
    let mut prefixes: Vec<BigUint> = vec![1u32.into()];
    for point in points {
        prefixes.push(f.mul(&prefixes[prefixes.len() - 1], &point.z));
    }
    let mut inverse = f.div(&prefixes[0], &prefixes[points.len()]);
    let mut result: Vec<[BigUint; 2]> = Vec::new();
    for (point, prefix) in points.iter().zip(&prefixes).rev() {
        let z_inverse = f.mul(&inverse, prefix);
        inverse = f.mul(&inverse, &point.z);
        result.push([f.mul(&point.x, &z_inverse), f.mul(&point.y, &z_inverse)]);
    }
    result.reverse();
    result
}

/// A basis of the ℓ^e-torsion.
pub struct Basis {
    pub p: Point,
    pub q: Point,
    /// x(P), x(Q) and x(P − Q), each as its real and imaginary part.
    pub xs: [[BigUint; 2]; 3],
}

impl Basis {
    pub fn find(f: &Modulus, degree: u32, exponent: u32) -> Self {
        let below_order = BigUint::from(degree).pow(exponent - 1);
        let cofactor = (&f.p + 1u32) / (&below_order * degree);
        let first_on = |side: Side| {
            (2u32..)
                .map(|t| Point::lift(f, BigUint::from(t) % &f.p))
                .filter(|start| start.side == side)
                .filter_map(|start| multiple_x(f, &start.x, &cofactor))
                .find(|x| multiple_x(f, x, &below_order).is_some())
                .map(|x| Point::lift(f, x))
                .expect("each side has a point of order ℓ^e")
        };
        let (p, mut q) = (first_on(Side::Curve), first_on(Side::Twist));

        // x(P − Q) = (a + bi)/(1 − abi), by law (4). Negating Q conjugates it.
        let (a, b) = (f.mul(&p.x, &q.x), f.mul(&p.y, &q.y));
        let ab = f.mul(&a, &b);
        let norm = f.add(&1u32.into(), &f.square(&ab));
        let real = f.div(&f.sub(&a, &f.mul(&b, &ab)), &norm);
        let mut imaginary = f.div(&f.add(&b, &f.mul(&a, &ab)), &norm);
        if imaginary.bit(0) {
            imaginary = f.neg(&imaginary);
            q.y = f.neg(&q.y);
        }
        let xs = [[p.x.clone(), BigUint::ZERO], [q.x.clone(), BigUint::ZERO], [real, imaginary]];
        Self { p, q, xs }
    }
}

/// x([k]R) from x(R), or `None` for the identity, where [k]R has odd order. R may have any order,
/// so this is a ladder on the Montgomery twin, v² = u³ + u.
fn multiple_x(f: &Modulus, x: &BigUint, k: &BigUint) -> Option<BigUint> {
    let one = BigUint::from(1u32);
    let base = [f.add(&one, x), f.sub(&one, x)];
    let double = |[u, w]: &[BigUint; 2]| {
        let (uu, ww) = (f.square(u), f.square(w));
        [f.square(&f.sub(&uu, &ww)), f.mul(&(u * w * 4u32 % &f.p), &f.add(&uu, &ww))]
    };
    let add = |[u1, w1]: &[BigUint; 2], [u2, w2]: &[BigUint; 2]| {
        let upper = f.sub(&f.mul(u1, u2), &f.mul(w1, w2));
        let lower = f.sub(&f.mul(u1, w2), &f.mul(w1, u2));
        [f.mul(&base[1], &f.square(&upper)), f.mul(&base[0], &f.square(&lower))]
    };
    let (mut low, mut high) = ([one.clone(), BigUint::ZERO], base.clone());
    for bit in (0..k.bits()).rev() {
        let sum = add(&low, &high);
        (low, high) = if k.bit(bit) { (sum, double(&high)) } else { (double(&low), sum) };
    }
    let [u, w] = low;
    (w != BigUint::ZERO).then(|| f.div(&f.sub(&u, &w), &f.add(&u, &w)))
}
