//! Text, operators, open keys, chains, torsion and pairings.

use std::fmt::{Debug, Display};
use std::rc::Rc;
use std::str::FromStr;

use edwards_isogeny::crypto_bigint::U64;
use edwards_isogeny::curve::{CurveError, EdwardsCurve, EdwardsPoint, XzCurve, XzPoint};
use edwards_isogeny::field::{Field, FiniteField, ParseError, Scalar, parse_vartime};
use edwards_isogeny::isogeny::IsogenyChain;
use edwards_isogeny::p763::{Fp, Fp2, P763};
use edwards_isogeny::rand_core::TryRng;
use edwards_isogeny::sidh::{self, Degree, OpenSet, PublicKey, SecretKey, SharedSecret, Three};
use edwards_isogeny::{Error, HexError, csidh, kem, pairing};

use crate::cli::shell::Shell;

fn fields<F: FiniteField>(rng: &mut impl TryRng) -> Result<F, ParseError> {
    let _: (&[u64], u32) = (F::characteristic().as_ref(), F::extension_degree());
    let _: [F; 2] = [F::try_random(rng).unwrap_or(F::ZERO), F::from_signed(-1)];
    parse_vartime("i", Some(F::ONE))
}

fn operators<F: Field>(mut p: EdwardsPoint<F>, q: &EdwardsPoint<F>, k: impl Scalar) {
    let _: [EdwardsPoint<F>; 10] =
        [3 * p, p + p, p - *q, q + q, q - &p, -q, p * 3, q * 3, p * U64::ONE, q * k];
    p += *q;
    p -= *q;
    p *= k;
    let _: [EdwardsPoint<F>; 3] = [[p].iter().sum(), [p].into_iter().sum(), p.multiply_vartime(&k)];
    let _: [Result<EdwardsPoint<F>, CurveError>; 3] =
        [p + q, [p].iter().sum(), [p].into_iter().sum()];
}

/// Release 0.1's method, where the operator's trait is in scope too.
fn add_beside_the_trait<F: Field>(
    p: EdwardsPoint<F>,
    mut q: EdwardsPoint<F>,
) -> Result<(), CurveError> {
    use std::ops::Add;
    let _ = p.add(&q)?.add(&Rc::new(Box::new(q)))?.add(&mut q)?.add(&q.clone())?;
    EdwardsPoint::add(&p, &q).map(drop)
}

/// `Debug` asks nothing more of the field than in release 0.1.
#[derive(Debug)]
struct Holder<F>(EdwardsCurve<F>, EdwardsPoint<F>, XzCurve<F>, XzPoint<F>, IsogenyChain<F>);

fn text<F: Field + Display>(Holder(a, b, c, d, e): &Holder<F>) -> String {
    format!("{a} {b:#} {c} {d} {e}")
}

fn torsion<F: FiniteField>(rng: &mut impl TryRng) -> Result<(), CurveError> {
    let (curve, n) = (EdwardsCurve::from_weierstrass_vartime([F::ONE; 2])?, [(3, 2)]);
    let [p, q] = curve.torsion_basis_vartime((3, 2), &[(U64::ONE, 1)], rng)?;
    let _: (bool, EdwardsPoint<F>) =
        (curve.is_supersingular_vartime(rng)?, curve.random_point_vartime(rng)?);
    let [w, t]: [F; 2] = [pairing::weil_vartime(&p, &q, &n)?, pairing::tate_vartime(&p, &q, &n)?];
    let _: [U64; 2] = pairing::coordinates_vartime(&p, &[p, q], &n)?;
    let _: [U64; 3] = [
        p.order_vartime(&n)?,
        pairing::log_vartime(&w, &t, &n)?,
        pairing::point_log_vartime(&p, &q, &n)?,
    ];

    let chain: IsogenyChain<F> = IsogenyChain::new(&p, &n)?.clone();
    let _: ([&EdwardsCurve<F>; 2], Vec<u32>) =
        ([chain.domain(), chain.codomain()], chain.degrees().collect());
    chain.then(&chain.dual()?)?.map(&q).map(|_: EdwardsPoint<F>| ())
}

fn open<P: OpenSet, D: Degree>(
    secret: &SecretKey<P, D>,
    shared: &SharedSecret<P>,
) -> Result<PublicKey<P, D>, Error> {
    let key = secret.public_key();
    let _: ((u64, u32), [EdwardsCurve<P::Fp2>; 2]) =
        (sidh::torsion::<P, D>(), [sidh::starting_curve::<P>(), key.curve()]);
    let _: (EdwardsPoint<P::Fp2>, IsogenyChain<P::Fp2>) =
        (sidh::hazmat::kernel(secret), sidh::hazmat::isogeny(secret));
    let _: Result<P::Fp2, ParseError> = sidh::hazmat::j_invariant(shared).to_string().parse();
    PublicKey::from_points(&key.points()).or(PublicKey::from_points(&sidh::basis::<P, D>()))
}

fn hex<P: OpenSet, C: csidh::ParameterSet>() {
    fn is_hex<T: Display + FromStr<Err = HexError>>() {}
    is_hex::<PublicKey<P, Three>>();
    is_hex::<kem::EncapsulationKey<P>>();
    is_hex::<kem::Ciphertext<P>>();
    is_hex::<csidh::PublicKey<C>>();
}

fn errors() -> [Box<dyn std::error::Error>; 3] {
    use CurveError::*;
    let _ = [WrongOrder, NotFactors, TooLarge, NoSuchTorsion, NoRootsOfUnity, NotInSubgroup];
    let _ = [Dependent, Randomness, SmallCharacteristic, OtherDomain];
    let _ = [ParseError::TooLong, ParseError::Range, ParseError::Modulus, ParseError::Imaginary];
    let _ = [HexError::TooLong, HexError::Odd, HexError::Refused(Error::Range)];
    [
        EmptySum.into(),
        ParseError::Syntax { position: 0 }.into(),
        HexError::Digit { position: 0 }.into(),
    ]
}

#[test]
fn stored_text_keeps_its_meaning() {
    let z = Fp2::new(Fp::from(12), Fp::from(34));
    assert_eq!(format!("{z}, {z:x}, {}", z.re), "12 + 34*i, 0xc + 0x22*i, 12");
    assert_eq!(["12 + 34*i".parse(), "0xc + 0x22*i".parse()], [Ok(z); 2]);
    let [p, _] = sidh::basis::<P763, Three>();
    assert_eq!(p.y().unwrap().to_bytes()[0] & 1, 0);
}

#[test]
fn flags_and_their_fields() {
    let shell = Shell::with_keys("p12");
    for (line, fields) in [
        (
            "params show",
            &["/params", "/p", "/bits", "/five", "/curve/d/0", "/basis3/P/x/1", "/basis5/Q/y/0"][..],
        ),
        (
            "sidh inspect public3",
            &["/params", "/degree", "/curve/a/0", "/curve/j/1", "/points/Q/x/0"],
        ),
        ("params list", &["/sets/0/name", "/sets/0/bytes/public", "/csidh/0/name"]),
        ("params search --bits 12", &["/primes/0/three", "/primes/0/imbalance"]),
    ] {
        let json = shell.run(&format!("{line} --params p12 --json")).done();
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        assert!(fields.iter().all(|field| json.pointer(field).is_some()), "{json}");
    }
    assert!(shell.run("params show --gp").done().contains("\nP3 = "));
    assert!(shell.run("sidh inspect public5 --params p12 --gp").done().contains("\nE = "));
}
