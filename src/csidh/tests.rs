//! What only the inside can show: the rates at which steps fail, and the plans.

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

/// Left alone, a step for ℓ would fail once in ℓ times: for ℓ = 5, that is 13 standard deviations off.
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
