//! Products and Montgomery's reduction, as rows of MULX on the two carry chains of ADCX and ADOX.
//!
//! A row adds one limb times a strip of up to 12 limbs to a window held in registers. That takes
//! every register but `rsp`, so the pointers wait on the stack. A longer number is cut into strips.

use std::ops::Range;

use super::linear::mask_unless_overflow;
use super::{constant, limb};
use crate::generator::assembly::{Text, emit};

const WIDEST_STRIP: usize = 12;
/// Takes the low half of each product, and a pointer in between.
const LOW: &str = "rax";
/// The window and one more; the last six must be preserved for the caller.
const POOL: [&str; 13] =
    ["rcx", "r8", "r9", "r10", "r11", "rsi", "rdi", "rbx", "rbp", "r12", "r13", "r14", "r15"];
const SCRATCH_IN_POOL: usize = 7;

/// The frame's slots: the pointers, and then arrays.
const RESULT: usize = 0;
const OPERAND: usize = 1;
const FACTOR: usize = 2;
const ADDEND: usize = 3;
const ARRAYS: usize = 4;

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

/// Where a row finds the limbs that it multiplies.
enum Strip {
    /// At these places.
    Fixed(Vec<String>),
    /// In the array that the slot [`FACTOR`] points to.
    OfFactor(Range<usize>),
}

impl Strip {
    /// The place of limb `j`. The register `idle` is there for the pointer from limb 1 on.
    fn limb(&self, text: &mut Text, j: usize, idle: &str) -> String {
        match self {
            Strip::Fixed(places) => places[j].clone(),
            Strip::OfFactor(limbs) => {
                let pointer = if j == 0 { LOW } else { idle };
                if j < 2 {
                    emit!(text, "mov {pointer}, {}", slot(FACTOR));
                }
                limb(pointer, limbs.start + j)
            }
        }
    }
}

/// The registers that hold a partial sum, lowest limb first, and the one that is free.
struct Window {
    limbs: Vec<&'static str>,
    free: &'static str,
    /// The place of a zero, for want of a register.
    zero: String,
}

impl Window {
    /// A window of `width` limbs, for a prime of `n`.
    fn new(width: usize, n: usize) -> Self {
        Self { limbs: POOL[..width].to_vec(), free: POOL[width], zero: constant(2 * n + 1) }
    }

