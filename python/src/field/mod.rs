//! Fp and Fp2 for a prime that is chosen at run time.
//!
//! The library's curves and isogenies are generic over its trait `Field`, whose values carry no
//! modulus. So [`Element`] implements that trait by asking its thread which field is current, and
//! [`AnyField::enter`] makes one current for the length of a call. Threads with different primes
//! share nothing. The arithmetic itself is in `built_in.rs` or in `run_time.rs`.

mod built_in;
mod element;
mod run_time;

use std::cell::RefCell;
use std::sync::Arc;

use crypto_bigint::{BoxedUint, U2048, Uint};
use crypto_primes::Flavor;
pub use element::Element;
use pyo3::prelude::*;

use crate::errors::{MismatchError, ParameterError};

/// The arithmetic of one field, on that field's elements.
pub trait Kernels: Send + Sync {
    fn prime(&self) -> U2048;
    fn is_quadratic(&self) -> bool;
    /// re + im·i, for parts that are each below p or below 2^64. In Fp, `im` is 0.
    fn element(&self, parts: &[U2048; 2]) -> Element;
    /// The real and the imaginary part, in [0, p).
    fn parts(&self, a: &Element) -> [U2048; 2];
    fn equal(&self, a: &Element, b: &Element) -> bool;
    fn plus(&self, a: &Element, b: &Element) -> Element;
    fn minus(&self, a: &Element, b: &Element) -> Element;
    fn times(&self, a: &Element, b: &Element) -> Element;
    fn square(&self, a: &Element) -> Element;
    fn invert(&self, a: &Element) -> Option<Element>;
    fn sqrt(&self, a: &Element) -> Option<Element>;
    fn is_square(&self, a: &Element) -> bool;
}

thread_local! {
    static CURRENT: RefCell<Option<Arc<dyn Kernels>>> = const { RefCell::new(None) };
}

/// Runs `operation` on the kernels of the field that this thread has entered.
pub fn current<T>(operation: impl FnOnce(&dyn Kernels) -> T) -> T {
    CURRENT.with_borrow(|kernels| operation(kernels.as_deref().expect("a field was entered")))
}

/// Fp or Fp2, for a prime that has been checked.
pub struct AnyField {
    pub prime: U2048,
    pub is_quadratic: bool,
    /// The built-in set whose kernels it runs on.
    pub set: Option<&'static str>,
    kernels: Arc<dyn Kernels>,
}

impl AnyField {
    /// The field over the prime with these little-endian bytes.
    pub fn new(bytes: &[u8], is_quadratic: bool) -> PyResult<Self> {
        let refusal = |cause: &'static str| ParameterError::new_err(cause);
        let prime: U2048 =
            integer(bytes).ok_or_else(|| refusal("p is over the limit of 2048 bits"))?;
        if prime.as_words()[0] & 3 != 3 {
            return Err(refusal("p is not 3 modulo 4"));
        }
        let (set, kernels) = match built_in::find(&prime, is_quadratic) {
            Some((set, kernels)) => (Some(set), kernels),
            None if is_prime(bytes) => (None, run_time::kernels(&prime, is_quadratic)),
            None => return Err(refusal("p is composite")),
        };
        Ok(Self { prime, is_quadratic, set, kernels: kernels.into() })
    }

    /// Runs `operation` with this as the thread's field. Each value that it touches must be one of
    /// this field, which [`require`](Self::require) checks, and it must not call into Python.
    pub fn enter<T>(&self, operation: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(Some(self.kernels.clone()));
        let result = operation();
        CURRENT.set(outer);
        result
    }

    /// An error unless `other` is the same field.
    pub fn require(&self, other: &Self) -> PyResult<()> {
        let is_same = std::ptr::eq(self, other)
            || (self.is_quadratic, &self.prime) == (other.is_quadratic, &other.prime);
        is_same.then_some(()).ok_or_else(|| MismatchError::new_err("the operands' fields differ"))
    }
}

/// The integer with these little-endian bytes, unless they are too many.
pub fn integer<const LIMBS: usize>(bytes: &[u8]) -> Option<Uint<LIMBS>> {
    let mut padded = Uint::<LIMBS>::ZERO.to_le_bytes();
    padded.as_mut().get_mut(..bytes.len())?.copy_from_slice(bytes);
    Some(Uint::from_le_slice(&padded))
}

/// Whether these little-endian bytes are a prime, by the Baillie–PSW test.
pub fn is_prime(bytes: &[u8]) -> bool {
    !bytes.is_empty()
        && crypto_primes::is_prime(Flavor::Any, &BoxedUint::from_le_slice_vartime(bytes))
}

/// Little-endian bytes as little-endian limbs, of which the last is not 0.
pub fn limbs(bytes: &[u8]) -> Vec<u64> {
    let length = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |top| top + 1);
    let limb = |chunk: &[u8]| chunk.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
    bytes[..length].chunks(8).map(limb).collect()
}
