//! How much stack an operation takes on each set, and that the wipe covers it.

use std::thread;

use edwards_isogeny::Backend;
use edwards_isogeny::kem::{self, DecapsulationKey};
use edwards_isogeny::sidh::{Five, ParameterSet, PublicKey, SecretKey, Three, batch};

use crate::support::{backends, seeded};

pub fn on_stack_of(kibibytes: usize, work: &mut (dyn FnMut() + Send)) {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(kibibytes << 10).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap();
    });
}

#[inline(never)]
pub fn single_operations<P: ParameterSet>(backend: Backend) {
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

#[inline(never)]
pub fn batch_operations<P: ParameterSet>(backend: Backend) {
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
fn the_stated_stack_is_enough<P: ParameterSet>() {
    for backend in backends() {
        on_stack_of(P::STACK_BYTES >> 10, &mut || single_operations::<P>(backend));
        on_stack_of(P::BATCH_STACK_BYTES >> 10, &mut || batch_operations::<P>(backend));
    }
}

macro_rules! stack_tests {
    ($name:ident, $marker:ident, $limbs:literal) => {
        #[test]
        fn $name() {
            the_stated_stack_is_enough::<edwards_isogeny::$name::$marker>();
        }
    };
}

for_each_set!(stack_tests);

#[cfg(target_os = "linux")]
pub mod dead {
    use std::fs::File;
    use std::hint::black_box;
    use std::os::unix::fs::FileExt;

    use super::*;

    const SPAN: usize = 800 << 10;
    const PAINT: u8 = 0xa5;

    /// The stack below `work` after it has run, lowest address first. It was painted before.
    pub fn left_by(work: &(dyn Fn() + Sync)) -> Vec<u8> {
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
        let (memory, mut stack) = (File::open("/proc/self/mem").unwrap(), vec![0; SPAN]);
        on_stack_of(1024, &mut || {
            let start = paint();
            below_a_gap(work);
            memory.read_exact_at(&mut stack, start as u64).unwrap();
        });
        stack
    }

    pub fn holds_a_piece_of(stack: &[u8], secret: &[u8]) -> bool {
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
}
