//! Reads choices from a fuzzer's bytes.

/// Gives zeros once the bytes run out, so every input is a case and a shorter one is simpler.
pub struct Input<'a>(pub &'a [u8]);

impl Input<'_> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn array<const N: usize>(&mut self) -> [u8; N] {
        std::array::from_fn(|_| self.byte())
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.byte()).collect()
    }

    pub fn word(&mut self) -> u64 {
        u64::from_le_bytes(self.array())
    }

    /// A number below `bound`, which is at most 2^16.
    pub fn below(&mut self, bound: usize) -> usize {
        let high = if bound > 256 { self.byte() } else { 0 };
        usize::from(u16::from_be_bytes([high, self.byte()])) % bound
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// A text as an editor or a shell saves it: UTF-8 or UTF-16, with a byte-order mark or none.
    pub fn saved(&mut self, text: &str) -> Vec<u8> {
        let text = self.pick(&["", "\u{feff}"]).to_owned() + text;
        match self.below(3) {
            0 => text.into(),
            1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    /// Up to three flips, insertions, deletions and cuts.
    pub fn damage(&mut self, bytes: &mut Vec<u8>) {
        for _ in 0..=self.below(3) {
            let place = self.below(bytes.len() + 1);
            match self.below(8) {
                0..4 if place < bytes.len() => bytes[place] ^= 1 << self.below(8),
                4 if place < bytes.len() => drop(bytes.remove(place)),
                5 => bytes.truncate(place),
                _ => bytes.insert(place, self.byte()),
            }
        }
    }
}
