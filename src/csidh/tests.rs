//! What only the inside can show: the rates at which steps fail, the plans and the vector kernels.

#![allow(clippy::integer_division_remainder_used)]

use core::cell::RefCell;
use std::collections::BTreeMap;

use super::toy_wide::{self, ToyWide};
use super::{ParameterSet, ctidh512, ctidh1024, ctidh2048};

std::thread_local! {
    /// The failures and the successes of this thread's steps, by prime and direction.
    static ATTEMPTS: RefCell<BTreeMap<(u32, i32), [u32; 2]>> = const { RefCell::new(BTreeMap::new()) };
}

pub(super) fn record_attempt(prime: u32, direction: i32, succeeds: bool) {
    ATTEMPTS.with_borrow_mut(|all| {
        all.entry((prime, direction)).or_default()[usize::from(succeeds)] += 1
    });
}

/// Left alone, a step for ℓ would fail once in ℓ times: for ℓ = 5, that is 12 standard deviations off.
#[test]
fn every_step_of_a_batch_fails_as_often_as_its_smallest_prime() {
    // The first batch has the ten primes to 31, and a bound of 3. An exponent of 0 gives dummies.
    let cases = (0..10).flat_map(|place| [(place, 1), (place, -1)]).chain([(0, 0)]);
    for (place, direction) in cases {
        let (mut exponents, mut key) = ([0; 19], toy_wide::PublicKey::BASE);
        ATTEMPTS.take();
        if direction == 0 {
            let mut step = [0; 19];
            step[10] = 1;
            let secret = toy_wide::SecretKey::from_bytes(&step).unwrap();
            (0..500).for_each(|_| key = secret.blind(&key));
        } else {
            exponents[place] = 1500 * direction;
            key.act_vartime(&exponents).unwrap();
        }
        let prime = ToyWide::PRIMES[place].into();
        let [failures, successes] = ATTEMPTS.take()[&(prime, direction)].map(f64::from);
        assert_eq!(successes, 1500.0);
        let attempts = failures + successes;
        let deviations = (failures - attempts / 3.0) / (attempts * 2.0 / 9.0).sqrt();
        assert!(
            deviations.abs() < 3.5,
            "{prime} in direction {direction}: {failures} of {attempts}"
        );
    }
}

#[test]
fn every_chain_ends_at_its_prime() {
    fn check<P: ParameterSet>() {
        let primes = P::plan().batches.iter().flat_map(|batch| batch.primes);
        assert!(primes.clone().map(|prime| prime.value as u16).eq(P::PRIMES.iter().copied()));
        for prime in primes {
            let [_, _, end] = (0..prime.chain.ilog2()).fold([1, 2, 3], |[a, b, c], step| {
                if prime.chain >> step & 1 == 1 { [a, c, a + c] } else { [b, c, b + c] }
            });
            assert_eq!(end, prime.value);
        }
    }
    check::<ctidh512::Ctidh512>();
    check::<ctidh1024::Ctidh1024>();
    check::<ctidh2048::Ctidh2048>();
}

#[cfg(x86_backends)]
mod kernels {
    use std::vec::Vec;

    use num_bigint::BigUint;

    use super::super::{ctidh511, toy419};
    use super::*;
    use crate::backend::factors::FactorKernels;
    use crate::backend::ifma::{Ifma, model};
    use crate::backend::vector::Token;

    const MASK: u64 = (1 << 52) - 1;

    /// The values in the lanes, with `excess` set above the 52 bits of each word.
    fn vector<K: FactorKernels>(values: &[BigUint], excess: u64) -> K::Digits {
        let mut vector = K::ZERO;
        for (index, row) in vector.as_mut().iter_mut().enumerate() {
            let digit =
                |value: &BigUint| (value >> (52 * index)).iter_u64_digits().next().unwrap_or(0);
            *row = core::array::from_fn(|lane| digit(&values[lane]) & MASK | excess);
        }
        vector
    }

    fn value(rows: &[[u64; 8]], lane: usize, mask: u64) -> BigUint {
        rows.iter().rev().fold(BigUint::ZERO, |sum, row| (sum << 52) + (row[lane] & mask))
    }

    /// Factors at the ends of their range, and with every digit at its largest.
    fn check<P: ParameterSet, K: FactorKernels>(k: K) {
        let p =
            P::PRIMES.iter().map(|&prime| BigUint::from(prime)).product::<BigUint>() * 4u32 - 1u32;
        let ones = (BigUint::from(1u32) << (p.bits() + 1)) - 1u32;
        let ends = [1u32, 2, 4].map(|multiple| &p * multiple - 1u32);
        let mut left = Vec::from([0u32.into(), 1u32.into(), p.clone(), &ones >> 2, ones]);
        left.extend(ends);
        let mut right = left.clone();
        for _ in 0..8 {
            right.rotate_left(1);
            let product = k.mul(&vector::<K>(&left, !MASK), &vector::<K>(&right, 0));
            let (rows, mapped) = (product.as_ref(), k.sum_and_difference(&product));
            for lane in 0..8 {
                let found = value(rows, lane, u64::MAX);
                assert!(found < &p * 2u32, "{}", P::NAME);
                assert_eq!((found << (52 * rows.len())) % &p, &left[lane] * &right[lane] % &p);
                let [a, b] = [lane & 6, lane | 1].map(|lane| value(rows, lane, u64::MAX));
                let expected = if lane & 1 == 0 { a + b } else { a + &p * 2u32 - b };
                assert_eq!(value(mapped.as_ref(), lane, MASK), expected, "{}", P::NAME);
            }
        }
    }

    fn on_the_cpu_and_the_model<P: ParameterSet>()
    where
        Ifma<P>: FactorKernels,
    {
        Ifma::<P>::detect().into_iter().for_each(check::<P, _>);
        model::with(|| check::<P, _>(Ifma::<P>::detect().unwrap()));
    }

    #[test]
    fn a_product_is_right_and_within_its_bound() {
        on_the_cpu_and_the_model::<toy419::Toy419>();
        on_the_cpu_and_the_model::<ctidh511::Ctidh511>();
        on_the_cpu_and_the_model::<ctidh1024::Ctidh1024>();
        on_the_cpu_and_the_model::<ctidh2048::Ctidh2048>();
    }
}
