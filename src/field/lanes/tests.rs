//! Each vector kernel against the portable backend, on digits at the extremes of their bounds, on
//! the hardware where there is some and on the model of `ifma`.

use core::array::from_fn;
use std::vec::Vec;

use chacha20::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::{Fp2Lanes, FpLanes, Joinable, Lanes, PairLanes, Pairs, maps};
use crate::backend::ifma::{SPREADS, model};
use crate::backend::vector::{
    Absent, ComplexKernels, Conversions, JoinKernels, PairKernels, Token, Two, Vectorised,
};
use crate::backend::{Portable, Prime, mxcsr};
use crate::field::{Arithmetic, Field, Fp, Fp2};

type Real<P, const N: usize> = Fp<P, N, Portable>;
type Complex<P, const N: usize> = Fp2<P, N, Portable>;

/// The kernels of the backend `K` on `L` lanes.
struct Bench<K: Conversions<L, N>, const L: usize, const N: usize> {
    kernels: K,
    rng: ChaCha8Rng,
    /// 1/R, for the R of the digits' Montgomery form.
    scale: Real<K::Prime, N>,
}

impl<P: Prime<N>, K, const L: usize, const N: usize> Bench<K, L, N>
where
    K: Conversions<L, N, Prime = P, Digits: AsMut<[[u64; L]]>>,
{
    fn new(kernels: K) -> Self {
        let mut bench = Self { kernels, rng: ChaCha8Rng::seed_from_u64(1), scale: Real::ONE };
        bench.scale = bench.read(&bench.one().digits)[0].invert().unwrap();
        bench
    }

    fn one(&self) -> FpLanes<K, N, L> {
        FpLanes::load(self.kernels, &[Fp::ONE])
    }

    /// In each lane: all digits at one end of their range, the ends in runs, a mix of the ends, or
    /// a mix with the neighbours of the radix and with random digits. Runs of opposite signs make
    /// the differences of Karatsuba's method largest.
    fn extreme(&mut self) -> FpLanes<K, N, L> {
        let mut value = self.one();
        let styles: [u32; L] = from_fn(|_| self.rng.next_u32().rem_euclid(12));
        let run: u32 = self.rng.next_u32() & 31;
        for (digit, row) in value.digits.as_mut().iter_mut().enumerate() {
            let ([least, most], radix) = (K::DIGIT_RANGES[digit], K::RADICES[digit] as i64);
            *row = styles.map(|style| {
                let random = least + (self.rng.next_u64() as i64).rem_euclid(most - least + 1);
                let choices = [most, least, 1, radix - 1, radix, radix >> 1, 0, random];
                let index = match style {
                    0..3 => 0,
                    3..5 => 1,
                    5..9 => ((digit as u32 & run).count_ones() + (style >> 3)) & 1,
                    9 => self.rng.next_u32() & 1,
                    _ => self.rng.next_u32().rem_euclid(12).min(7),
                };
                let digit = choices[index as usize].min(most);
                if K::IN_DOUBLES { (digit as f64).to_bits() } else { digit as u64 }
            });
        }
        value
    }

    /// The element in each lane, after checking that it is tight.
    fn read(&self, digits: &K::Digits) -> [Real<P, N>; L] {
        from_fn(|lane| {
            let rows = digits.as_ref().iter().enumerate().rev();
            self.scale
                * rows.fold(Real::ZERO, |value, (index, row)| {
                    let double = f64::from_bits(row[lane]);
                    assert!(
                        !K::IN_DOUBLES || double == double as i64 as f64,
                        "{double} is no integer"
                    );
                    let digit = if K::IN_DOUBLES { double as i64 } else { row[lane] as i64 };
                    let [least, most] = K::DIGIT_RANGES[index];
                    assert!((least..=most).contains(&digit), "digit {index} is out of bounds");
                    let size = Real::from(digit.unsigned_abs());
                    value * Real::from(K::RADICES[index]) + if digit < 0 { -size } else { size }
                })
        })
    }

    fn check_elements(&mut self) {
        let (a, b) = (self.extreme(), self.extreme());
        let (x, y) = (self.read(&a.digits), self.read(&b.digits));
        assert_eq!(self.read(&a.plus(&b).digits), from_fn(|i| x[i] + y[i]));
        assert_eq!(self.read(&a.minus(&b).digits), from_fn(|i| x[i] - y[i]));
        assert_eq!(self.read(&a.times(&b).digits), from_fn(|i| x[i] * y[i]));
        assert_eq!(self.read(&a.square().digits), x.map(|x| x * x));
        assert_eq!(from_fn(|lane| a.lane(lane).with_backend()), x);

        let largest = -Fp::from_montgomery(from_fn(|limb| u64::from(limb == 0)));
        let imported: [Fp<P, N>; L] =
            from_fn(|lane| if lane == 0 { largest } else { x[lane].with_backend() });
        let loaded = FpLanes::<K, N, L>::load(self.kernels, &imported);
        assert_eq!(self.read(&loaded.digits), imported.map(Fp::with_backend));

        let (mut first, mut second, mask) = (a, b, self.rng.next_u32() as u8);
        first.swap_lanes(&mut second, mask);
        let swapped = |lane: usize| mask >> lane & 1 == 1;
        assert_eq!(self.read(&first.digits), from_fn(|i| if swapped(i) { y[i] } else { x[i] }));
        assert_eq!(self.read(&second.digits), from_fn(|i| if swapped(i) { x[i] } else { y[i] }));
    }

    fn read_pairs(&self, digits: &K::Digits) -> Vec<[Complex<P, N>; 2]> {
        let lanes = self.read(digits);
        lanes.chunks(4).map(|four| [0, 2].map(|at| Fp2::new(four[at], four[at + 1]))).collect()
    }

    fn check_pairs(&mut self)
    where
        K: PairKernels<L>,
    {
        let (p, q) = (PairLanes(self.extreme()), PairLanes(self.extreme()));
        type Pair<P, const N: usize> = [Complex<P, N>; 2];
        let expect = |result: PairLanes<K, N, L>,
                      formula: fn(Pair<P, N>, Pair<P, N>) -> Pair<P, N>| {
            let operands =
                self.read_pairs(&p.0.digits).into_iter().zip(self.read_pairs(&q.0.digits));
            assert_eq!(
                self.read_pairs(&result.0.digits),
                operands.map(|(p, q)| formula(p, q)).collect::<Vec<_>>()
            );
        };
        expect(p.plus(&q), |[a, b], [c, d]| [a + c, b + d]);
        expect(p.times(&q), |[a, b], [c, d]| [a * c, b * d]);
        expect(p.square(), |[a, b], _| [a * a, b * b]);
        expect(p.swap(), |[a, b], _| [b, a]);
        // The heaviest maps that the kernels allow, of each sign, and one with zeros.
        maps! {
            Mix = [[-1, 1], [1, 1]];
            Heavy = [[-1, -1], [1, -1]];
            Crossed = [[0, -1], [-1, 0]];
        }
        expect(p.times_then(&q, Mix), |[a, b], [c, d]| [b * d - a * c, b * d + a * c]);
        expect(p.times_then(&q, Heavy), |[a, b], [c, d]| [-(a * c + b * d), a * c - b * d]);
        expect(p.map(Mix), |[a, b], _| [b - a, b + a]);
        expect(p.map(Heavy), |[a, b], _| [-(a + b), a - b]);
        expect(p.map(Crossed), |[a, b], _| [-b, -a]);
    }

    fn check_complex(&mut self)
    where
        K: ComplexKernels<L>,
    {
        let [a, b] = [(); 2].map(|()| Fp2Lanes::<K, N, L> {
            parts: Two([self.extreme().digits, self.extreme().digits]),
            kernels: self.kernels,
        });
        let read = |value: &Fp2Lanes<K, N, L>| -> [Complex<P, N>; L] {
            let [re, im] = value.parts.0.each_ref().map(|part| self.read(part));
            from_fn(|lane| Fp2::new(re[lane], im[lane]))
        };
        let (x, y) = (read(&a), read(&b));
        assert_eq!(read(&a.plus(&b)), from_fn(|i| x[i] + y[i]));
        assert_eq!(read(&a.minus(&b)), from_fn(|i| x[i] - y[i]));
        assert_eq!(read(&a.times(&b)), from_fn(|i| x[i] * y[i]));
        assert_eq!(read(&a.square()), x.map(|x| x * x));
    }
}

