//! Field elements as text that PARI/GP and Sage read, and the short form of long numbers.
//!
//! No formatting takes constant time.

use core::fmt::{self, Alignment, Write};

use super::natural::{Natural, divide_vartime, from_limbs_vartime};
use super::{Fp, Fp2};
use crate::backend::{Integer, LimbBackend, Prime};

/// An integer in decimal.
struct Decimal(Natural);

impl fmt::Display for Decimal {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Groups of 19 digits, lowest first. Each holds more than 63 bits.
        let (mut groups, mut top) = ([0; 66], 0);
        let mut rest = self.0;
        loop {
            (rest, groups[top]) = divide_vartime(&rest, 10u64.pow(19));
            if rest.is_zero_vartime() {
                break;
            }
            top += 1;
        }
        write!(f, "{}", groups[top])?;
        groups[..top].iter().rev().try_for_each(|group| write!(f, "{group:019}"))
    }
}

impl<P: Prime<N>, const N: usize, B: LimbBackend> Fp<P, N, B> {
    fn decimal(&self) -> Result<Decimal, fmt::Error> {
        from_limbs_vartime(&self.to_uint().to_limbs::<N>()).map(Decimal).ok_or(fmt::Error)
    }
}

/// The integer in [0, p), in decimal.
impl<P: Prime<N>, const N: usize, B: LimbBackend> fmt::Display for Fp<P, N, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, format_args!("{}", self.decimal()?))
    }
}

/// The integer in [0, p), always with `0x`, so that it cannot be read back as decimal.
impl<P: Prime<N>, const N: usize, B: LimbBackend> fmt::LowerHex for Fp<P, N, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, format_args!("{self:?}"))
    }
}

/// `12 + 34*i`. A part that is 0 is written too, so that `gp` and Sage never take the value for an
/// integer.
impl<P: Prime<N>, const N: usize, B: LimbBackend> fmt::Display for Fp2<P, N, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, format_args!("{} + {}*i", self.re, self.im))
    }
}

/// `0xc + 0x22*i`.
impl<P: Prime<N>, const N: usize, B: LimbBackend> fmt::LowerHex for Fp2<P, N, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, format_args!("{:x} + {:x}*i", self.re, self.im))
    }
}

/// Writes `text` in the width that `f` asks for, on the right by default, as a number stands.
#[inline]
fn pad(f: &mut fmt::Formatter<'_>, text: fmt::Arguments<'_>) -> fmt::Result {
    struct Length(usize);

    impl Write for Length {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.len();
            Ok(())
        }
    }

    let Some(width) = f.width() else { return f.write_fmt(text) };
    let mut length = Length(0);
    length.write_fmt(text)?;
    let (room, fill) = (width.saturating_sub(length.0), f.fill());
    let before = match f.align() {
        Some(Alignment::Left) => 0,
        Some(Alignment::Center) => room >> 1,
        Some(Alignment::Right) | None => room,
    };
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_fmt(text)?;
    (before..room).try_for_each(|_| f.write_char(fill))
}

/// Writes `text` with each long number cut to its ends, as `306880…2498`, unless `f` has the flag
/// `#`. It works on the text, so that it serves any field.
#[inline]
pub(crate) fn shortened(f: &mut fmt::Formatter<'_>, text: fmt::Arguments<'_>) -> fmt::Result {
    if f.alternate() {
        return f.write_fmt(text);
    }
    let mut writer = Shortener { output: f, word: ['0'; LONGEST], length: 0 };
    writer.write_fmt(text)?;
    writer.end_word()
}

/// The longest word that stays whole: any `u64` does.
const LONGEST: usize = 20;
const HEAD: usize = 6;
const TAIL: usize = 4;

struct Shortener<'a> {
    output: &'a mut dyn Write,
    /// The start of the current word. Once that is too long, the last places hold its end.
    word: [char; LONGEST],
    length: usize,
}

impl Shortener<'_> {
    fn end_word(&mut self) -> fmt::Result {
        let (word, length) = (&self.word, core::mem::take(&mut self.length));
        let parts: [&[char]; 3] = match word.get(..length) {
            Some(whole) => [whole, &[], &[]],
            None => [&word[..HEAD], &['…'], &word[LONGEST - TAIL..]],
        };
        parts.into_iter().flatten().try_for_each(|&letter| self.output.write_char(letter))
    }
}

impl Write for Shortener<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for letter in text.chars() {
            if letter.is_ascii_alphanumeric() {
                if self.length >= LONGEST {
                    self.word[LONGEST - TAIL..].rotate_left(1);
                }
                self.word[self.length.min(LONGEST - 1)] = letter;
                self.length += 1;
            } else {
                self.end_word()?;
                self.output.write_char(letter)?;
            }
        }
        Ok(())
    }
}
