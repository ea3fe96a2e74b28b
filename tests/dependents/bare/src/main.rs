//! A program on p763 with neither `std` nor an allocator. If a dependency brought in `std`, its
//! panic handler would clash with this one; if it brought in `alloc`, an allocator would be missing.

#![no_std]
#![no_main]

use core::ffi::c_int;
use core::panic::PanicInfo;

use edwards_isogeny::Backend;
use edwards_isogeny::ff::Field;
use edwards_isogeny::kem::{Decapsulate, hazmat};
use edwards_isogeny::p763::Fp2;
use edwards_isogeny::p763::kem::DecapsulationKey;
use serde::Deserialize;
use serde::de::value::{BytesDeserializer, Error};

// The C library starts the program, and has `memcpy`.
#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    abort()
}

// The precompiled `core` names these two, though nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(export_name = "_Unwind_Resume")]
extern "C" fn resume_unwinding() -> ! {
    abort()
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    let secret = DecapsulationKey::deserialize(BytesDeserializer::<Error>::new(&[1; 32])).unwrap();
    let public = secret.encapsulation_key();
    let (ciphertext, sent) = hazmat::encapsulate(public, &[2; 32], Backend::fastest());
    assert_eq!(secret.decapsulate(&ciphertext.into()), *sent.as_bytes());
    assert_eq!(Fp2::I.square(), -Fp2::ONE);
    0
}
