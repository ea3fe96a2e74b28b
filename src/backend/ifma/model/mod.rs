//! A portable model of the lanes: an interpreter for the very text that the assembler gets.
//!
//! It knows the few vector instructions that the kernels use, on registers and on fixed offsets
//! from the operand pointers, and the lines that set up a frame. Anything else is refused, a branch
//! or a computed address included; so a kernel that runs here has neither. Each access is checked
//! against the operand's size. Like the hardware, the model itself takes no branch on a lane's value.

mod listing;

use core::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::backend::vector::{Two, Vector};
use listing::{Instruction, Listing, Place, Register};

std::thread_local! {
    static IS_ON: Cell<bool> = const { Cell::new(false) };
    /// By the address of the text.
    static PARSED: RefCell<BTreeMap<usize, Rc<Listing>>> = const { RefCell::new(BTreeMap::new()) };
}

/// Runs `work` with this thread's kernels interpreted. A token from within must not outlive it,
/// nor reach another thread, as its few callers show at a glance.
pub(crate) fn with<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_ON.set(self.0);
        }
    }
    let _restore = Restore(IS_ON.replace(true));
    work()
}

#[inline(always)]
pub(crate) fn is_on() -> bool {
    IS_ON.get()
}

/// Memory as a kernel sees it.
pub(crate) trait Rows: Sized {
    fn zero() -> Self;
    /// The words at an offset; panics outside the value.
    fn words(&self, offset: usize, count: usize) -> &[u64];
    fn words_mut(&mut self, offset: usize, count: usize) -> &mut [u64];
    /// The words that are not padding.
    const WORDS: usize;
}

impl Rows for () {
    const WORDS: usize = 0;

    fn zero() {}

    fn words(&self, _: usize, _: usize) -> &[u64] {
        panic!("a kernel read an operand that it does not have")
    }

    fn words_mut(&mut self, _: usize, _: usize) -> &mut [u64] {
        panic!("a kernel has a result")
    }
}

impl<const L: usize, const D: usize> Rows for Vector<L, D> {
    const WORDS: usize = L * D;

    fn zero() -> Self {
        Self([[0; L]; D])
    }

    fn words(&self, offset: usize, count: usize) -> &[u64] {
        &self.0.as_flattened()[offset..][..count]
    }

    fn words_mut(&mut self, offset: usize, count: usize) -> &mut [u64] {
        &mut self.0.as_flattened_mut()[offset..][..count]
    }
}

impl<T: Rows> Rows for Two<T> {
    const WORDS: usize = 2 * T::WORDS;

    fn zero() -> Self {
        Self([T::zero(), T::zero()])
    }

    fn words(&self, offset: usize, count: usize) -> &[u64] {
        match offset.checked_sub(size_of::<T>() >> 3) {
            Some(offset) => self.0[1].words(offset, count),
            None => self.0[0].words(offset, count),
        }
    }

    fn words_mut(&mut self, offset: usize, count: usize) -> &mut [u64] {
        match offset.checked_sub(size_of::<T>() >> 3) {
            Some(offset) => self.0[1].words_mut(offset, count),
            None => self.0[0].words_mut(offset, count),
        }
    }
}

#[inline(never)]
pub(crate) fn run<R: Rows, A: Rows, B: Rows, C: Rows>(
    source: (&'static str, &[u64]),
    a: &A,
    b: &B,
    c: &C,
) -> R {
    let mut result = R::zero();
    let written = execute(
        source,
        &|operand, offset, count| match operand {
            0 => a.words(offset, count),
            1 => b.words(offset, count),
            _ => c.words(offset, count),
        },
        &mut |offset, words| result.words_mut(offset, words.len()).copy_from_slice(words),
    );
    assert_eq!(written, R::WORDS, "a kernel writes all of its result");
    result
}

/// Returns the number of words that it wrote.
fn execute<'a>(
    (text, constants): (&'static str, &[u64]),
    read: &dyn Fn(usize, usize, usize) -> &'a [u64],
    write: &mut dyn FnMut(usize, &[u64]),
) -> usize {
    let listing = PARSED.with_borrow_mut(|parsed| {
        parsed.entry(text.as_ptr().addr()).or_insert_with(|| Rc::new(Listing::parse(text))).clone()
    });
    let (mut registers, mut frame) = ([[0; 8]; 32], std::vec![0; listing.frame_words]);
    let mut written = 0;
    for &Instruction { operation, target, sources, immediate, mask, width } in &listing.instructions
    {
        let load = |place| {
            let mut value: Register = [0; 8];
            match place {
                Place::Register(index) => value = registers[index],
                Place::Operand(index, offset) => {
                    value[..width].copy_from_slice(read(index, offset, width))
                }
                Place::Frame(offset) => value[..width].copy_from_slice(&frame[offset..][..width]),
                Place::Constant(index) => value = [constants[index]; 8],
                Place::Result(_) => panic!("a kernel read its result"),
            }
            value
        };
        let (a, b) = (load(sources[0]), load(sources[1]));
        match target {
            Place::Register(index) => {
                let old = registers[index];
                let new = operation.apply(&old, [&a, &b], immediate);
                registers[index] =
                    crate::backend::words(|i| if mask >> i & 1 == 1 { new[i] } else { old[i] });
            }
            Place::Frame(offset) => frame[offset..][..width].copy_from_slice(&a[..width]),
            Place::Result(offset) => {
                write(offset, &a[..width]);
                written += width;
            }
            _ => panic!("a kernel wrote to an operand"),
        }
    }
    written
}
