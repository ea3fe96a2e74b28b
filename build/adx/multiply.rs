//! Products and Montgomery's reduction, as rows of MULX on the two carry chains of ADCX and ADOX.
//!
//! A row adds one limb times a strip of up to 12 limbs to a window held in registers. That takes
//! every register but `rsp`, so the pointers wait on the stack. A longer number is cut into strips.

use std::ops::Range;

use super::linear::{add_modulus_under_mask, mask_unless_overflow};
use super::{constant, limb};
use crate::generator::assembly::{Text, emit};

const WIDEST_STRIP: usize = 12;
/// Takes the low half of each product, and a pointer in between.
const LOW: &str = "rax";
/// The window and one more; the last six must be preserved for the caller.
const POOL: [&str; 13] =
    ["rcx", "r8", "r9", "r10", "r11", "rsi", "rdi", "rbx", "rbp", "r12", "r13", "r14", "r15"];
const SCRATCH_IN_POOL: usize = 7;

/// The frame's slots: the two pointers, and then arrays.
const RESULT: usize = 0;
const OPERAND: usize = 1;
const ARRAYS: usize = 2;

fn slot(index: usize) -> String {
    limb("rsp", index)
}

/// The fewest strips that cover `n` limbs, of even widths.
fn strips(n: usize) -> Vec<Range<usize>> {
    let count = n.div_ceil(WIDEST_STRIP);
    (0..count).map(|index| (index * n).div_ceil(count)..((index + 1) * n).div_ceil(count)).collect()
}

/// Sets up a frame of `slots` limbs around `body`, for windows of up to `width` limbs.
fn framed(width: usize, slots: usize, operand: &str, body: impl FnOnce(&mut Text)) -> Text {
    let saved = POOL.get(SCRATCH_IN_POOL..=width).unwrap_or_default();
    let mut text = Text::default();
    text.lines(saved.iter().map(|register| format!("push {register}")));
    emit!(text, "sub rsp, {}", 8 * slots);
    emit!(text, "mov {}, rdi", slot(RESULT));
    emit!(text, "mov {}, {operand}", slot(OPERAND));
    body(&mut text);
    emit!(text, "mov rdi, {}", slot(RESULT));
    emit!(text, "add rsp, {}", 8 * slots);
    text.lines(saved.iter().rev().map(|register| format!("pop {register}")));
    text
}

/// The registers that hold a partial sum, lowest limb first, and the one that is free.
struct Window {
    limbs: Vec<&'static str>,
    free: &'static str,
}

impl Window {
    fn new(width: usize) -> Self {
        Self { limbs: POOL[..width].to_vec(), free: POOL[width] }
    }

    /// window = (window + rdx·strip)/2^64. `lowest` sees the limb that drops out; it may use
    /// [`LOW`], and may add one limb on the overflow chain. An `empty` window counts as zero.
    fn row(
        &mut self,
        text: &mut Text,
        strip: &[String],
        empty: bool,
        lowest: impl Fn(&mut Text, &str),
    ) {
        // This clears both flags without waiting for the row before.
        emit!(text, "xor eax, eax");
        let (mut current, mut high) = (self.limbs[0], self.free);
        let mut shifted: Vec<&str> = Vec::new();
        for (j, operand) in strip.iter().enumerate() {
            if j == 0 && empty {
                emit!(text, "mulx {high}, {current}, {operand}");
            } else {
                emit!(text, "mulx {high}, {LOW}, {operand}");
                emit!(text, "adcx {current}, {LOW}");
            }
            if j == 0 {
                lowest(text, current);
                self.free = current;
            }
            shifted.push(high);
            if let Some(&old) = self.limbs.get(j + 1) {
                if !empty {
                    emit!(text, "adox {high}, {old}");
                }
                (current, high) = (high, old);
            }
        }
        if !empty {
            emit!(text, "mov eax, 0");
            emit!(text, "adox {high}, {LOW}");
        }
        emit!(text, "adc {high}, 0");
        self.limbs = shifted;
    }
}

pub fn product(n: usize) -> Text {
    let strips = strips(n);
    framed(strips[0].len(), ARRAYS + n, "rdx", |text| {
        for i in 0..n {
            emit!(text, "mov {LOW}, {}", limb("rsi", i));
            emit!(text, "mov {}, {LOW}", slot(ARRAYS + i));
        }
        for strip in &strips {
            let operands: Vec<String> = strip.clone().map(|j| slot(ARRAYS + j)).collect();
            let (mut window, is_first) = (Window::new(strip.len()), strip.start == 0);
            if !is_first {
                text.lines(
                    window.limbs.iter().map(|register| format!("xor {register}, {register}")),
                );
            }
            for i in 0..n {
                emit!(text, "mov rdx, {}", slot(OPERAND));
                emit!(text, "mov rdx, {}", limb("rdx", i));
                window.row(text, &operands, is_first && i == 0, |text, lowest| {
                    emit!(text, "mov {LOW}, {}", slot(RESULT));
                    if !is_first {
                        emit!(text, "adox {lowest}, {}", limb(LOW, strip.start + i));
                    }
                    emit!(text, "mov {}, {lowest}", limb(LOW, strip.start + i));
                });
            }
            emit!(text, "mov {LOW}, {}", slot(RESULT));
            for (j, register) in strip.clone().zip(&window.limbs) {
                emit!(text, "mov {}, {register}", limb(LOW, n + j));
            }
        }
    })
}

