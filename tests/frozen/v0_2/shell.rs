//! The new commands, flags and C symbols. The stored keys were made by highctidh.

use std::ffi::c_int;
use std::process::Command;

use serde_json::Value;

use super::{file, path, stored};

fn run(line: &str) -> Vec<u8> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_edwards-isogeny"));
    let output = command.args(line.split(' ')).current_dir(path("shell")).output().unwrap();
    assert!(output.status.success(), "{line}: {output:?}");
    output.stdout
}

#[test]
fn the_csidh_commands_open_the_stored_keys() {
    let agree =
        "--params ctidh512 csidh agree --secret ctidh512/secret.hex --peer ctidh512/peer.hex";
    assert_eq!(run(agree), file("shell/ctidh512/shared.hex"));
    assert_eq!(run(&format!("{agree} --hashed")), file("shell/ctidh512/hashed.hex"));
    assert_eq!(
        run("csidh public --secret ctidh1024/secret.hex"),
        file("shell/ctidh1024/public.hex")
    );

    let folder = tempfile::tempdir().unwrap();
    let mut keygen = Command::new(env!("CARGO_BIN_EXE_edwards-isogeny"));
    keygen
        .args(["csidh", "keygen", "--params", "ctidh511", "--secret", "new"])
        .current_dir(&folder);
    assert_eq!(keygen.output().unwrap().stdout.len(), 129);
}

#[test]
fn the_reports_on_a_csidh_set_keep_their_names() {
    let json = |line| serde_json::from_slice::<Value>(&run(line)).unwrap();
    let speed = json("speed --json --rounds 1 --params ctidh511");
    for name in ["fp_mul", "fp_sqr", "csidh_public", "csidh_validate", "csidh_agree"] {
        assert!(speed["ns"][name].is_number(), "{name}");
    }
    let cost = json("cost --json --params ctidh511");
    for name in ["csidh_action", "csidh_validate"] {
        assert!(["m", "s", "a", "i", "l"].iter().all(|kind| cost[name][kind].is_u64()), "{name}");
    }
}

/// Every symbol of a set.
macro_rules! symbols {
    ($set:ident) => {
        #[test]
        fn $set() {
            unsafe extern "C" {
                #[link_name = concat!("edwards_isogeny_", stringify!($set), "_keypair")]
                fn keypair(pk: *mut u8, sk: *mut u8) -> c_int;
                #[link_name = concat!("edwards_isogeny_", stringify!($set), "_keypair_derand")]
                fn keypair_derand(pk: *mut u8, sk: *mut u8, coins: *const u8) -> c_int;
                #[link_name = concat!("edwards_isogeny_", stringify!($set), "_public")]
                fn public(pk: *mut u8, sk: *const u8) -> c_int;
                #[link_name = concat!("edwards_isogeny_", stringify!($set), "_validate")]
                fn validate(pk: *const u8) -> c_int;
                #[link_name = concat!("edwards_isogeny_", stringify!($set), "_agree")]
                fn agree(ss: *mut u8, sk: *const u8, peer: *const u8) -> c_int;
            }
            let [seed, secret, own, peer, shared] = ["seed", "secret", "public", "peer", "shared"]
                .map(|name| stored(concat!("shell/", stringify!($set)), name));
            let (mut pk, mut sk) = (vec![0; own.len()], vec![0; secret.len()]);
            let mut ordinary = peer.clone();
            ordinary[0] ^= 1;
            // SAFETY: each pointer is null, or its buffer has the size that the header gives.
            unsafe {
                assert_eq!([validate(peer.as_ptr()), validate(ordinary.as_ptr())], [0, -9]);
                assert_eq!(keypair(std::ptr::null_mut(), sk.as_mut_ptr()), -1);
                assert_eq!(public(pk.as_mut_ptr(), vec![0x80; sk.len()].as_ptr()), -3);
                assert_eq!(keypair_derand(pk.as_mut_ptr(), sk.as_mut_ptr(), seed.as_ptr()), 0);
                assert_eq!((&pk, &sk), (&own, &secret));
                assert_eq!(agree(pk.as_mut_ptr(), sk.as_ptr(), peer.as_ptr()), 0);
                assert_eq!(pk, shared);
            }
        }
    };
}

symbols!(ctidh511);
symbols!(ctidh512);
symbols!(ctidh1024);
symbols!(ctidh2048);
