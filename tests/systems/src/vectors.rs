//! Values out of a file of known answers, without an allocator and so without a JSON parser.

use edwards_isogeny::backend::ByteArray;

/// The rest of a file's text.
#[derive(Clone, Copy)]
pub struct Vectors(pub &'static str);

impl Vectors {
    /// What follows the next occurrence of this key.
    pub fn after(self, key: &str) -> Self {
        let mut places = self.0.match_indices(key).map(|(at, _)| self.0.split_at(at));
        let rest = places.find_map(|(before, rest)| {
            rest[key.len()..].strip_prefix("\":").filter(|_| before.ends_with('"'))
        });
        Self(rest.expect(key))
    }

    /// The hex string under the next occurrence of this key, which must fill the array.
    pub fn bytes<A: ByteArray>(self, key: &str) -> A {
        let (hex, mut bytes) = (self.after(key).0.split('"').nth(1).unwrap(), A::ZERO);
        assert_eq!(base16ct::lower::decode(hex, bytes.as_mut()).unwrap().len(), A::LEN, "{key}");
        bytes
    }
}
