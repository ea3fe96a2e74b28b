//! The C ABI. `include/edwards_isogeny.h` is its contract; these Rust paths are no promise.
//!
//! `p763::kem_enc` is the symbol `edwards_isogeny_p763_kem_enc`, and so on.

#![allow(unsafe_code)]

mod boundary;
mod code;
mod csidh;
mod operations;

use core::ffi::{c_char, c_int};

pub use code::Code;

/// A static description of a code, whether or not this library knows it.
#[unsafe(export_name = "edwards_isogeny_strerror")]
pub extern "C" fn strerror(code: c_int) -> *const c_char {
    code::describe(code).as_ptr()
}

/// Exports each `name(outputs; inputs) = operation`. The operation has the same arguments as
/// references to arrays, so its signature decides how many bytes are read and written.
macro_rules! export {
    ($set:ident, $wipe:expr; $($name:ident($($output:ident),*; $($input:ident),*) = $operation:expr;)+) => {$(
        /// See the header.
        ///
        /// # Safety
        /// Each pointer is null, or valid for the number of bytes that the header gives.
        // No unit test calls it, and a symbol would make their binary compile every scheme.
        #[cfg_attr(not(test), unsafe(export_name =
            concat!("edwards_isogeny_", stringify!($set), "_", stringify!($name))))]
        pub unsafe extern "C" fn $name($($output: *mut u8,)* $($input: *const u8),*) -> c_int {
            // Every copy of a secret, staged or moved, lies in the stack that this overwrites.
            wiping($wipe, || {
                // SAFETY: the caller vouches for each pointer.
                $(let mut $output = unsafe { Output::new($output) };)*
                let code = catching(|| {
                    // SAFETY: as above.
                    $(let $input = unsafe { read($input) }?;)*
                    $operation($($output.staged()?,)* $(&$input),*)
                });
                $($output.deliver(code);)*
                code as c_int
            })
        }
    )+};
}

macro_rules! export_set {
    ($set:ident, $marker:ident) => {
        /// The functions of one prime.
        pub mod $set {
            use core::ffi::c_int;

            use super::boundary::{Output, catching, read};
            use super::operations;
            use crate::_engine::wiping;
            use crate::sidh::{Five, Specialised, Three};
            use crate::$set::$marker as P;

            export! { $set, P::WIPE;
                kem_keypair(pk, sk;) = operations::kem_keypair::<P>;
                kem_keypair_derand(pk, sk; coins) = operations::kem_keypair_derand::<P>;
                kem_enc(ct, ss; pk) = operations::kem_enc::<P>;
                kem_enc_derand(ct, ss; pk, coins) = operations::kem_enc_derand::<P>;
                kem_dec(ss; ct, sk) = operations::kem_dec::<P>;

                sidh3_keypair(pk, sk;) = operations::sidh_keypair::<P, Three>;
                sidh3_keypair_derand(pk, sk; coins) = operations::sidh_keypair_derand::<P, Three>;
                sidh3_public(pk; sk) = operations::sidh_public::<P, Three>;
                sidh3_agree(ss; sk, peer) = operations::sidh_agree::<P, Three>;

                sidh5_keypair(pk, sk;) = operations::sidh_keypair::<P, Five>;
                sidh5_keypair_derand(pk, sk; coins) = operations::sidh_keypair_derand::<P, Five>;
                sidh5_public(pk; sk) = operations::sidh_public::<P, Five>;
                sidh5_agree(ss; sk, peer) = operations::sidh_agree::<P, Five>;
            }
        }
    };
}

macro_rules! export_csidh_set {
    ($set:ident, $marker:ident) => {
        /// The functions of one set of CSIDH.
        pub mod $set {
            use core::ffi::c_int;

            use super::boundary::{Output, catching, read};
            use super::csidh;
            use crate::_engine::wiping;
            use crate::csidh::$set::$marker as P;

            export! { $set, csidh::wipe::<P>;
                keypair(pk, sk;) = csidh::keypair::<P>;
                keypair_derand(pk, sk; coins) = csidh::keypair_derand::<P>;
                public(pk; sk) = csidh::public::<P>;
                validate(; pk) = csidh::validate::<P>;
                agree(ss; sk, peer) = csidh::agree::<P>;
            }
        }
    };
}

export_set!(p756, P756);
export_set!(p763, P763);
export_set!(p778, P778);
export_csidh_set!(ctidh511, Ctidh511);
export_csidh_set!(ctidh512, Ctidh512);
export_csidh_set!(ctidh1024, Ctidh1024);
export_csidh_set!(ctidh2048, Ctidh2048);
