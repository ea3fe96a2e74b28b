//! Why an SIDH secret is used once: the adaptive attack of Galbraith, Petit, Shani and Ti, "On the
//! security of supersingular isogeny cryptosystems" (2016), on a secret that this program makes.
//!
//! Alice keeps her secret k and walks to ⟨R + [k]S⟩ for whatever key (R, S) she is sent. Bob learns
//! only whether their shared secrets then agree. With m = 3^(e − 1 − i), he sends
//! (R − [m·g]S, [1 + m]S), which moves her kernel by [m(k − g)]S. So they agree exactly if his guess
//! g equals k modulo 3^(i + 1), and two tries give him the next digit of k in base 3.
//!
//! Every such key passes Alice's checks. The KEM withstands this attack, since it recomputes the
//! sender's key. It does not withstand the attacks of 2022, which need no answer from Alice at all.

use std::error::Error;

use edwards_isogeny::crypto_bigint::U384;
use edwards_isogeny::p763::P763;
use edwards_isogeny::p763::sidh::{PublicKey3, PublicKey5, SecretKey3, SecretKey5, SharedSecret};
use edwards_isogeny::sidh::{self, Three};
use getrandom::SysRng;

/// Bob's side. `agrees` tells whether Alice, given a key, reaches a shared secret.
fn recover(
    alice: &PublicKey3,
    mut agrees: impl FnMut(&PublicKey5, &SharedSecret) -> bool,
) -> Result<SecretKey3, Box<dyn Error>> {
    let bob = SecretKey5::try_random(&mut SysRng)?;
    let ([r, s], shared) = (bob.public_key().points(), bob.agree(alice));

    // [3^j]S for each j below e.
    let (_, e) = sidh::torsion::<P763, Three>();
    let multiples = std::iter::successors(Some(s), |point| Some(point.multiply_vartime(&3)));
    let multiples: Vec<_> = multiples.take(e as usize).collect();

    let (mut guess, mut weight) = (U384::ZERO, U384::ONE);
    for &m_s in multiples.iter().rev() {
        // If the digit is neither 0 nor 1, it is 2.
        for _ in 0..2 {
            let key = PublicKey5::from_points(&[r - m_s.multiply_vartime(&guess), s + m_s])?;
            if agrees(&key, &shared) {
                break;
            }
            guess += weight;
        }
        weight *= U384::from_u8(3);
    }
    Ok(SecretKey3::from_bytes(&guess.to_le_bytes())?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (alice, mut exchanges) = (SecretKey3::try_random(&mut SysRng)?, 0);
    let recovered = recover(&alice.public_key(), |key, shared| {
        exchanges += 1;
        alice.agree(key) == *shared
    })?;
    assert_eq!(recovered, alice);
    println!("Bob has Alice's whole secret after {exchanges} exchanges.");
    Ok(())
}
