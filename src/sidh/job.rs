//! The work that the key types hand to a set's instance of the protocol.

use super::Error;

/// One operation on any number of items, for the side at this index of a set's constants.
#[derive(Debug)]
pub struct Job<'items, 'bytes> {
    pub(super) operation: Operation,
    pub(super) side: usize,
    pub(super) items: &'items mut [Item<'bytes>],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operation {
    /// From `secret`, writes the public key to `output`.
    Public,
    /// From `peer`, of the right length, sets `refusal`.
    Check,
    /// From `secret` and a `peer` that passed, writes the shared secret to `output`.
    Agree,
}

#[derive(Default)]
pub(super) struct Item<'bytes> {
    pub(super) secret: &'bytes [u8],
    pub(super) peer: &'bytes [u8],
    pub(super) output: &'bytes mut [u8],
    pub(super) refusal: Option<Error>,
}

impl core::fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Item").finish_non_exhaustive()
    }
}
