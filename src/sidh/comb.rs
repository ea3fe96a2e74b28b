//! The first descent of `Public` from a table, in place of the ladder and e multiplications by ℓ.
//!
//! The chain needs [ℓ^s](P + [k]Q) = [ℓ^s]P + [ℓ^s·k]Q for several s. Written in base ℓ, ℓ^s·k is k
//! shifted, so one table of multiples of Q serves them all, and the shift cuts the rows to read.
//! Q is (x, iy) for a point (x, y) of the twist x² − y² = 1 + x²y², so those sums stay in Fp.

use subtle::ConditionallyNegatable;
use zeroize::Zeroizing;

use super::Torsion;
use super::engine::Engine;
use crate::backend::secrecy::mask;
use crate::backend::{LimbBackend, Prime};
use crate::curve::XzPoint;
use crate::field::lanes::{Lanes, MAX_LANES};
use crate::field::{Arithmetic, Field, Fp, Fp2};
use crate::isogeny::chain::Chain;

/// 3^1293 exceeds every prime of 2048 bits.
const MAX_EXPONENT: usize = 1292;

/// Row r holds (x, y) of [j·ℓ^(wr)]Q on the twist, for j = 1, …, (ℓ^w − 1)/2 and the window w.
pub(crate) struct Comb {
    pub(crate) window: usize,
    /// Little-endian Montgomery limbs.
    pub(crate) rows: &'static [u8],
}

impl Comb {
    /// Adds to the chain, at the height h of each anchor, [ℓ^(e−h)](P + [k]Q).
    #[inline(never)]
    pub(super) fn descend<'a, P: Prime<N>, const N: usize, B: LimbBackend, E: Engine<P, N, B>>(
        &self,
        engine: E,
        torsion: &Torsion<N>,
        anchors: &[(usize, [[u64; N]; 2])],
        secret: impl Fn(usize) -> &'a [u8],
        chain: &mut Chain<E::Point>,
    ) {
        let Torsion { degree, exponent, .. } = *torsion;
        let mut digits = Zeroizing::new([[0i8; MAX_EXPONENT]; MAX_LANES]);
        for (item, digits) in digits[..E::LANES].iter_mut().enumerate() {
            balanced_digits::<N>(secret(item), degree, &mut digits[..exponent]);
        }
        let row_bytes = (usize::from(degree).pow(self.window as u32) >> 1) * 16 * N;

        // The lanes hold each item in turn, for as many anchors as fit.
        let item_bits = E::LANES.ilog2();
        for anchors in anchors.chunks(E::Base::COUNT >> item_bits) {
            let mut sum = TwistPoint::identity(|value| engine.load_base(|_| value));
            let first_digit = exponent - anchors[0].0;
            let starts = (0..).step_by(self.window);
            for (row, start) in self.rows.chunks(row_bytes).zip(starts) {
                if start + self.window <= first_digit {
                    continue;
                }
                let mut entries = [[Fp::ONE, Fp::ZERO]; MAX_LANES];
                for (lane, entry) in entries[..anchors.len() << item_bits].iter_mut().enumerate() {
                    let shift = exponent - anchors[lane >> item_bits].0;
                    if start + self.window > shift {
                        let digit = |at: usize| {
                            at.checked_sub(shift).map_or(0, |at| digits[lane & (E::LANES - 1)][at])
                        };
                        let positions = (start..exponent.min(start + self.window)).rev();
                        let index = positions.fold(0i8, |sum, at| {
                            sum.wrapping_mul(degree as i8).wrapping_add(digit(at))
                        });
                        *entry = select(row, index);
                    }
                }
                let [x, y] = [0, 1].map(|part| engine.load_base(|lane| entries[lane][part]));
                sum = sum.add(&x, &y);
            }
            for (index, (height, anchor)) in anchors.iter().enumerate() {
                let mut points = [XzPoint::IDENTITY; MAX_LANES];
                for (item, point) in points[..E::LANES].iter_mut().enumerate() {
                    *point = sum
                        .lane(index << item_bits | item)
                        .plus_anchor(anchor.map(Fp::from_montgomery));
                }
                chain.push(&engine.load_point(|item| points[item]), Some(*height));
            }
        }
    }
}

