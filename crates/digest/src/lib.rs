//! A hash that is fit to stand for what it was made of: 128 bits of BLAKE3.
//!
//! A kept verdict is served on the strength of equal digests, so nobody may be able to write a second
//! text with the digest of the first. The fast hashes of tables give no such promise.
//!
//! ```
//! use tyfam_digest::Digest;
//!
//! assert_eq!(Digest::of(("module", 1)), Digest::of(("module", 1)));
//! assert_ne!(Digest::of(("ab", "c")), Digest::of(("a", "bc")));
//! ```
//!
//! Values are read through [`Hash`], so digests can be compared only within one build of a program. A
//! value must hold no interned id or address.

use std::fmt;
use std::hash::{Hash, Hasher};

/// The digest of a value. It prints as 32 hexadecimal digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Digest(pub u128);

impl Digest {
    /// That of one value.
    pub fn of(value: impl Hash) -> Digest {
        let mut digester = Digester::default();
        digester.add(value);
        digester.digest()
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

/// Makes the digest of several values.
///
/// It gathers their bytes first, since BLAKE3 is many times faster on one long input than on many short.
#[derive(Debug, Default)]
pub struct Digester(Vec<u8>);

impl Digester {
    /// Adds a value.
    pub fn add(&mut self, value: impl Hash) {
        value.hash(self);
    }

    /// The digest of all that has been added.
    pub fn digest(&self) -> Digest {
        let mut bytes = [0; 16];
        bytes.copy_from_slice(&blake3::hash(&self.0).as_bytes()[..16]);
        Digest(u128::from_le_bytes(bytes))
    }
}

impl Hasher for Digester {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.digest().0 as u64
    }
}
