//! Each kernel of the `ifma` backend, for any radix.

use super::radix::{DIGIT_BITS, Digits, Method, Product, REAL_PARTS, Radix, SWAP_PARTS};
use crate::generator::modular::Modulus;
use crate::generator::vector::program::{Program, UPPER_LANES, Value};

pub struct Kernel {
    pub name: &'static str,
    /// Rust types, where `{L}` is the number of lanes.
    pub operands: [&'static str; 3],
    pub result: &'static str,
    pub write: fn(&Writer),
}

const VECTOR: &str = "Vector<{L}, D>";
const TWO_VECTORS: &str = "Two<Vector<{L}, D>>";
const UNUSED: &str = "()";

const fn unary(name: &'static str, write: fn(&Writer)) -> Kernel {
    Kernel { name, operands: [VECTOR, UNUSED, UNUSED], result: VECTOR, write }
}

const fn binary(name: &'static str, write: fn(&Writer)) -> Kernel {
    Kernel { operands: [VECTOR, VECTOR, UNUSED], ..unary(name, write) }
}

const MATRIX: &str = "Vector<{L}, 2>";

/// The kernels that exist for 4 lanes and for 8.
pub const ANY_WIDTH: [Kernel; 9] = [
    Kernel { operands: [VECTOR, VECTOR, MATRIX], ..unary("pair_mul", |w| w.pair_mul()) },
    unary("pair_square", |w| w.pair_square()),
    Kernel {
        operands: [VECTOR, UNUSED, MATRIX],
        ..unary("pair_map", |w| w.finish_mapped(&w.operand(0, 0)))
    },
    unary("pair_swap", |w| w.store(0, &w.k.permute_all(&w.operand(0, 0), SWAP_PAIR))),
    binary("add", |w| w.add(0)),
    binary("sub", |w| w.sub(0)),
    binary("mul", |w| w.mul()),
    Kernel {
        operands: [VECTOR, VECTOR, "Vector<{L}, 1>"],
        result: TWO_VECTORS,
        ..unary("swap_lanes", |w| w.swap_lanes())
    },
    Kernel { operands: ["Vector<{L}, N>", UNUSED, UNUSED], ..unary("import", |w| w.import()) },
];

const COMPLEX_TYPE: &str = "Two<Vector<8, D>>";

/// Eight elements of Fp2, as a vector of real parts and one of imaginary parts.
pub const COMPLEX: [Kernel; 4] = [
    Kernel {
        operands: [COMPLEX_TYPE, COMPLEX_TYPE, UNUSED],
        result: COMPLEX_TYPE,
        ..unary("complex_add", |w| (0..2).for_each(|part| w.add(part)))
    },
    Kernel {
        operands: [COMPLEX_TYPE, COMPLEX_TYPE, UNUSED],
        result: COMPLEX_TYPE,
        ..unary("complex_sub", |w| (0..2).for_each(|part| w.sub(part)))
    },
    Kernel {
        operands: [COMPLEX_TYPE, COMPLEX_TYPE, UNUSED],
        result: COMPLEX_TYPE,
        ..unary("complex_mul", |w| w.complex_mul())
    },
    Kernel {
        operands: [COMPLEX_TYPE, UNUSED, UNUSED],
        result: COMPLEX_TYPE,
        ..unary("complex_square", |w| w.complex_square())
    },
];

/// Between two vectors of 4 lanes and one of 8.
pub const HALVES: [Kernel; 2] = [
    Kernel { result: "Vector<8, D>", ..binary("join", |w| w.join()) },
    Kernel {
        operands: ["Vector<8, D>", UNUSED, UNUSED],
        result: TWO_VECTORS,
        ..unary("split", |w| w.split())
    },
];

/// `pair_mul` and `pair_square` for 4 lanes, with their digit products spread over 8.
pub const SPREAD: [Kernel; 2] = [
    Kernel { operands: [VECTOR, VECTOR, MATRIX], ..unary("spread_mul", |w| w.spread_mul()) },
    unary("spread_square", |w| w.spread_square()),
];

const SWAP_PAIR: [u8; 4] = [2, 3, 0, 1];
const OPERAND_REGISTERS: [&str; 3] = ["rsi", "rdx", "rcx"];

pub struct Writer<'a> {
    pub k: &'a Program<'a>,
    pub radix: &'a dyn Radix,
    pub f: &'a Modulus,
    /// The lanes of an operand. With fewer than the program has, it fills both halves.
    pub lanes: usize,
}

