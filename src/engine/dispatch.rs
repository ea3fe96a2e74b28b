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

#[cfg(all(test, x86_backends))]
mod tests {
    use super::*;
    use crate::backend::mxcsr;
    use crate::backend::vector::FpKernels;
    use crate::{p12::P12, p763::P763};

    /// Gives the register's value in the lanes, and none on limbs.
    struct ControlWord;

    impl OnLimbs for ControlWord {
        type Output = Option<u32>;

        fn on_limbs<B: LimbBackend>(self) -> Option<u32> {
            None
        }
    }

    impl<K: FpKernels<4>> InLanes<K> for ControlWord {
        fn in_lanes(self, _: K) -> Option<u32> {
            Some(mxcsr::read())
        }
    }

    #[test]
    fn a_vector_backend_runs_in_lanes_with_mxcsr_pinned_and_gives_it_back() {
        let before = mxcsr::read();
        assert_ne!(before, 0x1fbf);
        for backend in Backend::available().chain([Backend::MODEL]) {
            let expected = (!["portable", "adx"].contains(&backend.name())).then_some(0x1fbf);
            assert_eq!(run::<P763, _>(backend, ControlWord), expected, "{backend}");
            assert_eq!(mxcsr::read(), before);
        }
    }

    #[test]
    fn a_prime_without_kernels_runs_on_limbs() {
        assert_eq!(in_lanes::<<P12 as Vectorised>::Avx2, _>(ControlWord), None);
    }
}
