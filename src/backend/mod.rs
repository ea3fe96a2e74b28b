//! Limb arithmetic, and the choice between its implementations.
//!
//! | Backend | Needs | Runs |
//! |---|---|---|
//! | `portable` | Nothing | Plain Rust on 64-bit limbs |
//! | `adx` | x86-64 with BMI2 and ADX | Generated MULX/ADCX/ADOX assembly |
//! | `ifma` | The above, and AVX-512 F, VL, DQ and IFMA | Whole protocol operations in vector lanes |
//!
//! A protocol operation takes the fastest one, or the [`Backend`] given to its `_on` twin. A field
//! element takes its last type parameter: [`Native`], the default, or [`Portable`].
//!
//! ```
//! use edwards_isogeny::{backend::Portable, p763::Fp};
//!
//! let x = Fp::from(6).with_backend::<Portable>();
//! assert_eq!((x * x).with_backend(), Fp::from(36));
//! ```

#[cfg(x86_backends)]
pub(crate) mod adx;
mod choice;
mod cpu;
#[cfg(x86_backends)]
pub(crate) mod ifma;
mod karatsuba;
pub(crate) mod legendre;
mod limbs;
mod portable;
mod prime;
pub(crate) mod secrecy;

pub(crate) use choice::Kind;
pub use choice::{Backend, BackendError};
pub(crate) use limbs::Wide;
pub use limbs::{LimbBackend, Native, Portable};
pub(crate) use portable::subtract;
pub use prime::{ByteArray, Prime};
pub(crate) use prime::{Integer, Montgomery};
#[cfg(feature = "unstable-testing")]
pub use secrecy::on_declassify;
