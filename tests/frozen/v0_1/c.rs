//! Every C symbol, by its name and with its signature, on the stored files.

use std::collections::HashSet;
use std::ffi::{CStr, c_char, c_int};
use std::ptr::null_mut;

use super::{file, stored};

unsafe extern "C" {
    safe fn edwards_isogeny_strerror(code: c_int) -> *const c_char;
}

/// Calls a set's function on buffers of the given sizes, and gives its code and its outputs.
macro_rules! call {
    ($set:ident $name:literal ($($output:ident: $size:expr),+; $($input:ident: $bytes:expr),*)) => {{
        unsafe extern "C" {
            #[link_name = concat!("edwards_isogeny_", stringify!($set), "_", $name)]
            fn symbol($($output: *mut u8,)+ $($input: *const u8),*) -> c_int;
        }
        $(let mut $output = vec![0u8; $size];)+
        $(let $input: &[u8] = &$bytes;)*
        // SAFETY: each buffer has the size that the header gives.
        let code = unsafe { symbol($($output.as_mut_ptr(),)+ $($input.as_ptr()),*) };
        (code, [$($output),+])
    }};
}

macro_rules! side {
    ($set:ident $keypair:literal $derand:literal $public:literal $agree:literal, $names:expr) => {{
        let [secret, public, other, shared] = $names.map(|name| stored(stringify!($set), name));
        let (code, [fresh_pk, fresh_sk]) = call!($set $keypair(pk: public.len(), sk: secret.len();));
        assert_eq!((code, call!($set $public(pk: public.len(); sk: fresh_sk))), (0, (0, [fresh_pk])));
        let pair = call!($set $derand(pk: public.len(), sk: secret.len(); coins: secret));
        assert_eq!(pair, (0, [public.clone(), secret.clone()]));

        let agree = |own: &[u8], theirs: &[u8]| call!($set $agree(ss: shared.len(); sk: own, peer: theirs));
        assert_eq!(agree(&secret, &other), (0, [shared.clone()]));
        let mut ones = vec![0; other.len()];
        ones.iter_mut().step_by(other.len() / 3).for_each(|byte| *byte = 1);
        let refused = [&vec![0xff; other.len()], &ones, &public].map(|key| agree(&secret, key).0);
        assert_eq!(refused, [-4, -5, -6]);
    }};
}

macro_rules! opens {
    ($set:ident) => {
        #[test]
        fn $set() {
            side!($set "sidh3_keypair" "sidh3_keypair_derand" "sidh3_public" "sidh3_agree",
                ["secret3", "public3", "public5", "shared"]);
            side!($set "sidh5_keypair" "sidh5_keypair_derand" "sidh5_public" "sidh5_agree",
                ["secret5", "public5", "public3", "shared"]);

            let [seed, ek, message, ciphertext, key] =
                ["seed", "ek", "message", "ciphertext", "key"].map(|name| stored(stringify!($set), name));
            let dk = file(concat!(stringify!($set), "/c-secret-key.bin"));
            let pair = call!($set "kem_keypair_derand"(pk: ek.len(), sk: dk.len(); coins: seed));
            assert_eq!(pair, (0, [ek.clone(), dk.clone()]));
            let sent = call!($set "kem_enc_derand"(ct: ciphertext.len(), ss: 32; pk: ek, coins: message));
            assert_eq!(sent, (0, [ciphertext.clone(), key.clone()]));
            let open = |sent: &[u8], own: &[u8]| call!($set "kem_dec"(ss: 32; ct: sent, sk: own));
            assert_eq!(open(&ciphertext, &dk), (0, [key]));

            let (drawn, [ek, dk]) = call!($set "kem_keypair"(pk: ek.len(), sk: dk.len();));
            let (sent, [ciphertext, key]) = call!($set "kem_enc"(ct: ciphertext.len(), ss: 32; pk: ek));
            assert_eq!((drawn, sent, open(&ciphertext, &dk)), (0, 0, (0, [key])));
        }
    };
}

opens!(p756);
opens!(p763);
opens!(p778);

#[test]
fn each_code_has_a_description_of_its_own() {
    // SAFETY: the header promises a static string for any code.
    let describe = |code| unsafe { CStr::from_ptr(edwards_isogeny_strerror(code)) };
    let texts: HashSet<&CStr> = (-8..=0).chain([c_int::MIN]).map(describe).collect();
    assert_eq!(texts.len(), 10);
}

#[test]
fn the_other_refusals_keep_their_codes() {
    let (secret, dependent) = (stored("p763", "secret3"), stored("p763", "dependent5"));
    assert_eq!(call!(p763 "sidh3_agree"(ss: 192; sk: secret, peer: dependent)).0, -7);
    assert_eq!(call!(p763 "sidh3_public"(pk: 576; sk: [0xff; 48])), (-3, [vec![0; 576]]));

    unsafe extern "C" {
        fn edwards_isogeny_p763_kem_keypair(pk: *mut u8, sk: *mut u8) -> c_int;
    }
    // SAFETY: the header allows null.
    assert_eq!(unsafe { edwards_isogeny_p763_kem_keypair(null_mut(), null_mut()) }, -1);
}
