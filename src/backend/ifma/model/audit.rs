//! Refuses a kernel that reads what it has not written, or writes a word of its result twice.
//!
//! The interpreter starts from zeros, where a CPU starts from whatever ran before, so the answers
//! alone would not show such a fault.

use std::vec::Vec;

use super::listing::{Instruction, Listing, Operation, Place};

/// What the instructions so far have written.
struct Written {
    registers: [bool; 32],
    frame: Vec<bool>,
    result: Vec<bool>,
}

/// The first instruction at fault.
pub(super) fn first_fault(listing: &Listing) -> Option<&Instruction> {
    let frame = std::vec![false; listing.frame_words];
    let mut written = Written { registers: [false; 32], frame, result: Vec::new() };
    listing.instructions.iter().find(|instruction| !written.admits(instruction))
}

impl Written {
    fn admits(&mut self, instruction: &Instruction) -> bool {
        let &Instruction { operation, target, sources: [a, b], mask, width, .. } = instruction;
        let is_zeroing = operation == Operation::Xor && a == b;
        let keeps_target = operation.reads_its_target() || mask != u8::MAX;
        let has_sources = is_zeroing || self.has(a, width) && self.has(b, width);
        has_sources && (!keeps_target || self.has(target, width)) && self.add(target, width)
    }

    fn has(&self, place: Place, width: usize) -> bool {
        match place {
            Place::Register(index) => self.registers[index],
            Place::Frame(offset) => !self.frame[offset..][..width].contains(&false),
            Place::Operand(..) | Place::Constant(_) => true,
            Place::Result(_) => false,
        }
    }

    fn add(&mut self, place: Place, width: usize) -> bool {
        match place {
            Place::Register(index) => self.registers[index] = true,
            Place::Frame(offset) => self.frame[offset..][..width].fill(true),
            Place::Result(offset) => {
                self.result.resize(self.result.len().max(offset + width), false);
                let words = &mut self.result[offset..][..width];
                if words.contains(&true) {
                    return false;
                }
                words.fill(true);
            }
            Place::Operand(..) | Place::Constant(_) => return false,
        }
        true
    }
}
