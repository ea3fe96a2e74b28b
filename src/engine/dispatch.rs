//! The one place where a [`Backend`] becomes types.

use crate::backend::vector::{Absent, Token, Vectorised};
use crate::backend::{Backend, Kind, LimbBackend, Native, Portable};

/// An operation that runs on field elements in 64-bit limbs, as every operation must.
pub(crate) trait OnLimbs {
    type Output;

    fn on_limbs<B: LimbBackend>(self) -> Self::Output;
}

/// An operation that also runs on the kernels of the vector backend `K`. It names the families of
/// [kernels](crate::backend::vector) that it needs as bounds on `K`.
pub(crate) trait InLanes<K>: OnLimbs {
    fn in_lanes(self, kernels: K) -> Self::Output;
}

impl<O: OnLimbs> InLanes<Absent> for O {
    fn in_lanes(self, kernels: Absent) -> O::Output {
        match kernels {}
    }
}

/// An operation that runs on every backend of the prime `P`.
pub(crate) trait Operation<P: Vectorised>: InLanes<P::Avx2> + InLanes<P::Ifma> {}

impl<P: Vectorised, O: InLanes<P::Avx2> + InLanes<P::Ifma>> Operation<P> for O {}

/// Runs an operation over the prime `P` on a backend.
pub(crate) fn run<P: Vectorised, O: Operation<P>>(backend: Backend, operation: O) -> O::Output {
    match backend.kind() {
        Kind::Portable | Kind::Adx => run_on_limbs(backend, operation),
        Kind::Avx2 => in_lanes::<P::Avx2, O>(operation),
        Kind::Ifma => in_lanes::<P::Ifma, O>(operation),
        #[cfg(all(x86_backends, feature = "unstable-testing"))]
        Kind::Model => crate::backend::ifma::model::with(|| in_lanes::<P::Ifma, O>(operation)),
    }
}

/// Runs an operation without vectors. A vector backend gets the best scalar kernels of the CPU.
pub(crate) fn run_on_limbs<O: OnLimbs>(backend: Backend, operation: O) -> O::Output {
    if backend == Backend::PORTABLE {
        operation.on_limbs::<Portable>()
    } else {
        operation.on_limbs::<Native>()
    }
}

fn in_lanes<K: Token, O: InLanes<K>>(operation: O) -> O::Output {
    let Some(kernels) = K::detect() else {
        return operation.on_limbs::<Native>();
    };
    #[cfg(x86_backends)]
    let _until_the_end = crate::backend::mxcsr::Pinned::new();
    operation.in_lanes(kernels)
}
