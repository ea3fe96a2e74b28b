//! Plain arithmetic modulo p, for public constants.

use num_bigint::BigUint;

/// The field of p elements. Every operand is below p.
pub struct Modulus {
    pub p: BigUint,
}

impl Modulus {
    pub fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum < self.p { sum } else { sum - &self.p }
    }

    pub fn sub(&self, a: &BigUint, b: &BigUint) -> BigUint {
        if a < b { a + &self.p - b } else { a - b }
    }

    pub fn neg(&self, a: &BigUint) -> BigUint {
        self.sub(&BigUint::ZERO, a)
    }

    pub fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % &self.p
    }

    pub fn square(&self, a: &BigUint) -> BigUint {
        self.mul(a, a)
    }

    pub fn div(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.mul(a, &b.modinv(&self.p).expect("the divisor is not zero"))
    }

    /// A square root of `a` or of −`a`, whichever has one, and whether that is `a`.
    pub fn root(&self, a: &BigUint) -> (BigUint, bool) {
        let root = a.modpow(&((&self.p + 1u32) >> 2), &self.p);
        let is_square = self.square(&root) == *a;
        (root, is_square)
    }

    /// 2^`exponent` modulo p.
    pub fn power_of_two(&self, exponent: usize) -> BigUint {
        (BigUint::from(1u32) << exponent) % &self.p
    }

    /// The number N of 64-bit limbs in an element.
    pub fn limb_count(&self) -> usize {
        self.p.bits().div_ceil(64) as usize
    }

    /// The N limbs of `a`, lowest first.
    pub fn limbs(&self, a: &BigUint) -> Vec<u64> {
        let mut limbs = a.to_u64_digits();
        limbs.resize(self.limb_count(), 0);
        limbs
    }

    /// The limbs of a·R, for R = 2^(64N).
    pub fn montgomery(&self, a: &BigUint) -> Vec<u64> {
        self.limbs(&((a << (64 * self.limb_count())) % &self.p))
    }

    /// −1/p modulo 2^64.
    pub fn negated_inverse(&self) -> u64 {
        let inverse = self.p.modinv(&(BigUint::from(1u32) << 64)).expect("p is odd");
        low_word(&inverse).wrapping_neg()
    }
}

/// `a` modulo 2^64.
pub fn low_word(a: &BigUint) -> u64 {
    a.iter_u64_digits().next().unwrap_or(0)
}
