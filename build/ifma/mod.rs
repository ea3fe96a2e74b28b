//! Generates the `ifma` backend: field arithmetic on 4 or 8 elements at once, as straight-line
//! AVX-512 assembly. `src/backend/ifma/mod.rs` says what each kernel computes.
//!
//! `kernels` writes them as a `program` over a `radix`; `schedule` and `allocate` make that assembly.

mod karatsuba;
mod kernels;
mod radix;
mod radix52;
mod radix_g;

use std::cell::RefCell;

use super::assembly::{self, Function};
use super::emit::Files;
use super::modular::Modulus;
use super::vector::{allocate, program::Program, schedule};
use kernels::Kernel;
use radix::Radix;
use radix_g::RadixG;
use radix52::Radix52;

/// A set's digit count, and its module `ifma` with the kernels and their table.
pub fn generate(set: &str, marker: &str, f: &Modulus, files: &mut Files) -> (usize, String) {
    let binary = Radix52::new(f);
    let digits = binary.radices().len();
    let structured = RadixG::find(f, digits);
    let radix: &dyn Radix = structured.as_ref().map_or(&binary, |radix| radix);

    let constants: RefCell<Vec<u64>> = RefCell::default();
    let mut functions: Vec<Function> = Vec::new();
    // A kernel's operands have `lanes` lanes, and its registers `width`.
    let mut table = |kernels: &[Kernel], [lanes, width]: [usize; 2], suffix: &str| -> String {
        let entry = |kernel: &Kernel| {
            let program = Program::new(width, &constants);
            (kernel.write)(&kernels::Writer { k: &program, radix, f, lanes });
            let nodes = program.into_nodes();
            let text = allocate::assemble(&nodes, &schedule::order(&nodes), width);
            let typed = |kind: &str| kind.replace("{L}", &lanes.to_string());
            let (field, name) = (kernel.name, format!("{}{suffix}", kernel.name));
            let operands = kernel.operands.iter().map(|kind| format!("&{}", typed(kind))).collect();
            let entry = format!("{field}: kernel!({name}, \"{set}_ifma_{name}.s\"),\n");
            functions.push(Function { name, operands, result: typed(kernel.result), text });
            entry
        };
        kernels.iter().map(entry).collect()
    };
    let four = table(&kernels::ANY_WIDTH, [4, 4], "4");
    let eight = table(&kernels::ANY_WIDTH, [8, 8], "8");
    let others = table(&kernels::COMPLEX, [8, 8], "")
        + &table(&kernels::HALVES, [4, 4], "")
        + &table(&kernels::SPREAD, [4, 8], "");

    // From the integer of the digits, xR, a Montgomery product with this gives x·2^(64N).
    let n = f.limb_count();
    let export = f.limbs(&f.div(&f.power_of_two(128 * n), &radix.montgomery_factor()));
    let (radices, bounds) = (radix.radices(), radix.digit_bounds());
    let prelude = format!(
        "use crate::backend::ifma::{{Complex, Table, Two, Vector, Vectorised, Width, kernel}};
        const N: usize = {n}; const D: usize = {digits};
        impl Vectorised<N, D> for super::{marker} {{
            const RADICES: [u64; D] = {radices:?};
            #[cfg(test)]
            const DIGIT_BOUNDS: [u64; D] = {bounds:?};
            const EXPORT: [u64; N] = {export:?};
            const KERNELS: Table<N, D> = Table {{ four: Width {{ {four} }}, eight: Width {{ {eight} }}, {others} }};
        }}"
    );
    (digits, assembly::module(set, "ifma", &prelude, &functions, &constants.into_inner(), files))
}
