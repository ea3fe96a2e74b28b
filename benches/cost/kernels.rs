//! The operations of the cost model. Each is written once, and is both counted and timed.

use std::hint::black_box;

use edwards_isogeny::curve::{XzCurve, XzPoint};
use edwards_isogeny::field::{Counter, Counts, Field};
use edwards_isogeny::isogeny::paper::{algorithm1, algorithm2};
use edwards_isogeny::isogeny::{Isogeny3, Isogeny5};

pub const M: &str = "M";
pub const S: &str = "S";
pub const ADDITION: &str = "addition";
pub const INVERSION: &str = "inversion";
pub const ALGORITHM_1: &str = "Algorithm 1";
pub const ALGORITHM_2: &str = "Algorithm 2";
pub const FAST_3: &str = "Isogeny3";
pub const FAST_5: &str = "Isogeny5";
pub const PAPER_STEP: &str = "Algorithm 2 as a step";
pub const FAST_STEP: &str = "Isogeny5 as a step";

/// The operations whose times predict the others.
pub const UNITS: [&str; 4] = [M, S, ADDITION, INVERSION];

/// Every kernel takes constant time, so these need not lie on one curve.
pub struct Operands<F> {
    curve: XzCurve<F>,
    point: XzPoint<F>,
    k1: XzPoint<F>,
    k2: XzPoint<F>,
    d: F,
}

impl<F: Field> Operands<F> {
    pub fn new([d, c, x, z, x1, z1, x2, z2]: [F; 8]) -> Self {
        let [point, k1, k2] = [(x, z), (x1, z1), (x2, z2)].map(|(x, z)| XzPoint::new(x, z));
        Self { curve: XzCurve::new(d, c), point, k1, k2, d }
    }
}

pub struct Kernel<F> {
    pub name: &'static str,
    /// Runs it so many times.
    pub repeat: fn(&Operands<F>, u64),
}

macro_rules! kernel {
    ($name:expr, |$operands:ident| $operation:expr) => {
        Kernel {
            name: $name,
            repeat: |operands, count| {
                for _ in 0..count {
                    let $operands = black_box(operands);
                    black_box(&$operation);
                }
            },
        }
    };
}

/// M comes first.
pub fn all<F: Field>() -> [Kernel<F>; 14] {
    [
        kernel!(M, |o| o.point.x.times(&o.d)),
        kernel!(S, |o| o.d.square()),
        kernel!(ADDITION, |o| o.point.x.plus(&o.d)),
        kernel!(INVERSION, |o| o.d.invert()),
        kernel!(ALGORITHM_1, |o| algorithm1(&o.point, &o.k1)),
        kernel!(ALGORITHM_2, |o| algorithm2(&o.point, [&o.k1, &o.k2], &o.d)),
        kernel!(FAST_3, |o| {
            let (isogeny, codomain) = Isogeny3::new_unchecked(&o.k1);
            (isogeny.map(&o.point), codomain)
        }),
        kernel!(FAST_5, |o| {
            let (isogeny, codomain) = Isogeny5::new_unchecked(&o.curve, [&o.k1, &o.k2]);
            (isogeny.map(&o.point), codomain)
        }),
        // A step of a chain starts from (D : C) and from one kernel point.
        kernel!(PAPER_STEP, |o| {
            let d = o.curve.to_d().unwrap_or(F::ZERO);
            algorithm2(&o.point, [&o.k1, &o.curve.double(&o.k1)], &d)
        }),
        kernel!(FAST_STEP, |o| {
            let kernel = [&o.k1, &o.curve.double(&o.k1)];
            let (isogeny, codomain) = Isogeny5::new_unchecked(&o.curve, kernel);
            (isogeny.map(&o.point), codomain)
        }),
        kernel!("add", |o| o.k1.add(&o.k2, &o.point)),
        kernel!("double", |o| o.curve.double(&o.point)),
        kernel!("triple", |o| o.curve.triple(&o.point)),
        kernel!("quintuple", |o| o.curve.quintuple(&o.point)),
    ]
}

/// What each kernel does when it runs on the counting field.
pub fn count<F: Field>(values: [F; 8]) -> [(&'static str, Counts); 14] {
    let counter = Counter::new();
    let operands = Operands::new(values.map(|value| counter.wrap(value)));
    counter.take();
    all().map(|kernel| {
        (kernel.repeat)(&operands, 1);
        (kernel.name, counter.take())
    })
}

/// An error unless the algorithms cost what §8 of the paper says.
pub fn check_counts(counts: &[(&str, Counts)]) -> Result<(), String> {
    for (name, printed) in [(ALGORITHM_1, "6M + 5S"), (ALGORITHM_2, "21M + 12S")] {
        let (_, counted) = counts.iter().find(|(kernel, _)| *kernel == name).ok_or(name)?;
        if counted.to_string() != printed {
            return Err(format!("{name} costs {counted}, and the paper says {printed}"));
        }
    }
    Ok(())
}