/// Each product of two different limbs once; then that doubled, plus the squares of the limbs.
pub fn square(n: usize) -> Text {
    let mut text = Text::default();
    emit!(text, "xor ecx, ecx");
    emit!(text, "mov {}, rcx", limb("rdi", 0));
    for i in 0..n {
        emit!(text, "mov rdx, {}", limb("rsi", i));
        emit!(text, "xor r8d, r8d");
        let [mut carry, mut high] = ["r8", "r9"];
        for j in i + 1..n {
            emit!(text, "mulx {high}, rax, {}", limb("rsi", j));
            emit!(text, "adcx rax, {carry}");
            if i > 0 {
                emit!(text, "adox rax, {}", limb("rdi", i + j));
            }
            emit!(text, "mov {}, rax", limb("rdi", i + j));
            (carry, high) = (high, carry);
        }
        emit!(text, "adox {carry}, rcx");
        emit!(text, "adc {carry}, 0");
        emit!(text, "mov {}, {carry}", limb("rdi", i + n));
    }
    emit!(text, "xor eax, eax");
    for i in 0..n {
        emit!(text, "mov rdx, {}", limb("rsi", i));
        emit!(text, "mulx r9, r8, rdx");
        for (index, half) in [(2 * i, "r8"), (2 * i + 1, "r9")] {
            emit!(text, "mov rax, {}", limb("rdi", index));
            emit!(text, "adcx rax, rax");
            emit!(text, "adox rax, {half}");
            emit!(text, "mov {}, rax", limb("rdi", index));
        }
    }
    text
}

/// Clears the low half with a multiple of p, a strip's worth of limbs at a time, and then adds the
/// high half. What is left of the low half is at most p and the high half is below p.
pub fn reduce(n: usize) -> Text {
    let strips = strips(n);
    let width = strips[0].len();
    let (low_half, quotients) = (ARRAYS, ARRAYS + n);
    let is_cut = strips.len() > 1;
    framed(width, if is_cut { quotients + width } else { ARRAYS }, "rsi", |text| {
        let mut window = Window::new(width);
        emit!(text, "mov {LOW}, rsi");
        if is_cut {
            for i in 0..n {
                emit!(text, "mov rdx, {}", limb(LOW, i));
                emit!(text, "mov {}, rdx", slot(low_half + i));
            }
        }
        for width in strips.iter().map(Range::len) {
            window = Window::new(width);
            for (j, register) in window.limbs.iter().enumerate() {
                emit!(
                    text,
                    "mov {register}, {}",
                    if is_cut { slot(low_half + j) } else { limb(LOW, j) }
                );
            }
            // The first limbs of p decide the quotient's limbs, …
            let head: Vec<String> = (0..width).map(constant).collect();
            for i in 0..width {
                emit!(text, "mov rdx, {}", window.limbs[0]);
                emit!(text, "imul rdx, {}", constant(2 * n));
                if is_cut {
                    emit!(text, "mov {}, rdx", slot(quotients + i));
                }
                window.row(text, &head, false, |_, _| ());
            }
            // … which are then the strip for the other limbs of p.
            let strip: Vec<String> = (0..width).map(|j| slot(quotients + j)).collect();
            for i in width..n {
                emit!(text, "mov rdx, {}", constant(i));
                window.row(text, &strip, false, |text, lowest| {
                    emit!(text, "adox {lowest}, {}", slot(low_half + i));
                    emit!(text, "mov {}, {lowest}", slot(low_half + i - width));
                });
            }
            if is_cut {
                for (j, register) in window.limbs.iter().enumerate() {
                    emit!(text, "mov {}, {register}", slot(low_half + n - width + j));
                }
            }
        }

        let in_memory = (0..n - window.limbs.len()).map(|i| slot(low_half + i));
        let places: Vec<String> =
            in_memory.chain(window.limbs.iter().map(|&name| name.into())).collect();
        emit!(text, "mov rdx, {}", slot(OPERAND));
        emit!(text, "xor eax, eax");
        for (i, place) in places.iter().enumerate() {
            let is_register = i + window.limbs.len() >= n;
            let register = if is_register { place } else { window.free };
            if !is_register {
                emit!(text, "mov {register}, {place}");
            }
            emit!(text, "adcx {register}, {}", limb("rdx", n + i));
            emit!(text, "adox {register}, {}", constant(n + i));
            if !is_register {
                emit!(text, "mov {place}, {register}");
            }
        }
        mask_unless_overflow(text, "rax");
        emit!(text, "mov rdx, {}", slot(RESULT));
        add_modulus_under_mask(text, &places, ("rdx", 0), ["rax", window.free]);
    })
}