    /// window = (window + rdx·strip)/2^64. `lowest` sees the limb that drops out; it may use
    /// [`LOW`], and may add one limb on the overflow chain. An `empty` window counts as zero.
    fn row(
        &mut self,
        text: &mut Text,
        strip: &Strip,
        empty: bool,
        lowest: impl Fn(&mut Text, &str),
    ) {
        // This clears both flags without waiting for the row before.
        emit!(text, "xor eax, eax");
        let (mut current, mut high) = (self.limbs[0], self.free);
        let mut shifted: Vec<&str> = Vec::new();
        self.free = current;
        for j in 0..self.limbs.len() {
            let operand = strip.limb(text, j, self.free);
            if j == 0 && empty {
                emit!(text, "mulx {high}, {current}, {operand}");
            } else {
                emit!(text, "mulx {high}, {LOW}, {operand}");
                emit!(text, "adcx {current}, {LOW}");
            }
            if j == 0 {
                lowest(text, current);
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
            emit!(text, "adox {high}, {}", self.zero);
        }
        emit!(text, "adc {high}, 0");
        self.limbs = shifted;
    }
}

/// The product of the first two operands, plus the third if `adds`.
pub fn product(n: usize, adds: bool) -> Text {
    let strips = strips(n);
    framed(strips[0].len(), ARRAYS, "rdx", |text| {
        emit!(text, "mov {}, rsi", slot(FACTOR));
        if adds {
            emit!(text, "mov {}, rcx", slot(ADDEND));
        }
        for strip in &strips {
            let (mut window, is_first) = (Window::new(strip.len(), n), strip.start == 0);
            if !is_first {
                text.lines(
                    window.limbs.iter().map(|register| format!("xor {register}, {register}")),
                );
            } else if adds {
                emit!(text, "mov {LOW}, rcx");
                for (j, register) in window.limbs.iter().enumerate() {
                    emit!(text, "mov {register}, {}", limb(LOW, j));
                }
            }
            for i in 0..n {
                emit!(text, "mov rdx, {}", slot(OPERAND));
                emit!(text, "mov rdx, {}", limb("rdx", i));
                let empty = is_first && i == 0 && !adds;
                window.row(text, &Strip::OfFactor(strip.clone()), empty, |text, lowest| {
                    // The addend's low limbs that the window had no room for.
                    if adds && is_first && i >= strip.end {
                        emit!(text, "mov {LOW}, {}", slot(ADDEND));
                        emit!(text, "adox {lowest}, {}", limb(LOW, i));
                    }
                    emit!(text, "mov {LOW}, {}", slot(RESULT));
                    if !is_first {
                        emit!(text, "adox {lowest}, {}", limb(LOW, strip.start + i));
                    }
                    emit!(text, "mov {}, {lowest}", limb(LOW, strip.start + i));
                });
            }
            emit!(text, "mov {LOW}, {}", slot(RESULT));
            if adds && strip.end == n {
                add_high_half(text, &window, n);
            }
            for (j, register) in strip.clone().zip(&window.limbs) {
                emit!(text, "mov {}, {register}", limb(LOW, n + j));
            }
        }
    })
}

/// Adds the addend's high half to that of a product, which ends in the window. The rest is at [`LOW`].
fn add_high_half(text: &mut Text, window: &Window, n: usize) {
    let stored = 2 * n - window.limbs.len();
    emit!(text, "mov rdx, {}", slot(ADDEND));
    for i in n..2 * n {
        let operation = if i == n { "add" } else { "adc" };
        if i < stored {
            emit!(text, "mov {}, {}", window.free, limb("rdx", i));
            emit!(text, "{operation} {}, {}", limb(LOW, i), window.free);
        } else {
            emit!(text, "{operation} {}, {}", window.limbs[i - stored], limb("rdx", i));
        }
    }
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
        let mut window = Window::new(width, n);
        emit!(text, "mov {LOW}, rsi");
        if is_cut {
            for i in 0..n {
                emit!(text, "mov rdx, {}", limb(LOW, i));
                emit!(text, "mov {}, rdx", slot(low_half + i));
            }
        }
        for width in strips.iter().map(Range::len) {
            window = Window::new(width, n);
            for (j, register) in window.limbs.iter().enumerate() {
                emit!(
                    text,
                    "mov {register}, {}",
                    if is_cut { slot(low_half + j) } else { limb(LOW, j) }
                );
            }
            // The first limbs of p decide the quotient's limbs, …
            let head = Strip::Fixed((0..width).map(constant).collect());
            for i in 0..width {
                emit!(text, "mov rdx, {}", window.limbs[0]);
                emit!(text, "imul rdx, {}", constant(2 * n));
                if is_cut {
                    emit!(text, "mov {}, rdx", slot(quotients + i));
                }
                window.row(text, &head, false, |_, _| ());
            }
            // … which are then the strip for the other limbs of p.
            let strip = Strip::Fixed((0..width).map(|j| slot(quotients + j)).collect());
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

        add_high_half_and_correct(text, &window, n, low_half);
    })
}

/// Writes the residue of t = low + high. The low half ends in the window, and starts at the slot
/// `low_half` if it is longer. First t goes to the result, and t − p takes the low half's place.
fn add_high_half_and_correct(text: &mut Text, window: &Window, n: usize, low_half: usize) {
    let in_slots = n - window.limbs.len();
    let each_limb = |text: &mut Text, work: &dyn Fn(&mut Text, &str, usize)| {
        for i in 0..in_slots {
            emit!(text, "mov {}, {}", window.free, slot(low_half + i));
            work(text, window.free, i);
        }
        window.limbs.iter().zip(in_slots..).for_each(|(register, i)| work(text, register, i));
    };
    emit!(text, "xor eax, eax");
    emit!(text, "mov {LOW}, {}", slot(RESULT));
    emit!(text, "mov rdx, {}", slot(OPERAND));
    each_limb(text, &|text, register, i| {
        emit!(text, "adcx {register}, {}", limb("rdx", n + i));
        emit!(text, "mov {}, {register}", limb(LOW, i));
        emit!(text, "adox {register}, {}", constant(n + i));
        if i < in_slots {
            emit!(text, "mov {}, {register}", slot(low_half + i));
        }
    });
    emit!(text, "mov edx, 0");
    mask_unless_overflow(text, "rdx");
    each_limb(text, &|text, register, i| {
        emit!(text, "cmovnz {register}, {}", limb(LOW, i));
        emit!(text, "mov {}, {register}", limb(LOW, i));
    });
}
