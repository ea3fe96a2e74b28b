//! What `build.rs` has planned for a set: its batches, chains, √élu shapes and strategy.

use cmov::Cmov;
use subtle::{Choice, ConstantTimeEq};

use crate::isogeny::kernel::Degree;
use crate::isogeny::shape::{GROUP, Shape};

/// More odd primes than this have a product of over 2048 bits.
pub(super) const MAX_PRIMES: usize = 232;

/// A set's plan.
#[derive(Debug)]
pub struct Plan {
    pub(super) batches: &'static [Batch],
    /// The strategy for each arrangement.
    pub(super) splits: Splits,
    #[cfg(x86_backends)]
    pub(super) splits_in_lanes: Splits,
    /// The points that a validation tries.
    pub(super) witnesses: u32,
}

/// For the batches from i to j, at index i·n + j: where the upper part starts, and whether it goes
/// first. `build/csidh/strategy.rs` explains the choice.
pub(super) type Splits = &'static [(u8, bool)];

/// Neighbouring primes whose isogenies are made to look alike.
#[derive(Debug)]
pub(super) struct Batch {
    /// The place of its first prime among the set's.
    pub(super) start: usize,
    /// The most that the magnitudes of its exponents add up to.
    pub(super) bound: u8,
    /// The draws after which the sampler gives up on a stream.
    pub(super) draws: u32,
    pub(super) primes: &'static [SmallPrime],
    /// The same primes, with the shortest chain first.
    pub(super) by_length: &'static [SmallPrime],
    /// For each number of points that an isogeny carries.
    pub(super) shapes: [Shape; GROUP + 1],
}

/// A prime ℓ, with an addition chain in the form that `build/csidh/chains.rs` describes.
#[derive(Clone, Copy, Debug)]
pub(super) struct SmallPrime {
    pub(super) value: u32,
    pub(super) chain: u32,
}

/// One of some public primes. Which one is a secret, and so is its `chain`.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    pub(super) degree: Degree,
    pub(super) chain: u32,
    /// The steps of the shortest and of the longest chain that it could be.
    pub(super) lengths: [u32; 2],
}

impl Factor {
    pub(super) const fn public(prime: &SmallPrime) -> Self {
        let length = prime.chain.ilog2();
        Self { degree: Degree::public(prime.value), chain: prime.chain, lengths: [length; 2] }
    }

    /// Admits one more candidate, which this becomes if `choice` is set.
    pub(super) fn or(mut self, other: &SmallPrime, choice: Choice) -> Self {
        let (Degree { value, smallest, largest }, length) = (&mut self.degree, other.chain.ilog2());
        value.cmovnz(&other.value, choice.unwrap_u8());
        self.chain.cmovnz(&other.chain, choice.unwrap_u8());
        (*smallest, *largest) = (other.value.min(*smallest), other.value.max(*largest));
        self.lengths = [self.lengths[0].min(length), self.lengths[1].max(length)];
        self
    }
}

impl Batch {
    /// Its share of a list with an entry for each prime of the set.
    pub(super) fn places(&self) -> core::ops::Range<usize> {
        self.start..self.start + self.primes.len()
    }

    /// Its primes, but for a secret one if `except` names it.
    pub(super) fn factors(&self, except: Option<u32>) -> impl Iterator<Item = Factor> {
        // From the excepted prime on, each place takes the next prime instead of its own.
        let (primes, mut is_past) = (self.by_length, Choice::from(0));
        (0..primes.len() - usize::from(except.is_some())).map(move |place| {
            let factor = Factor::public(&primes[place]);
            except.map_or(factor, |except| {
                is_past |= except.ct_eq(&primes[place].value);
                factor.or(&primes[place + 1], is_past)
            })
        })
    }
}
