//! The behaviour that the secret types of every scheme share.

/// What every secret does: it hides from `Debug`, compares in constant time and is wiped on drop.
/// `$bytes` is the field that holds it.
macro_rules! secret {
    ([$($generics:tt)*] $type:ty, $name:literal, $bytes:tt) => {
        impl<$($generics)*> core::fmt::Debug for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct($name).finish_non_exhaustive()
            }
        }

        impl<$($generics)*> subtle::ConstantTimeEq for $type {
            fn ct_eq(&self, other: &Self) -> subtle::Choice {
                AsRef::<[u8]>::as_ref(&self.$bytes).ct_eq(other.$bytes.as_ref())
            }
        }

        /// Takes constant time, up to the `bool` that it returns.
        impl<$($generics)*> PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                subtle::ConstantTimeEq::ct_eq(self, other).into()
            }
        }

        impl<$($generics)*> Eq for $type {}

        impl<$($generics)*> Drop for $type {
            fn drop(&mut self) {
                zeroize::Zeroize::zeroize(&mut self.$bytes);
            }
        }

        impl<$($generics)*> zeroize::ZeroizeOnDrop for $type {}
    };
}

pub(crate) use secret;
