//! A CSIDH key exchange on the public layers alone. It is a test of them, and not constant time.

use edwards_isogeny::csidh512::Fp;
use edwards_isogeny::curve::{EdwardsCurve, XzPoint};
use edwards_isogeny::field::Field;
use edwards_isogeny::isogeny::odd_isogeny;
use num_bigint::BigUint;

use crate::support::{cases, vectors};

/// The Montgomery coefficient A after each degree has acted as often as its exponent says.
fn act(mut coefficient: Fp, degrees: &[u32], mut exponents: Vec<i32>) -> Fp {
    let mut candidates = (2..).map(|x| XzPoint::from_x(Fp::from(x)));
    while exponents.iter().any(|&exponent| exponent != 0) {
        let edwards = EdwardsCurve::from_montgomery([coefficient, Fp::ONE]).unwrap();
        let mut curve = edwards.to_xz();
        // A point of the curve for the positive exponents, and one of its twist for the negative.
        let mut points = [true, false]
            .map(|on_curve| candidates.find(|x| edwards.recover_y(x).is_ok() == on_curve).unwrap());
        let mut order = degrees.iter().product::<BigUint>() * 4u32;

        for (&degree, exponent) in degrees.iter().zip(&mut exponents).rev() {
            order /= degree;
            if *exponent != 0 {
                let kernel =
                    curve.multiply(&points[usize::from(*exponent < 0)], &order.to_bytes_le());
                if kernel != XzPoint::IDENTITY {
                    curve = odd_isogeny(&curve, &kernel, degree, &mut points).unwrap();
                    *exponent -= exponent.signum();
                }
            }
            points = points.map(|point| curve.multiply(&point, &degree.to_le_bytes()[..2]));
        }
        [coefficient, _] = EdwardsCurve::from_xz(&curve).unwrap().to_montgomery();
    }
    coefficient
}

#[test]
fn both_sides_reach_the_curve_that_pari_does() {
    let answers = &vectors("paper")["csidh"];
    let degrees: Vec<u32> = serde_json::from_value(answers["degrees"].clone()).unwrap();
    let secrets: [Vec<i32>; 2] = serde_json::from_value(answers["secrets"].clone()).unwrap();
    assert_eq!((degrees.len(), degrees[73], secrets[0][73], secrets[1][73]), (74, 587, 1, -1));
    let in_hex = |value: Fp| format!("{:x}", value.to_uint());

    let publics = secrets.clone().map(|secret| act(Fp::ZERO, &degrees, secret));
    assert_eq!(cases(answers, "publics"), publics.map(in_hex));
    for (secret, peer) in secrets.into_iter().zip(publics.into_iter().rev()) {
        assert_eq!(answers["shared"], in_hex(act(peer, &degrees, secret)));
    }
}
