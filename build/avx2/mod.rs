//! Generates the `avx2` backend: field arithmetic on four elements at once, in doubles, as
//! straight-line AVX2 and FMA assembly. `src/backend/vector.rs` says what each kernel computes.
//!
//! `kernels` writes them from the `columns` of a product and the reduction of a `radix`, all through
//! `exact`, which proves that no step loses a bit. This file tries the radices that a prime has, and
//! keeps the one whose proofs hold with the fewest instructions. docs/vector-arithmetic.md argues
//! the method.

mod columns;
mod exact;
mod kernels;
mod radix;

use std::cell::RefCell;

use super::emit::{Files, Vectors};
use super::modular::Modulus;
use super::vector::binding::{Binding, Representation};
use super::vector::program::{Node, Program};
use super::vector::{allocate, schedule, target::Target};
use exact::{Constants, LANES, Prover};
use kernels::{Kernel, OTHERS, PRODUCTS, Writer};
use radix::Radix;

/// No digit of more bits than this leaves room for a column's low part.
const WIDEST_DIGIT: u64 = 50;
/// Karatsuba's method does not pay on blocks of fewer digits.
const SMALLEST_BLOCK: usize = 4;

/// The kernels of a set, or none if its prime has no radix for which they can be proved.
pub fn generate(
    set: &str,
    marker: &str,
    f: &Modulus,
    exponents: [u32; 3],
    files: &mut Files,
) -> Vectors {
    let fewest = f.p.bits().div_ceil(WIDEST_DIGIT).max(2) as usize;
    let mut radices: Vec<(usize, Radix)> = (fewest..fewest + 3)
        .flat_map(|digits| Radix::candidates(f, exponents, digits))
        .filter_map(|radix| Some((cheapest(&PRODUCTS[0], &radix, f)?.0, radix)))
        .collect();
    radices.sort_by_key(|(cost, _)| *cost);
    let (radix, binding, constants) = radices.iter().find_map(|(_, radix)| {
        let (mut binding, constants) = (Binding::new(set, marker, "avx2"), Constants::default());
        let depths = PRODUCTS.iter().map(|kernel| Some((kernel, cheapest(kernel, radix, f)?.1)));
        for choice in depths.chain(OTHERS.iter().map(|kernel| Some((kernel, 0)))) {
            let (kernel, depth) = choice?;
            let nodes = proved(kernel, radix, f, depth, &constants)?;
            let text = allocate::assemble(&nodes, &schedule::as_written(&nodes), Target::AVX2);
            binding.add(kernel.name, LANES, kernel.types, text);
        }
        Some((radix, binding, constants))
    })?;

    let range = |digit: usize| [-1, 1].map(|sign| sign * radix.tight_bound(digit) as i64);
    let digits = Representation {
        in_doubles: true,
        radices: radix.radices.clone(),
        ranges: (0..radix.radices.len()).map(range).collect(),
        montgomery_factor: f.div(&1u32.into(), &radix.mu.into()),
    };
    Some(binding.finish(f, &digits, constants.into_inner().as_flattened(), files))
}

/// The fewest instructions with which a kernel can be proved, and its levels of Karatsuba's method.
fn cheapest(kernel: &Kernel, radix: &Radix, f: &Modulus) -> Option<(usize, u32)> {
    let deepest = (radix.radices.len() / SMALLEST_BLOCK).max(1).ilog2();
    let cost =
        |depth: u32| Some((proved(kernel, radix, f, depth, &Constants::default())?.len(), depth));
    (deepest.saturating_sub(1)..=deepest).filter_map(cost).min().or_else(|| cost(0))
}

/// A kernel's instructions, if every one of them is exact.
fn proved(
    kernel: &Kernel,
    radix: &Radix,
    f: &Modulus,
    depth: u32,
    constants: &Constants,
) -> Option<Vec<Node>> {
    let no_words = RefCell::default();
    let program = Program::new(LANES, &no_words);
    let prover = Prover::new(&program, constants);
    (kernel.write)(&Writer { p: &prover, radix, f, depth });
    prover.holds().then(|| program.into_nodes())
}
