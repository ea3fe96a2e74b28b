//! The columns of a product whose digits have room for one addition.
//!
//! Karatsuba's method on three blocks A₀ + A₁y + A₂y² takes six block products in place of nine.
//! It trades multiplications for additions, which have two ports of their own.

use super::radix::{
    Digits, Method, Product, imaginary_factors, negate_real_lanes, real_factors, schoolbook,
};
use crate::generator::vector::program::{HALVES, Half, Program, Value};

/// The 2n − 1 sums of the low halves of the digit products, and those of the high halves.
pub fn half_columns(k: &Program, product: Product, method: Method) -> [Digits; 2] {
    let factors: Vec<&[Value]> = match product {
        Product::Of(a, b) | Product::Complex(a, b) => vec![a, b],
        Product::Square(a) => vec![a, a],
    };
    let n = factors[0].len();
    let block = |start: usize, length: usize| -> Vec<Digits> {
        factors.iter().map(|factor| factor[start..][..length].to_vec()).collect()
    };
    if method == Method::Schoolbook || !n.is_multiple_of(3) {
        return HALVES.map(|half| {
            sum_of(k, half, product, &[(0, block(0, n))], 2 * n).into_iter().flatten().collect()
        });
    }

    let m = n / 3;
    let crossed = [(0, 1), (0, 2), (1, 2)].map(|(i, j)| {
        let pairs = block(i * m, m).into_iter().zip(block(j * m, m));
        ((i + j) * m, pairs.map(|(a, b)| k.each(Program::add, &a, &b)).collect())
    });
    HALVES.map(|half| {
        let diagonal = [0, 1, 2].map(|i| sum_of(k, half, product, &[(0, block(i * m, m))], 2 * m));
        let corrections = corrections(k, &diagonal, m);
        let columns = sum_of(k, half, product, &crossed, 2 * n).into_iter().zip(corrections);
        columns.filter_map(|(column, correction)| correction.onto(k, column)).collect()
    })
}

/// `count` columns with one half of several products of the same kind as `kind`. Each term is the
/// column at which its product starts, and its factors.
fn sum_of(
    k: &Program,
    half: Half,
    kind: Product,
    terms: &[(usize, Vec<Digits>)],
    count: usize,
) -> Vec<Option<Value>> {
    type Arrange = fn(&Program, &[Value], &[Value]) -> [Digits; 2];
    let mut columns: Vec<Option<Value>> = vec![None; count];
    let multiply = |columns: &mut [Option<Value>], arrange: Arrange| {
        for (start, factors) in terms {
            let [a, b] = arrange(k, &factors[0], &factors[1]);
            schoolbook(k, half, &a, &b, &mut columns[*start..]);
        }
    };
    match kind {
        Product::Of(..) | Product::Square(_) => {
            multiply(&mut columns, |_, a, b| [a.to_vec(), b.to_vec()])
        }
        Product::Complex(..) => {
            multiply(&mut columns, imaginary_factors);
            negate_real_lanes(k, &mut columns);
            multiply(&mut columns, real_factors);
        }
    }
    columns
}

/// A value to add or to subtract, or nothing.
#[derive(Clone, Copy)]
enum Term {
    Zero,
    Plus(Value),
    Minus(Value),
}

impl Term {
    fn negated(self) -> Self {
        match self {
            Term::Zero => Term::Zero,
            Term::Plus(value) => Term::Minus(value),
            Term::Minus(value) => Term::Plus(value),
        }
    }

    fn plus(self, k: &Program, other: Self) -> Self {
        match (self, other) {
            (Term::Zero, term) | (term, Term::Zero) => term,
            (Term::Plus(a), Term::Plus(b)) => Term::Plus(k.add(a, b)),
            (Term::Minus(a), Term::Minus(b)) => Term::Minus(k.add(a, b)),
            (Term::Plus(a), Term::Minus(b)) | (Term::Minus(b), Term::Plus(a)) => {
                Term::Plus(k.sub(a, b))
            }
        }
    }

    fn onto(self, k: &Program, column: Option<Value>) -> Option<Value> {
        match self.plus(k, column.map_or(Term::Zero, Term::Plus)) {
            Term::Zero => None,
            Term::Plus(value) => Some(value),
            Term::Minus(_) => {
                unreachable!("only a column of the crossed products is corrected downwards")
            }
        }
    }
}

/// The 6m columns of P₀(1 − y − y²) + P₁(−y + y² − y³) + P₂(−y² − y³ + y⁴), where Pᵢ = AᵢBᵢ = Lᵢ + Hᵢy.
fn corrections(k: &Program, diagonal: &[Vec<Option<Value>>; 3], m: usize) -> Vec<Term> {
    let mut columns = vec![Term::Zero; 6 * m];
    for i in 0..m {
        let term = |block: usize, at: usize| diagonal[block][at].map_or(Term::Zero, Term::Plus);
        let ([l0, l1, l2], [h0, h1, h2]) =
            ([0, 1, 2].map(|block| term(block, i)), [0, 1, 2].map(|block| term(block, m + i)));
        let sum = |terms: &[Term]| terms.iter().fold(Term::Zero, |sum, &term| sum.plus(k, term));
        let (u, v) = (sum(&[h0, l1.negated()]), sum(&[h1, l2.negated()]));
        let powers = [
            l0,
            sum(&[u, l0.negated()]),
            sum(&[u, l0, h1, l2]).negated(),
            sum(&[sum(&[h0, l1]), v.negated(), h2]).negated(),
            sum(&[v, h2]).negated(),
            h2,
        ];
        for (power, term) in powers.into_iter().enumerate() {
            columns[power * m + i] = term;
        }
    }
    columns
}
