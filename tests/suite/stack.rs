//! How much stack an operation takes, and what it leaves there and in a dropped key.

use std::hint::black_box;
use std::mem::ManuallyDrop;
use std::thread;

use edwards_isogeny::Backend;
use edwards_isogeny::kem::{self, DecapsulationKey};
use edwards_isogeny::p763::P763;
use edwards_isogeny::sidh::{Five, ParameterSet, PublicKey, SecretKey, Three, batch, measure};

use crate::support::{backends, seeded};

pub fn on_stack_of<T: Send>(kibibytes: usize, work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(kibibytes << 10).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap()
    })
}

fn single_operations<P: ParameterSet>(backend: Backend) {
    let three = SecretKey::<P, Three>::try_random(&mut seeded(1)).unwrap();
    let five = SecretKey::<P, Five>::try_random(&mut seeded(2)).unwrap();
    let public3 = PublicKey::from_bytes_on(three.public_key_on(backend).as_ref(), backend).unwrap();
    let public5 = PublicKey::from_bytes_on(five.public_key_on(backend).as_ref(), backend).unwrap();
    assert_eq!(three.agree_on(&public5, backend), five.agree_on(&public3, backend));

    let key = DecapsulationKey::<P>::from_seed_on(&[3; 32], backend);
    let (ciphertext, sent) =
        key.encapsulation_key().encapsulate_on(&mut seeded(4), backend).unwrap();
    assert_eq!(key.decapsulate_on(&ciphertext, backend), sent);
}

fn batch_operations<P: ParameterSet>(backend: Backend) {
    let count = if backend.name() == "ifma" { 8 } else { 1 };
    let keys: Vec<_> =
        kem::batch::generate::<P, _>(count, &mut seeded(5), backend).flatten().collect();
    let recipients = keys.iter().map(DecapsulationKey::encapsulation_key);
    let (ciphertexts, sent): (Vec<_>, Vec<_>) =
        kem::batch::encapsulate(recipients, &mut seeded(6), backend).flatten().unzip();
    assert!(kem::batch::decapsulate(keys.iter().zip(&ciphertexts), backend).eq(sent));

    let three = SecretKey::<P, Three>::try_random(&mut seeded(7)).unwrap();
    let parties = keys.iter().map(|key| (&three, key.encapsulation_key().as_ref()));
    assert_eq!(batch::check_and_agree(parties, backend).flatten().count(), count);
}

/// An overflow ends the whole test binary.
#[test]
fn an_operation_fits_in_128_kib_and_a_batch_in_256() {
    fn fits<P: ParameterSet>() {
        for backend in backends() {
            on_stack_of(128, || single_operations::<P>(backend));
            on_stack_of(256, || batch_operations::<P>(backend));
        }
    }
    fits::<edwards_isogeny::p756::P756>();
    fits::<P763>();
    fits::<edwards_isogeny::p778::P778>();
}

#[cfg(target_os = "linux")]
pub mod dead {
    use std::fs::File;
    use std::os::unix::fs::FileExt;

    use shake::Shake256;
    use shake::digest::{ExtendableOutput, Update};

    use super::*;
    use crate::support::{bytes, cases, vectors};

    const SPAN: usize = 600 << 10;
    const PAINT: u8 = 0xa5;

    /// The stack below `work` after it has run, lowest address first. It was painted before.
    fn left_by(work: &(dyn Fn() + Sync)) -> Vec<u8> {
        #[inline(never)]
        fn paint() -> usize {
            let area = [PAINT; SPAN];
            black_box(&area).as_ptr().addr()
        }
        // The gap keeps the calls that read the stack away from what `work` left.
        #[inline(never)]
        fn below_a_gap(work: &dyn Fn()) {
            let gap = [PAINT; 4096];
            black_box(&gap);
            work();
            black_box(&gap);
        }
        on_stack_of(1024, || {
            let (memory, mut stack) = (File::open("/proc/self/mem").unwrap(), vec![0; SPAN]);
            let start = paint();
            below_a_gap(work);
            memory.read_exact_at(&mut stack, start as u64).unwrap();
            stack
        })
    }

    fn holds_a_piece_of(stack: &[u8], secret: &[u8]) -> bool {
        secret.chunks_exact(8).any(|piece| stack.windows(8).any(|window| window == piece))
    }

    /// The wipe went deepest, so it covered every frame; and no piece of a secret lies above it.
    pub fn assert_wiped(what: &str, secrets: &[&[u8]], work: &(dyn Fn() + Sync)) {
        let stack = left_by(work);
        let deepest = stack.iter().position(|&byte| byte != PAINT).unwrap();
        assert!(deepest > 0, "{what} went below the paint");
        // Below its zeros, the wipe leaves only the few words of its own calls.
        let zeros = stack[deepest + 256..].iter().take_while(|&&byte| byte == 0).count();
        assert!(zeros > 24 << 10, "{what} went {} bytes deep, below the wipe", SPAN - deepest);
        for (index, secret) in secrets.iter().enumerate() {
            assert!(!holds_a_piece_of(&stack[deepest..], secret), "{what} left secret {index}");
        }
    }

    fn shake(length: usize, pieces: &[&[u8]]) -> Vec<u8> {
        let (mut state, mut output) = (Shake256::default(), vec![0; length]);
        state.update(&pieces.concat());
        state.finalize_xof_into(&mut output);
        output
    }

    #[test]
    fn the_search_finds_a_secret_that_is_left() {
        let secret = shake(48, &[b"control"]);
        let stack = left_by(&|| _ = black_box(&<[u8; 48]>::try_from(&secret[..]).unwrap()));
        assert!(holds_a_piece_of(&stack, &secret));
    }