/// The digits of k modulo ℓ^e in base ℓ, lowest first, each between −(ℓ − 1)/2 and (ℓ − 1)/2.
fn balanced_digits<const N: usize>(k: &[u8], degree: u8, digits: &mut [i8]) {
    // Horner's rule over the bytes of k, on blocks of digits worth 3^13 or 5^9, both below 2^21.
    let block_digits = if degree == 3 { 13 } else { 9 };
    let degree = u64::from(degree);
    let (by_block, by_degree) =
        (Divisor::new(degree.pow(block_digits as u32)), Divisor::new(degree));
    let mut blocks = Zeroizing::new([[0u32; 4]; N]);
    let blocks = &mut blocks.as_flattened_mut()[..digits.len().div_ceil(block_digits)];
    for &byte in k.iter().rev() {
        let mut carry = u64::from(byte);
        for block in blocks.iter_mut() {
            let remainder;
            (carry, remainder) = by_block.divide(u64::from(*block) << 8 | carry);
            *block = remainder as u32;
        }
    }
    let (half, mut rest) = (degree >> 1, 0u64);
    for (digits, block) in digits.chunks_mut(block_digits).zip(blocks) {
        rest = rest.wrapping_add(u64::from(*block));
        for digit in digits {
            let remainder;
            (rest, remainder) = by_degree.divide(rest.wrapping_add(half));
            *digit = remainder.wrapping_sub(half) as i8;
        }
    }
}

/// Division of a secret by a public number through its reciprocal; a division instruction takes
/// a time that depends on its operands.
struct Divisor {
    value: u64,
    reciprocal: u64,
}

impl Divisor {
    /// `value` must be below 2^32.
    fn new(value: u64) -> Self {
        Self { value, reciprocal: u64::MAX.div_euclid(value) + 1 }
    }

    /// The quotient and the remainder, which are exact for a dividend below 2^32.
    fn divide(&self, dividend: u64) -> (u64, u64) {
        let (_, quotient) = dividend.carrying_mul(self.reciprocal, 0);
        (quotient, dividend.wrapping_sub(quotient.wrapping_mul(self.value)))
    }
}

/// The entry for a secret signed index, or the identity for 0. It reads the whole row.
fn select<P: Prime<N>, const N: usize, B: LimbBackend>(row: &[u8], index: i8) -> [Fp<P, N, B>; 2] {
    let sign = index >> 7;
    let magnitude = (index ^ sign).wrapping_sub(sign) as u8;
    let mask_at = |position: u8| !mask(magnitude ^ position);
    let identity = mask_at(0);
    let mut limbs = [P::R.map(|limb| limb & identity), [0; N]];
    for (entry, position) in row.chunks_exact(16 * N).zip(1..) {
        let wanted = mask_at(position);
        for (limb, bytes) in limbs.as_flattened_mut().iter_mut().zip(entry.as_chunks::<8>().0) {
            *limb |= u64::from_le_bytes(*bytes) & wanted;
        }
    }
    let [x, mut y] = limbs.map(Fp::from_montgomery);
    y.conditional_negate((sign as u8 & 1).into());
    [x, y]
}

/// (X/Z, Y/Z) on the twist, with T = XY/Z: the coordinates of Hisil, Wong, Carter and Dawson.
struct TwistPoint<F> {
    x: F,
    y: F,
    z: F,
    t: F,
}

impl<V: Arithmetic> TwistPoint<V> {
    fn identity<F: Field>(load: impl Fn(F) -> V) -> Self {
        let (zero, one) = (load(F::ZERO), load(F::ONE));
        Self { x: one, y: zero, z: one, t: zero }
    }

    /// Law (4) with a = −1 and d = 1, which has no exception on points of odd order. 8M.
    fn add(&self, x: &V, y: &V) -> Self {
        let sums = self.x.plus(&self.y).times(&x.plus(y));
        let differences = self.x.minus(&self.y).times(&x.minus(y));
        let (x_above, y_above) = (sums.plus(&differences), sums.minus(&differences));
        let (one, xxyy) = (self.z.double(), self.t.times(&x.times(y)).double());
        let (x_below, y_below) = (one.minus(&xxyy), one.plus(&xxyy));
        Self {
            x: x_above.times(&y_below),
            y: y_above.times(&x_below),
            z: x_below.times(&y_below),
            t: x_above.times(&y_above),
        }
    }

    fn lane<F>(&self, index: usize) -> TwistPoint<F>
    where
        V: Lanes<F>,
    {
        let [x, y, z, t] = [&self.x, &self.y, &self.z, &self.t].map(|value| value.lane(index));
        TwistPoint { x, y, z, t }
    }
}

impl<P: Prime<N>, const N: usize, B: LimbBackend> TwistPoint<Fp<P, N, B>> {
    /// x of (x, y) + (X/Z, iY/Z) on the starting curve, by law (4) with d = −1.
    fn plus_anchor(&self, [x, y]: [Fp<P, N, B>; 2]) -> XzPoint<Fp2<P, N, B>> {
        XzPoint::new(Fp2::new(x * self.x, -y * self.y), Fp2::new(self.z, x * y * self.t))
    }
}