/// Checks every kernel that a backend has.
trait Checked<const N: usize>: Token {
    fn check(self, rounds: usize);
}

impl<const N: usize> Checked<N> for Absent {
    fn check(self, _: usize) {
        match self {}
    }
}

impl<P: Prime<N>, const N: usize> Checked<N> for crate::backend::ifma::Ifma<P>
where
    Self: JoinKernels + ComplexKernels<8>,
    Self: Conversions<4, N, Prime = P, Digits: AsMut<[[u64; 4]]>>,
    Self: Conversions<8, N, Prime = P, Digits: AsMut<[[u64; 8]]>>,
{
    fn check(self, rounds: usize) {
        let (mut four, mut eight) = (Bench::<_, 4, N>::new(self), Bench::<_, 8, N>::new(self));
        for _ in 0..rounds {
            for spreads in [false, true] {
                SPREADS.set(Some(spreads));
                four.check_pairs();
            }
            four.check_elements();
            eight.check_elements();
            eight.check_pairs();
            eight.check_complex();

            let halves = [PairLanes(four.extreme()), PairLanes(four.extreme())];
            let joined = halves[0].join(&halves[1]);
            let pairs = halves.map(|half| four.read_pairs(&half.0.digits));
            assert_eq!(eight.read_pairs(&joined.0.digits), pairs.concat());
            for (split, half) in PairLanes::split(&joined).iter().zip(&halves) {
                assert_eq!(split.0.digits.as_ref(), half.0.digits.as_ref());
            }
        }
    }
}

impl<P: Prime<N>, const N: usize> Checked<N> for crate::backend::avx2::Avx2<P>
where
    Self: PairKernels<4> + Conversions<4, N, Prime = P, Digits: AsMut<[[u64; 4]]>>,
{
    fn check(self, rounds: usize) {
        let mut bench = Bench::<_, 4, N>::new(self);
        for _ in 0..rounds {
            bench.check_elements();
            bench.check_pairs();
        }
    }
}

fn kernels_hold<P: Vectorised<Avx2: Checked<N>, Ifma: Checked<N>>, const N: usize>() {
    let _until_the_end = mxcsr::Pinned::new();
    model::with(|| P::Ifma::detect().expect("the model runs anywhere").check(100));
    P::Ifma::detect().into_iter().for_each(|kernels| kernels.check(400));
    P::Avx2::detect().into_iter().for_each(|kernels| kernels.check(400));
}

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

macro_rules! test_set {
    ($name:ident, $marker:ident, $limbs:literal) => {
        #[test]
        fn $name() {
            kernels_hold::<crate::$name::$marker, $limbs>();
        }
    };
}

for_each_set!(test_set);
