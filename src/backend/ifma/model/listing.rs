//! Reads a kernel's assembly, and says what each instruction does, after Intel's manual.

use core::array::from_fn;
use std::vec::Vec;

pub(super) type Register = [u64; 8];

/// Offsets are in words.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Register(usize),
    Operand(usize, usize),
    Result(usize),
    Frame(usize),
    Constant(usize),
    Immediate(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operation {
    Move,
    RepeatFour,
    Add,
    Sub,
    And,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    Multiply,
    MultiplyAddLow,
    MultiplyAddHigh,
    PermuteWords,
    PermuteHalfWords,
    PermuteTwos,
}

impl Operation {
    fn named(mnemonic: &str) -> Option<Self> {
        Some(match mnemonic {
            "vmovdqa64" | "vmovdqu64" | "vpbroadcastq" => Self::Move,
            "vbroadcasti64x4" => Self::RepeatFour,
            "vpaddq" => Self::Add,
            "vpsubq" => Self::Sub,
            "vpandq" => Self::And,
            "vpxorq" => Self::Xor,
            "vpsllq" => Self::ShiftLeft,
            "vpsrlq" => Self::ShiftRight,
            "vpsraq" => Self::ShiftRightSigned,
            "vpmullq" => Self::Multiply,
            "vpmadd52luq" => Self::MultiplyAddLow,
            "vpmadd52huq" => Self::MultiplyAddHigh,
            "vpermq" => Self::PermuteWords,
            "vpshufd" => Self::PermuteHalfWords,
            "vshufi64x2" => Self::PermuteTwos,
            _ => return None,
        })
    }

    /// Whether the second source selects bits or lanes, and so must be an immediate.
    fn takes_immediate(self) -> bool {
        use Operation::*;
        matches!(self, ShiftLeft | ShiftRight | ShiftRightSigned)
            || matches!(self, PermuteWords | PermuteHalfWords | PermuteTwos)
    }

    #[inline]
    pub(super) fn apply(self, old: &Register, a: &Register, b: &Register) -> Register {
        const LOW: u64 = (1 << 52) - 1;
        let product = |i: usize| u128::from(a[i] & LOW).wrapping_mul((b[i] & LOW).into());
        let field = |index: usize| (b[0] >> (2 * index) & 3) as usize;
        match self {
            Self::Move => *a,
            Self::RepeatFour => from_fn(|i| a[i & 3]),
            Self::Add => from_fn(|i| a[i].wrapping_add(b[i])),
            Self::Sub => from_fn(|i| a[i].wrapping_sub(b[i])),
            Self::And => from_fn(|i| a[i] & b[i]),
            Self::Xor => from_fn(|i| a[i] ^ b[i]),
            Self::ShiftLeft => from_fn(|i| a[i] << b[0]),
            Self::ShiftRight => from_fn(|i| a[i] >> b[0]),
            Self::ShiftRightSigned => from_fn(|i| (a[i] as i64 >> b[0]) as u64),
            Self::Multiply => from_fn(|i| a[i].wrapping_mul(b[i])),
            Self::MultiplyAddLow => from_fn(|i| old[i].wrapping_add(product(i) as u64 & LOW)),
            Self::MultiplyAddHigh => from_fn(|i| old[i].wrapping_add((product(i) >> 52) as u64)),
            Self::PermuteWords => from_fn(|i| a[i & 4 | field(i & 3)]),
            Self::PermuteTwos => from_fn(|i| a[field(i >> 1) << 1 | i & 1]),
            Self::PermuteHalfWords => from_fn(|i| {
                let half =
                    |from: usize| u64::from((a[i & 6 | from >> 1] >> (32 * (from & 1))) as u32);
                half(field(2 * (i & 1))) | half(field(2 * (i & 1) + 1)) << 32
            }),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub(super) operation: Operation,
    pub(super) target: Place,
    pub(super) sources: [Place; 2],
    /// The lanes that it writes.
    pub(super) mask: u8,
    /// The words that it reads from memory or writes to it.
    pub(super) width: usize,
}

#[derive(Debug, Default)]
pub(super) struct Listing {
    pub(super) frame_words: usize,
    pub(super) instructions: Vec<Instruction>,
}

/// The scalar lines with no operand to read. None moves data from a lane to a scalar register.
const HOUSEKEEPING: [&str; 10] = [
    "endbr64",
    "lea rax, [rip + {constants}]",
    "push rbp",
    "mov rbp, rsp",
    "and rsp, -64",
    "mov [rsp], rbp",
    "leave",
    "mov rax, rdi",
    "vzeroupper",
    "ret",
];

/// What the scalar lines have set so far.
#[derive(Default)]
struct Setup {
    eax: u8,
    masks: [u8; 8],
    /// The bytes from the frame's start to `r8`.
    centre: isize,
}

impl Listing {
    pub(super) fn parse(text: &str) -> Self {
        let (mut listing, mut setup) = (Self::default(), Setup::default());
        let is_unwind_data = |line: &str| line.starts_with(".cfi_") || line.starts_with(".seh_");
        let lines = || text.lines().filter(|line| !is_unwind_data(line));
        assert!(lines().skip_while(|&line| line != "ret").eq(["ret"]), "one exit");
        for line in lines().filter(|line| !HOUSEKEEPING.contains(line)) {
            if listing.read(line, &mut setup).is_none() {
                panic!("the model refuses `{line}`");
            }
        }
        listing
    }

    fn read(&mut self, line: &str, setup: &mut Setup) -> Option<()> {
        let between = |start: &str, end: &str| {
            line.strip_prefix(start)?.strip_suffix(end)?.parse::<usize>().ok()
        };
        if let Some(bits) = between("mov eax, ", "") {
            setup.eax = bits.try_into().ok()?;
        } else if let Some(index) = between("kmovw k", ", eax") {
            setup.masks[index] = setup.eax;
        } else if let Some(bytes) = between("sub rsp, ", "") {
            self.frame_words += bytes >> 3;
        } else if let Some(bytes) = between("lea r8, [rsp + ", "]") {
            setup.centre = bytes.try_into().ok()?;
        } else {
            let (mnemonic, operands) = line.split_once(' ')?;
            let (target, sources) = operands.split_once(", ")?;
            let (target, mask) = match target.split_once(" {{k") {
                Some((target, mask)) => {
                    (target, setup.masks[mask.strip_suffix("}}")?.parse::<usize>().ok()?])
                }
                None => (target, u8::MAX),
            };
            let operation = Operation::named(mnemonic)?;
            let (first, mut second) = sources.split_once(", ").unwrap_or((sources, "0"));
            if operation == Operation::PermuteTwos {
                // Only the form that takes both halves from one register.
                second = second.strip_prefix(first)?.strip_prefix(", ")?;
            }
            let is_narrow = operands.contains("ymm") || operation == Operation::RepeatFour;
            let (target, width) = (setup.place(target)?, if is_narrow { 4 } else { 8 });
            let sources = [setup.place(first)?, setup.place(second)?];
            let is_immediate = matches!(sources[1], Place::Immediate(_));
            (is_immediate || !operation.takes_immediate()).then_some(())?;
            self.instructions.push(Instruction { operation, target, sources, mask, width });
        }
        Some(())
    }
}

impl Setup {
    fn place(&self, text: &str) -> Option<Place> {
        if let Some(index) = text.strip_prefix("ymm").or(text.strip_prefix("zmm")) {
            return Some(Place::Register(index.parse().ok()?));
        }
        let Some((_, address)) = text.split_once('[') else {
            return Some(Place::Immediate(text.parse().ok()?));
        };
        let (base, offset) = address.split_once(']')?.0.split_once(" + ")?;
        let bytes = offset.parse::<isize>().ok()? + if base == "r8" { self.centre } else { 0 };
        let words = usize::try_from(bytes).ok().filter(|bytes| bytes & 7 == 0)? >> 3;
        Some(match base {
            "rax" => Place::Constant(words),
            "rdi" => Place::Result(words),
            "rsi" => Place::Operand(0, words),
            "rdx" => Place::Operand(1, words),
            "rcx" => Place::Operand(2, words),
            "r8" => Place::Frame(words),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_branch_or_an_address_from_data_is_refused() {
        let accepts = |line| Listing::default().read(line, &mut Setup::default()).is_some();
        assert!(accepts("vpaddq ymm0, ymm1, [rsi + 32]"));
        for leak in [
            "jnz 2f",
            "kortestw k1, k1",
            "vmovq rax, xmm0",
            "mov rsi, [rsi + 0]",
            "vpaddq ymm0, ymm1, [rsi + rbx]",
            "vpaddq ymm0, ymm1, [rbx + 32]",
            "vpgatherqq ymm0 {{k1}}, [rsi + ymm1]",
            "vpermq ymm0, ymm1, ymm2",
            "vshufi64x2 zmm0, zmm1, zmm2, 78",
            "div rcx",
        ] {
            assert!(!accepts(leak), "{leak}");
        }
    }
}
