//! Each vector kernel against the portable backend, on digits at the extremes of their bounds, on
//! the hardware where there is some and on the model.

use core::array::from_fn;
use std::vec::Vec;

use chacha20::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::{Fp2Lanes, FpLanes, Joinable, Lanes, PairLanes, Pairs, maps};
use crate::backend::ifma::{HasWidth, Ifma, SPREADS, Table, Two, Vector, Vectorised, model};
use crate::backend::{Portable, Prime};
use crate::field::{Arithmetic, Field, Fp, Fp2};

type Real<P, const N: usize> = Fp<P, N, Portable>;
type Complex<P, const N: usize> = Fp2<P, N, Portable>;

struct Bench<P, const N: usize, const D: usize> {
    cpu: Ifma,
    rng: ChaCha8Rng,
    /// 1/R, for the R of the digits' Montgomery form.
    scale: Real<P, N>,
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize> Bench<P, N, D> {
    fn new(cpu: Ifma) -> Self {
        let mut bench = Self { cpu, rng: ChaCha8Rng::seed_from_u64(1), scale: Real::ONE };
        let [one, ..] = bench.read(&FpLanes::<P, N, D, 4>::load(cpu, &[Fp::ONE]).digits);
        bench.scale = one.invert().unwrap();
        bench
    }

    /// In each lane: all digits at their bound, all zero, a mix of the two, or a mix with the
    /// neighbours of the radix and with random digits.
    fn extreme<const L: usize>(&mut self) -> Vector<L, D> {
        let styles: [u32; L] = from_fn(|_| self.rng.next_u32() & 7);
        Vector(from_fn(|digit| {
            let (bound, radix) = (P::DIGIT_BOUNDS[digit], P::RADICES[digit]);
            styles.map(|style| {
                let random = self.rng.next_u64().rem_euclid(bound + 1);
                let choices = [bound, 0, 1, radix - 1, radix, radix >> 1, random, random];
                let index = match style {
                    0..3 => 0,
                    3..5 => 1,
                    5 => self.rng.next_u32() & 1,
                    _ => self.rng.next_u32() & 7,
                };
                choices[index as usize].min(bound)
            })
        }))
    }

    /// The element in each lane, after checking that it is tight.
    fn read<const L: usize>(&self, vector: &Vector<L, D>) -> [Real<P, N>; L] {
        from_fn(|lane| {
            let digits = (0..D).rev().map(|digit| (digit, vector.0[digit][lane]));
            self.scale
                * digits.fold(Real::ZERO, |value, (index, digit)| {
                    assert!(digit <= P::DIGIT_BOUNDS[index], "digit {index} is out of bounds");
                    value * Real::from(P::RADICES[index]) + Real::from(digit)
                })
        })
    }

    fn read_pairs<const L: usize>(&self, pairs: &PairLanes<P, N, D, L>) -> Vec<[Complex<P, N>; 2]> {
        let lanes = self.read(&pairs.0.digits);
        lanes.chunks(4).map(|four| [0, 2].map(|at| Fp2::new(four[at], four[at + 1]))).collect()
    }

    fn read_complex(&self, value: &Fp2Lanes<P, N, D>) -> [Complex<P, N>; 8] {
        let [re, im] = value.parts.0.each_ref().map(|part| self.read(part));
        from_fn(|lane| Fp2::new(re[lane], im[lane]))
    }

    fn check_width<const L: usize>(&mut self)
    where
        Table<N, D>: HasWidth<L, N, D>,
    {
        let [a, b] = [(); 2].map(|()| FpLanes::<P, N, D, L>::new(self.cpu, self.extreme()));
        let (x, y) = (self.read(&a.digits), self.read(&b.digits));
        assert_eq!(self.read(&a.plus(&b).digits), from_fn(|i| x[i] + y[i]));
        assert_eq!(self.read(&a.minus(&b).digits), from_fn(|i| x[i] - y[i]));
        assert_eq!(self.read(&a.times(&b).digits), from_fn(|i| x[i] * y[i]));
        assert_eq!(self.read(&a.square().digits), x.map(|x| x * x));
        assert_eq!(from_fn(|lane| a.lane(lane).with_backend()), x);

        let largest = -Fp::from_montgomery(from_fn(|limb| u64::from(limb == 0)));
        let imported: [Fp<P, N>; L] =
            from_fn(|lane| if lane == 0 { largest } else { x[lane].with_backend() });
        let loaded = FpLanes::<P, N, D, L>::load(self.cpu, &imported);
        assert_eq!(self.read(&loaded.digits), imported.map(Fp::with_backend));

        let (mut first, mut second, mask) = (a, b, self.rng.next_u32() as u8);
        first.swap_lanes(&mut second, mask);
        let swapped = |lane: usize| mask >> lane & 1 == 1;
        assert_eq!(self.read(&first.digits), from_fn(|i| if swapped(i) { y[i] } else { x[i] }));
        assert_eq!(self.read(&second.digits), from_fn(|i| if swapped(i) { x[i] } else { y[i] }));

        let (p, q) = (PairLanes(a), PairLanes(b));
        type Pair<P, const N: usize> = [Complex<P, N>; 2];
        let expect = |result: PairLanes<P, N, D, L>,
                      formula: fn(Pair<P, N>, Pair<P, N>) -> Pair<P, N>| {
            let operands = self.read_pairs(&p).into_iter().zip(self.read_pairs(&q));
            assert_eq!(
                self.read_pairs(&result),
                operands.map(|(p, q)| formula(p, q)).collect::<Vec<_>>()
            );
        };
        expect(p.plus(&q), |[a, b], [c, d]| [a + c, b + d]);
        expect(p.times(&q), |[a, b], [c, d]| [a * c, b * d]);
        expect(p.square(), |[a, b], _| [a * a, b * b]);
        expect(p.swap(), |[a, b], _| [b, a]);
        // The heaviest maps that the kernels allow, of each sign.
        maps! {
            Mix = [[-1, 1], [1, 1]];
            Twice = [[-2, 0], [2, 0]];
            Heavy = [[-3, -1], [2, 2]];
        }
        expect(p.times_then(&q, Mix), |[a, b], [c, d]| [b * d - a * c, b * d + a * c]);
        expect(p.times_then(&q, Twice), |[a, _], [c, _]| [-(a * c).double(), (a * c).double()]);
        expect(p.map(Mix), |[a, b], _| [b - a, b + a]);
        expect(p.map(Heavy), |[a, b], _| [-(a + a + a + b), (a + b).double()]);
    }

    fn check_complex(&mut self) {
        let [a, b] = [(); 2]
            .map(|()| Fp2Lanes::<P, N, D>::new(self.cpu, Two([self.extreme(), self.extreme()])));
        let (x, y) = (self.read_complex(&a), self.read_complex(&b));
        assert_eq!(self.read_complex(&a.plus(&b)), from_fn(|i| x[i] + y[i]));
        assert_eq!(self.read_complex(&a.minus(&b)), from_fn(|i| x[i] - y[i]));
        assert_eq!(self.read_complex(&a.times(&b)), from_fn(|i| x[i] * y[i]));
        assert_eq!(self.read_complex(&a.square()), x.map(|x| x * x));
    }

    fn check_halves(&mut self) {
        let [a, b] =
            [(); 2].map(|()| PairLanes(FpLanes::<P, N, D, 4>::new(self.cpu, self.extreme())));
        let joined = a.join(&b);
        assert_eq!(self.read_pairs(&joined), [self.read_pairs(&a), self.read_pairs(&b)].concat());
        assert_eq!(
            PairLanes::split(&joined).map(|half| half.0.digits.0),
            [a.0.digits.0, b.0.digits.0]
        );
    }

    fn run(cpu: Ifma, rounds: usize) {
        let mut bench = Self::new(cpu);
        for _ in 0..rounds {
            for spreads in [false, true] {
                SPREADS.set(Some(spreads));
                bench.check_width::<4>();
            }
            bench.check_width::<8>();
            bench.check_complex();
            bench.check_halves();
        }
    }
}

fn kernels_hold<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize>() {
    model::with(|cpu| Bench::<P, N, D>::run(cpu, 100));
    if let Some(cpu) = Ifma::detect() {
        Bench::<P, N, D>::run(cpu, 400);
    }
}

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

macro_rules! test_set {
    ($name:ident, $marker:ident, $limbs:literal) => {
        #[test]
        fn $name() {
            kernels_hold::<crate::$name::$marker, $limbs, _>();
        }
    };
}

for_each_set!(test_set);