    #[test]
    fn sidh_leaves_no_secret() {
        let case = &cases(&vectors("p763"), "exchanges")[0].clone();
        let secret = SecretKey::<P763, Five>::from_bytes(&bytes(case, "secret5")).unwrap();
        let peer = PublicKey::from_bytes(&bytes(case, "public3")).unwrap();
        let secrets: [&[u8]; 1] = [secret.as_bytes()];
        for backend in backends() {
            assert_wiped("Public", &secrets, &|| _ = secret.public_key_on(backend));
            assert_wiped("Agree", &secrets, &|| _ = secret.agree_on(&peer, backend));
            assert_wiped("the paper's Agree", &secrets, &|| {
                _ = measure::paper_agree(&secret, &peer, backend)
            });
        }
        let backend = Backend::fastest();
        assert_wiped("a batch", &secrets, &|| {
            _ = batch::public_keys([&secret; 8], backend).count()
        });
        assert_wiped("a batch", &secrets, &|| {
            _ = batch::agree([(&secret, &peer); 8], backend).count()
        });
    }

    #[test]
    fn the_kem_leaves_no_secret() {
        let case = &cases(&vectors("p763"), "kem")[0].clone();
        let [seed, message] =
            ["seed", "message"].map(|key| <[u8; 32]>::try_from(bytes(case, key)).unwrap());
        let key = DecapsulationKey::<P763>::from_bytes(&seed).unwrap();
        let public = key.encapsulation_key();
        let ciphertext = kem::Ciphertext::from_bytes(&bytes(case, "ciphertext")).unwrap();

        let prime = edwards_isogeny::p763::Fp::modulus().to_le_bytes();
        let z_and_k5 = shake(80, &[&[0], &seed, &prime]);
        let mut k3 = shake(48, &[&[1], &message, public.as_ref()]);
        k3[47] &= 1;
        let shared = SecretKey::<P763, Three>::from_bytes(&k3)
            .unwrap()
            .agree(&PublicKey::from_bytes(public.as_ref()).unwrap());
        let secrets: [&[u8]; 5] = [&z_and_k5, &k3, shared.as_ref(), &message, &seed];
        for backend in backends() {
            // The seed is part of the result here, and a move of a result can leave a copy.
            assert_wiped("KeyGen", &secrets[..1], &|| {
                _ = DecapsulationKey::<P763>::from_seed_on(&seed, backend)
            });
            assert_wiped("Encaps", &secrets, &|| {
                _ = kem::hazmat::encapsulate(public, &message, backend)
            });
            assert_wiped("Decaps", &secrets, &|| _ = key.decapsulate_on(&ciphertext, backend));
        }
        let backend = Backend::fastest();
        assert_wiped("a batch", &secrets, &|| {
            _ = kem::hazmat::encapsulate_batch([(public, &message); 8], backend).count()
        });
        assert_wiped("a batch", &secrets, &|| {
            _ = kem::batch::decapsulate([(&key, &ciphertext); 8], backend).count()
        });
    }

    /// Decapsulation has all three operations of SIDH in it.
    fn the_wipe_goes_deepest<P: ParameterSet>() {
        let (key, message) = (DecapsulationKey::<P>::from_seed(&[1; 32]), &[2; 32]);
        let (public, fastest) = (key.encapsulation_key(), Backend::fastest());
        let (ciphertext, _) = kem::hazmat::encapsulate(public, message, fastest);
        for backend in backends() {
            let count = if backend.name() == "ifma" { 8 } else { 1 };
            assert_wiped("Decaps", &[], &|| _ = key.decapsulate_on(&ciphertext, backend));
            assert_wiped("a batch of Encaps", &[], &|| {
                _ = kem::hazmat::encapsulate_batch(vec![(public, message); count], backend).count()
            });
            assert_wiped("a batch of Decaps", &[], &|| {
                _ = kem::batch::decapsulate(vec![(&key, &ciphertext); count], backend).count()
            });
        }
    }

    macro_rules! wipe_tests {
        ($name:ident, $marker:ident, $limbs:literal) => {
            #[test]
            fn $name() {
                the_wipe_goes_deepest::<edwards_isogeny::$name::$marker>();
            }
        };
    }

    for_each_set!(wipe_tests);

    #[test]
    fn a_dropped_key_is_zero() {
        fn assert_dropped<T>(value: T, secret: impl Fn(&T) -> &[u8]) {
            let mut value = Box::new(ManuallyDrop::new(value));
            let (address, length) = (secret(&value).as_ptr().addr() as u64, secret(&value).len());
            let read = || {
                let mut bytes = vec![1; length];
                File::open("/proc/self/mem").unwrap().read_exact_at(&mut bytes, address).unwrap();
                bytes
            };
            black_box(&value);
            assert_ne!(read(), vec![0; length]);
            // SAFETY: the value is dropped once, and not used after.
            unsafe { ManuallyDrop::drop(&mut value) };
            assert_eq!(read(), vec![0; length]);
        }
        let three = SecretKey::<P763, Three>::try_random(&mut seeded(1)).unwrap();
        let five = SecretKey::<P763, Five>::try_random(&mut seeded(2)).unwrap();
        let key = DecapsulationKey::<P763>::try_random(&mut seeded(3)).unwrap();
        let (_, sent) =
            key.encapsulation_key().encapsulate_on(&mut seeded(4), Backend::fastest()).unwrap();
        assert_dropped(three.agree(&five.public_key()), |shared| shared.as_ref());
        assert_dropped(three, |secret| secret.as_bytes());
        assert_dropped(five, |secret| secret.as_bytes());
        assert_dropped(key, |key| key.as_seed());
        assert_dropped(sent, |key| key.as_ref());
    }
}
