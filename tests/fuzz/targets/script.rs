//! A random generator that plays a script.

use std::fmt;

use edwards_isogeny::rand_core::{TryCryptoRng, TryRng, utils};

/// Gives its bytes in order, and fails when they run out.
pub struct Script<'a> {
    pub bytes: &'a [u8],
    /// A bit for each request, from the lowest: if set, that request fails and uses no bytes.
    pub failures: u32,
}

impl<'a> Script<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, failures: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure;

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the generator failed")
    }
}

impl std::error::Error for Failure {}

impl TryRng for Script<'_> {
    type Error = Failure;

    fn try_next_u32(&mut self) -> Result<u32, Failure> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Failure> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Failure> {
        let fails = self.failures & 1 == 1;
        self.failures >>= 1;
        if fails {
            return Err(Failure);
        }
        bytes.copy_from_slice(self.bytes.split_off(..bytes.len()).ok_or(Failure)?);
        Ok(())
    }
}

impl TryCryptoRng for Script<'_> {}
