//! The 3- and 5-isogenies, arranged as [`curve::paired`](crate::curve::paired) is.
//!
//! An isogeny is its kernel points, one of each ±K, swapped. Points are mapped two at a time.

use core::marker::PhantomData;

use super::chain::Step;
use crate::curve::paired::{cross, curve, double, parameters, quintuple, triple};
use crate::field::lanes::{Joinable, Pairs};

/// The isogeny of degree 2·`HALF` + 1.
pub(crate) struct PairedStep<T, const HALF: usize>(PhantomData<T>);

/// ⟨(Z + X)·∏(a + b)², (Z − X)·∏(a − b)²⟩ over the kernel: (15) and (16) for degree 3. 2M + 1S for
/// that, and 4M + 1S for degree 5.
fn image<T: Pairs, const HALF: usize>(kernel: &[T; HALF], point: &T) -> T {
    let first = cross(point, &kernel[0]);
    let squares = match kernel.get(1) {
        Some(second) => first.times(&cross(point, second)).square(),
        None => first.square(),
    };
    squares.times_mixed(&point.mix())
}

fn map_all<T: Joinable, const HALF: usize>(kernel: &[T; HALF], points: &mut [T]) {
    let (twos, rest) = points.as_chunks_mut::<2>();
    if !twos.is_empty() {
        let kernel: [T::Two; HALF] =
            core::array::from_fn(|index| kernel[index].join(&kernel[index]));
        for two in twos {
            *two = T::split(&image(&kernel, &two[0].join(&two[1])));
        }
    }
    rest.iter_mut().for_each(|point| *point = image(kernel, point));
}

/// (Z₁(2X₁ + Z₁)³, X₁(2Z₁ + X₁)³), by (13) and (14). 2M + 1S.
fn codomain3<T: Pairs>(kernel: &T, swapped: &T) -> T {
    let base = swapped.plus(kernel).plus(kernel);
    base.square().times(&base.times(swapped))
}

/// (D(γ − 2α)⁴, C(γ − 2β)⁴), as [`Isogeny5`](super::Isogeny5) has it. 3M + 2S.
fn codomain5<T: Pairs>(d_and_c: &T, kernel: &T, double: &T, swapped_double: &T) -> T {
    let (alpha_and_beta, halves) = (kernel.times(double), kernel.times(swapped_double));
    let gamma = halves.plus(&halves.swap());
    d_and_c.times(&gamma.minus(&alpha_and_beta).minus(&alpha_and_beta).square().square())
}

fn multiple<T: Pairs, const HALF: usize>(curve: &T, point: &T) -> T {
    if HALF == 1 { triple(curve, point) } else { quintuple(curve, point) }
}

impl<T: Joinable, const HALF: usize> Step for PairedStep<T, HALF> {
    type Curve = T;
    type Point = T;

    fn multiply(curve: &T, point: &T) -> T {
        multiple::<T, HALF>(curve, point)
    }

    fn advance(domain: &mut T, kernel: &T, points: [&mut [T]; 2]) {
        let swapped = kernel.swap();
        if HALF == 1 {
            *domain = curve(&codomain3(kernel, &swapped));
            points.into_iter().for_each(|points| map_all(core::array::from_ref(&swapped), points));
        } else {
            let double = double(domain, kernel);
            let both = [swapped, double.swap()];
            *domain = curve(&codomain5(&parameters(domain), kernel, &double, &both[1]));
            points.into_iter().for_each(|points| map_all(&both, points));
        }
    }

    fn multiply_all(curve: &T, points: &mut [T], count: usize) {
        let (twos, rest) = points.as_chunks_mut::<2>();
        for two in twos {
            let (curve, mut joined) = (curve.join(curve), two[0].join(&two[1]));
            (0..count).for_each(|_| joined = multiple::<T::Two, HALF>(&curve, &joined));
            *two = T::split(&joined);
        }
        for point in rest {
            (0..count).for_each(|_| *point = Self::multiply(curve, point));
        }
    }
}
