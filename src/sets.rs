//! One module for each parameter file. `build.rs` writes the constants; the two macros here
//! attach them to the generic types.

macro_rules! field_aliases {
    ($marker:ident, $n:literal) => {
        /// Names this prime in generic types.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $marker;

        /// An integer modulo p.
        pub type Fp = crate::field::Fp<$marker, $n>;
        /// An element of Fp(i), where i² = −1.
        pub type Fp2 = crate::field::Fp2<$marker, $n>;
    };
}

#[cfg(feature = "csidh")]
pub(crate) use field_aliases;

macro_rules! protocol_items {
    ($marker:ident, $n:literal, $digits:literal, $bits3:literal, $bits5:literal) => {
        impl crate::sidh::ParameterSet for $marker {
            const NAME: &'static str = <Self as crate::backend::Prime<$n>>::NAME;
            type Secret3Bytes = [u8; usize::div_ceil($bits3, 8)];
            type Secret5Bytes = [u8; usize::div_ceil($bits5, 8)];
            type PublicKeyBytes = [u8; 48 * $n];
            type SharedSecretBytes = [u8; 16 * $n];
            type CiphertextBytes = [u8; 48 * $n + 32];
        }

        impl crate::sidh::Specialised for $marker {
            const SECRET_BITS: [usize; 2] = [$bits3, $bits5];
            const PRIME_LIMBS: &'static [u64] = &<Self as crate::backend::Montgomery<$n>>::MODULUS;

            #[cfg_attr(any(test, not(feature = "unstable-testing")), inline)]
            fn run(job: crate::sidh::Job<'_, '_>, backend: crate::Backend) {
                crate::sidh::dispatch::fast::<Self, $n, $digits>(&TORSION, job, backend);
            }

            #[cfg_attr(any(test, not(feature = "unstable-testing")), inline)]
            fn run_paper(job: crate::sidh::Job<'_, '_>, backend: crate::Backend) {
                crate::sidh::dispatch::paper::<Self, $n>(&TORSION, job, backend);
            }

            #[cfg_attr(any(test, not(feature = "unstable-testing")), inline)]
            fn run_counted(job: crate::sidh::Job<'_, '_>, counters: [&crate::field::Counter; 2]) {
                crate::sidh::dispatch::counted::<Self, $n>(&TORSION, job, counters);
            }

            #[cfg_attr(any(test, not(feature = "unstable-testing")), inline)]
            fn wipe_stack(batch: bool) {
                use crate::sidh::stack::depth;
                if batch {
                    ::zeroize::zeroize_stack::<{ depth($n, $digits, true) }>();
                } else {
                    ::zeroize::zeroize_stack::<{ depth($n, $digits, false) }>();
                }
            }
        }

        /// [SIDH](crate::sidh) on this prime. It is broken, and protects nothing.
        pub mod sidh {
            use crate::sidh as generic;

            /// The secret of the side that computes 3-isogenies.
            pub type SecretKey3 = generic::SecretKey<super::$marker, generic::Three>;
            /// The secret of the side that computes 5-isogenies.
            pub type SecretKey5 = generic::SecretKey<super::$marker, generic::Five>;
            /// The public key of a [`SecretKey3`].
            pub type PublicKey3 = generic::PublicKey<super::$marker, generic::Three>;
            /// The public key of a [`SecretKey5`].
            pub type PublicKey5 = generic::PublicKey<super::$marker, generic::Five>;
            /// What the two sides agree on.
            pub type SharedSecret = generic::SharedSecret<super::$marker>;
        }

        /// [The KEM](crate::kem) on this prime. It is broken, and protects nothing.
        pub mod kem {
            use crate::kem as generic;

            /// The KEM itself, as a [`Kem`](generic::Kem).
            pub type SidhKem = generic::SidhKem<super::$marker>;
            /// The secret key.
            pub type DecapsulationKey = generic::DecapsulationKey<super::$marker>;
            /// The public key.
            pub type EncapsulationKey = generic::EncapsulationKey<super::$marker>;
            /// What the sender transmits.
            pub type Ciphertext = generic::Ciphertext<super::$marker>;
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/sets.rs"));

const _: () = assert!(PLANNED_CAPACITY == crate::isogeny::chain::CAPACITY);
