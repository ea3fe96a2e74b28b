//! Compresses SIDH public keys on p763 from 576 bytes to 337, as SIKE's compressed form does, and
//! agrees from them. **SIDH was broken in 2022: this protects nothing.**
//!
//! A key is a curve and two points P and Q. Both ends can derive a torsion basis from the curve, so
//! the points' four coordinates in that basis will do. The receiver only needs the group
//! ⟨P + [k]Q⟩, so all four may be divided by one of them, which leaves three.

use std::error::Error;

use chacha20::ChaCha8Rng;
use edwards_isogeny::crypto_bigint::{NonZero, U64, U384};
use edwards_isogeny::curve::{CurveError, EdwardsCurve, EdwardsPoint};
use edwards_isogeny::field::Field;
use edwards_isogeny::p763::sidh::{SecretKey3, SecretKey5};
use edwards_isogeny::p763::{Fp2, P763};
use edwards_isogeny::pairing::coordinates_vartime;
use edwards_isogeny::rand_core::SeedableRng;
use edwards_isogeny::sidh::{self, Degree, PublicKey};
use getrandom::SysRng;

/// p + 1, which kills every point.
const GROUP: [(u64, u32); 3] = [(2, 2), (3, 238), (5, 165)];

/// d, the three coordinates, and which one was divided away.
type Compressed = [u8; 192 + 3 * 48 + 1];

/// A fixed seed gives both ends the same basis.
fn basis<D: Degree>(curve: &EdwardsCurve<Fp2>) -> Result<[EdwardsPoint<Fp2>; 2], CurveError> {
    let torsion = sidh::torsion::<P763, D::Peer>();
    curve.torsion_basis_vartime(torsion, &GROUP, &mut ChaCha8Rng::seed_from_u64(0))
}

fn compress<D: Degree>(key: &PublicKey<P763, D>) -> Result<Compressed, Box<dyn Error>> {
    let (torsion, [p, q]) = (sidh::torsion::<P763, D::Peer>(), key.points());
    let basis = basis::<D>(p.curve())?;
    let mut coordinates: Vec<U384> = [
        coordinates_vartime(&p, &basis, &[torsion])?,
        coordinates_vartime(&q, &basis, &[torsion])?,
    ]
    .concat();

    // P has full order, so one of its two coordinates is a unit.
    let n = U384::from(torsion.0).wrapping_pow_vartime(&U64::from(torsion.1));
    let n = NonZero::new(n).unwrap();
    let inverse = |place: usize| Some((place, coordinates[place].invert_mod(&n).into_option()?));
    let (place, inverse) = inverse(0).or(inverse(1)).ok_or("P does not have full order")?;
    coordinates.remove(place);

    let mut bytes = p.curve().d().to_bytes().to_vec();
    for coordinate in coordinates {
        bytes.extend(coordinate.mul_mod(&inverse, &n).to_le_bytes().iter());
    }
    bytes.push(place as u8);
    Ok(bytes[..].try_into()?)
}

fn decompress<D: Degree>(bytes: &Compressed) -> Result<PublicKey<P763, D>, Box<dyn Error>> {
    let (d, [coordinates @ .., place @ (0 | 1)]) = bytes.split_at(192) else {
        return Err("the last byte is neither 0 nor 1".into());
    };
    let d = Fp2::from_bytes(d.try_into()?).into_option().ok_or("d is not below p")?;
    let [r, s] = basis::<D>(&EdwardsCurve::new(Fp2::ONE, d)?)?;
    let mut c: Vec<U384> = coordinates.chunks(48).map(U384::from_le_slice).collect();
    c.insert((*place).into(), U384::ONE);
    Ok(PublicKey::from_points(&[r * c[0] + s * c[1], r * c[2] + s * c[3]])?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (alice, bob) = (SecretKey3::try_random(&mut SysRng)?, SecretKey5::try_random(&mut SysRng)?);
    let (from_alice, from_bob) = (compress(&alice.public_key())?, compress(&bob.public_key())?);
    println!("A key of {} bytes becomes {}.", bob.public_key().as_bytes().len(), from_bob.len());

    let expected = alice.agree(&bob.public_key());
    assert_eq!(alice.agree(&decompress(&from_bob)?), expected);
    assert_eq!(bob.agree(&decompress(&from_alice)?), expected);
    println!("Both sides reach the shared secret of the full keys.");
    Ok(())
}
