//! What runs a scheme's operation: the choice of backend, and everything that surrounds the work.
//!
//! A scheme writes an operation once, generically, and names no backend. Start at [`run`] in
//! `dispatch`, which calls that operation with the types of one backend. A scheme on (X : Z) points
//! over Fp2 goes through [`arrangement`] instead, which also picks how the points lie in the lanes.
//!
//! Around an operation, [`wiping`] clears the stack and [`in_groups`] cuts a batch into groups.
//! The [`Error`] of a refused key and the behaviour of a [`secret`] type are the same for every
//! scheme, so they are here too. The engine stands on the field, curve and isogeny layers.

pub(crate) mod arrangement;
mod dispatch;
mod error;
mod groups;
pub(crate) mod hex;
mod secret;
mod stack;

#[cfg(x86_backends)]
pub(crate) use dispatch::InLanes;
pub(crate) use dispatch::{OnLimbs, Operation, run, run_on_limbs};
pub use error::Error;
pub(crate) use error::sized;
pub(crate) use groups::{in_groups, only, places};
pub use hex::HexError;
pub(crate) use hex::hex_text;
pub(crate) use secret::secret;
pub(crate) use stack::{Depth, Wipe, wipe, wipe_to, wiping};