impl Writer<'_> {
    fn digit_count(&self) -> usize {
        self.radix.radices().len()
    }

    /// The offset in bytes of a digit in an array of `Vector`s, each of which is padded to 64 bytes.
    fn offset(&self, element: usize, digit: usize) -> usize {
        let digit_bytes = 8 * self.lanes;
        element * (self.digit_count() * digit_bytes).next_multiple_of(64) + digit * digit_bytes
    }

    fn row(&self, index: usize, element: usize, digit: usize) -> Value {
        let load = if self.lanes < self.k.lanes { Program::load_four } else { Program::load };
        load(self.k, OPERAND_REGISTERS[index], self.offset(element, digit))
    }

    fn operand(&self, index: usize, element: usize) -> Digits {
        (0..self.digit_count()).map(|digit| self.row(index, element, digit)).collect()
    }

    fn store(&self, element: usize, digits: &[Value]) {
        let store = if self.lanes < self.k.lanes { Program::store_four } else { Program::store };
        for (digit, &value) in digits.iter().enumerate() {
            store(self.k, value, self.offset(element, digit));
        }
    }

    /// Stores loose digits as a tight element of the result.
    fn finish(&self, element: usize, loose: &[Value], signed: bool) {
        self.store(element, &self.radix.carry(self.k, loose, signed));
    }

    fn reduced(&self, product: Product, method: Method) -> Digits {
        self.radix.reduce(self.k, &self.radix.columns(self.k, product, method))
    }

    /// Stores the image of a pair under the matrix in the third operand: each lane times the
    /// first row, plus the lane of the other element times the second.
    fn finish_mapped(&self, pair: &[Value]) {
        let k = self.k;
        let [own, other] = [0, 1].map(|row| self.row(2, 0, row));
        let image = |&digit: &Value| {
            k.add(k.wrapping_mul(digit, own), k.wrapping_mul(k.permute(digit, SWAP_PAIR), other))
        };
        self.finish(0, &pair.iter().map(image).collect::<Digits>(), true);
    }

    fn add(&self, element: usize) {
        self.finish(
            element,
            &self.k.each(Program::add, &self.operand(0, element), &self.operand(1, element)),
            false,
        );
    }

    fn sub(&self, element: usize) {
        self.finish(
            element,
            &self.k.each(Program::sub, &self.operand(0, element), &self.operand(1, element)),
            true,
        );
    }

    fn mul(&self) {
        let (a, b) = (self.operand(0, 0), self.operand(1, 0));
        self.finish(0, &self.reduced(Product::Of(&a, &b), Method::Karatsuba), false);
    }

    fn import(&self) {
        let (k, n) = (self.k, self.f.limb_count());
        let limbs: Digits = (0..n).map(|limb| self.row(0, 0, limb)).collect();
        // The multiplier ignores what lies above 52 bits, so a chunk needs no mask.
        let chunk = |start: u32| {
            let (limb, skipped) = (start as usize / 64, start % 64);
            let low = k.shift_right(limbs[limb], skipped);
            match limbs.get(limb + 1) {
                Some(&next) if skipped + DIGIT_BITS > 64 => {
                    k.xor(low, k.shift_left(next, 64 - skipped))
                }
                _ => low,
            }
        };
        let chunks: Digits =
            (0..self.f.p.bits() as u32).step_by(DIGIT_BITS as usize).map(chunk).collect();
        let scale = self.f.div(&self.radix.montgomery_factor(), &self.f.power_of_two(64 * n));
        self.finish(
            0,
            &self.radix.reduce(k, &self.radix.scaled_columns(k, &chunks, &scale)),
            false,
        );
    }

    fn swap_lanes(&self) {
        let (k, a, b, mask) = (self.k, self.operand(0, 0), self.operand(1, 0), self.row(2, 0, 0));
        for (digit, (a, b)) in a.into_iter().zip(b).enumerate() {
            let change = k.and(k.xor(a, b), mask);
            k.store(k.xor(a, change), self.offset(0, digit));
            k.store(k.xor(b, change), self.offset(1, digit));
        }
    }

    fn pair_mul(&self) {
        let (a, b) = (self.operand(0, 0), self.operand(1, 0));
        self.finish_mapped(&self.reduced(Product::Complex(&a, &b), Method::Karatsuba));
    }

    /// (a + bi)²: the real lane takes (a + b)(a − b), and the imaginary lane (a + a)·b.
    fn pair_square(&self) {
        let (k, value) = (self.k, self.operand(0, 0));
        let swapped = k.permute_all(&value, SWAP_PARTS);
        let sum = self
            .radix
            .factor(k, k.each(Program::add, &k.permute_all(&value, REAL_PARTS), &swapped));
        let difference = k.each(
            |k, digit, swapped| k.sub_in_real_lanes(digit, swapped, digit),
            &value,
            &swapped,
        );
        let difference = self.radix.carry(k, &difference, true);
        self.finish(0, &self.reduced(Product::Of(&sum, &difference), Method::Schoolbook), false);
    }

    /// (a + bi)(c + di), from (ac, bd) in the lower half and (ad, bc) in the upper.
    fn spread_mul(&self) {
        let k = self.k;
        let crossed = |cd: Value| k.only_in(UPPER_LANES, k.permute_words(cd, SWAP_PARTS), cd);
        let right: Digits = self.operand(1, 0).into_iter().map(crossed).collect();
        let products = self.reduced(Product::Of(&self.operand(0, 0), &right), Method::Karatsuba);
        let gathered = |digit: Value| {
            let swapped = k.permute(digit, SWAP_PARTS);
            let imaginary = k.swap_halves(k.add(digit, swapped));
            k.sub_in_real_lanes(digit, swapped, imaginary)
        };
        self.finish_mapped(&products.into_iter().map(gathered).collect::<Digits>());
    }

    /// (a + bi)², from (a², b²) in the lower half and (a + b)² in the upper.
    fn spread_square(&self) {
        let k = self.k;
        let summed = |ab: Value| k.only_in(UPPER_LANES, k.add(ab, k.permute(ab, SWAP_PARTS)), ab);
        let bases = self.radix.factor(k, self.operand(0, 0).into_iter().map(summed).collect());
        let squares = self.reduced(Product::Square(&bases), Method::Schoolbook);
        let gathered = |digit: Value| {
            let swapped = k.permute(digit, SWAP_PARTS);
            let imaginary = k.sub(k.swap_halves(digit), k.add(digit, swapped));
            k.sub_in_real_lanes(digit, swapped, imaginary)
        };
        self.finish(0, &squares.into_iter().map(gathered).collect::<Digits>(), true);
    }

    fn complex_mul(&self) {
        let ([a, b], [c, d]) = (self.complex_operand(0), self.complex_operand(1));
        let sums = [self.sum(&a, &b), self.sum(&c, &d)];
        // Karatsuba on the digits of a second product would cost more in additions than it saves.
        self.karatsuba([
            (Product::Of(&a, &c), Method::Karatsuba),
            (Product::Of(&b, &d), Method::Schoolbook),
            (Product::Of(&sums[0], &sums[1]), Method::Schoolbook),
        ]);
    }

    /// Three squares take fewer digit products than two multiplications.
    fn complex_square(&self) {
        let [a, b] = self.complex_operand(0);
        let sum = self.sum(&a, &b);
        self.karatsuba([&a, &b, &sum].map(|digits| (Product::Square(digits), Method::Schoolbook)));
    }

    fn complex_operand(&self, index: usize) -> [Digits; 2] {
        [self.operand(index, 0), self.operand(index, 1)]
    }

    fn sum(&self, a: &[Value], b: &[Value]) -> Digits {
        self.radix.factor(self.k, self.k.each(Program::add, a, b))
    }

    /// Stores ac − bd and (a + b)(c + d) − ac − bd, from those three products.
    fn karatsuba(&self, products: [(Product, Method); 3]) {
        let (k, radix) = (self.k, self.radix);
        let columns = |index: usize| radix.columns(k, products[index].0, products[index].1);
        let (reals, imaginaries) = (columns(0), columns(1));
        let both = k.each(Program::add, &reals, &imaginaries);
        self.finish(0, &radix.reduce(k, &k.each(Program::sub, &reals, &imaginaries)), true);
        self.finish(1, &radix.reduce(k, &k.each(Program::sub, &columns(2), &both)), true);
    }

    fn join(&self) {
        for half in 0..2 {
            for (digit, value) in self.operand(half, 0).into_iter().enumerate() {
                self.k.store(value, 64 * digit + 32 * half);
            }
        }
    }

    fn split(&self) {
        for half in 0..2 {
            let digits: Digits = (0..self.digit_count())
                .map(|digit| self.k.load("rsi", 64 * digit + 32 * half))
                .collect();
            self.store(half, &digits);
        }
    }
}
