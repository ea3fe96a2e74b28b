//! A random generator that plays a script.

use std::fmt;

use edwards_isogeny::rand_core::{TryCryptoRng, TryRng, utils};

/// Gives these bytes in order, and fails when they run out.
pub struct Script<'a>(pub &'a [u8]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the script has ended")
    }
}

impl std::error::Error for Exhausted {}

impl TryRng for Script<'_> {
    type Error = Exhausted;

    fn try_next_u32(&mut self) -> Result<u32, Exhausted> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Exhausted> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Exhausted> {
        bytes.copy_from_slice(self.0.split_off(..bytes.len()).ok_or(Exhausted)?);
        Ok(())
    }
}

impl TryCryptoRng for Script<'_> {}
