//! Generates the `adx` backend: the kernels of `src/backend/limbs.rs` as straight-line assembly.
//!
//! Each follows the System V convention: the result goes through `rdi`, and the operands are at
//! `rsi`, `rdx` and `rcx`.

mod linear;
mod multiply;

use super::assembly::{Function, Text};
use super::modular::Modulus;

/// The kernels, and the table of constants that they read.
pub fn generate(f: &Modulus) -> (Vec<Function>, Vec<u64>) {
    let n = f.limb_count();
    let kernels: [(&str, &str, usize, Text); 10] = [
        ("add", "&[u64; N], &[u64; N]", 1, linear::add(n, 1)),
        ("add_exact", "&[u64; N], &[u64; N]", 1, linear::add_exact(n)),
        ("sub", "&[u64; N], &[u64; N]", 1, linear::sub(n, 1)),
        ("sub_exact", "&[u64; N], &[u64; N]", 1, linear::sub_exact(n)),
        ("mul_wide", "&[u64; N], &[u64; N]", 2, multiply::product(n, false)),
        ("mul_add", "&[u64; N], &[u64; N], &Wide<N>", 2, multiply::product(n, true)),
        ("square_wide", "&[u64; N]", 2, multiply::square(n)),
        ("add_wide", "&Wide<N>, &Wide<N>", 2, linear::add(n, 2)),
        ("sub_wide", "&Wide<N>, &Wide<N>", 2, linear::sub(n, 2)),
        ("reduce", "&Wide<N>", 1, multiply::reduce(n)),
    ];
    let functions = kernels.map(|(name, operands, halves, body)| Function {
        name: name.into(),
        operands: operands.split(", ").map(String::from).collect(),
        result: if halves == 1 { "Narrow<N>" } else { "Wide<N>" }.into(),
        text: returning(halves * n, body),
    });

    let complement = (num_bigint::BigUint::from(1u32) << (64 * n)) - &f.p;
    (functions.into(), [f.limbs(&f.p), f.limbs(&complement), vec![f.negated_inverse(), 0]].concat())
}

/// Ends a body that writes `limbs` limbs at `rdi` and leaves `rdi` as it found it.
fn returning(limbs: usize, body: Text) -> Text {
    let mut text = Text::default();
    if limbs > 2 {
        text.append(body);
        text.lines(["mov rax, rdi", "ret"]);
    } else {
        // So short a result returns in registers, and the operands come one register earlier.
        text.lines(["mov rcx, rdx", "mov rdx, rsi", "mov rsi, rdi", "sub rsp, 16", "mov rdi, rsp"]);
        text.append(body);
        text.lines(["pop rax", "pop rdx", "ret"]);
    }
    text
}

/// Limb `index` of the array at `base`.
fn limb(base: &str, index: usize) -> String {
    format!("qword ptr [{base} + {}]", 8 * index)
}

/// The table holds p, then R − p, then −1/p modulo 2^64, then 0.
fn constant(index: usize) -> String {
    limb("rip + {constants}", index)
}
