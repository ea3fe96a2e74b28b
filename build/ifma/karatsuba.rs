//! The columns of a product whose digits have room for one addition.
//!
//! Karatsuba's method on three blocks A₀ + A₁y + A₂y² takes six block products in place of nine.
//! It trades multiplications for additions, which have two ports of their own.

use super::program::{Half, Program, Value};
use super::radix::{Digits, Product, cross_terms, negate_real_lanes, schoolbook, update};

pub fn applies(k: &Program) -> bool {
    k.karatsuba.get()
}

/// The 2n − 1 sums of the low halves of the digit products, and those of the high halves.
pub fn half_columns(k: &Program, product: Product) -> [Digits; 2] {
    let factors: Vec<&[Value]> = match product {
        Product::Of(a, b) => vec![a, b],
        Product::Square(a) => vec![a],
        Product::Complex(factors) => factors.into(),
    };
    let n = factors[0].len();
    if !applies(k) || !n.is_multiple_of(3) {
        return [Half::Low, Half::High].map(|half| {
            let mut columns: Vec<Option<Value>> = vec![None; 2 * n - 1];
            accumulate(
                k,
                half,
                &[(0, factors.iter().map(|factor| factor.to_vec()).collect())],
                &mut columns,
            );
            columns.into_iter().flatten().collect()
        });
    }

    let m = n / 3;
    let blocks = |i: usize| -> Vec<Digits> {
        factors.iter().map(|factor| factor[i * m..][..m].to_vec()).collect()
    };
    let sums = |i: usize, j: usize| -> Vec<Digits> {
        blocks(i).iter().zip(blocks(j)).map(|(a, b)| k.each(Program::add, a, &b)).collect()
    };
    let crossed = [(0, 1), (0, 2), (1, 2)].map(|(i, j)| ((i + j) * m, sums(i, j)));

    [Half::Low, Half::High].map(|half| {
        let diagonal = [0, 1, 2].map(|i| {
            let mut columns: Vec<Option<Value>> = vec![None; 2 * m];
            accumulate(k, half, &[(0, blocks(i))], &mut columns);
            columns
        });
        let corrections = corrections(k, &diagonal, m);
        let mut columns: Vec<Option<Value>> = vec![None; 6 * m];
        accumulate(k, half, &crossed, &mut columns);
        columns
            .iter()
            .zip(corrections)
            .filter_map(|(&crossed, correction)| correction.onto(k, crossed))
            .collect()
    })
}

/// Adds, for each offset and factors, their product to the columns from that offset on.
fn accumulate(
    k: &Program,
    half: Half,
    terms: &[(usize, Vec<Digits>)],
    columns: &mut [Option<Value>],
) {
    let pass = |columns: &mut [Option<Value>], first: usize| {
        for (offset, factors) in terms {
            schoolbook(k, half, &factors[first], &factors[first + 1], &mut columns[*offset..]);
        }
    };
    match terms[0].1.len() {
        1 => {
            terms.iter().for_each(|(offset, factors)| {
                cross_terms(k, half, &factors[0], &mut columns[*offset..])
            });
            update(columns, |column| k.add(column, column));
            for (offset, factors) in terms {
                for (i, &digit) in factors[0].iter().enumerate() {
                    k.accumulate(half, &mut columns[offset + 2 * i], digit, digit);
                }
            }
        }
        2 => pass(columns, 0),
        _ => {
            pass(columns, 2);
            negate_real_lanes(k, columns);
            pass(columns, 0);
        }
    }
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
