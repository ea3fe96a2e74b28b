//! A SIKEp751 implementation in a shared library.

use std::path::Path;

use libloading::Library;

/// Key generation, and encapsulation or decapsulation, in the order of NIST's interface.
type Generate = unsafe extern "C" fn(*mut u8, *mut u8);
type Operate = unsafe extern "C" fn(*mut u8, *mut u8, *mut u8);

/// What tells one implementation from another.
pub struct Kind {
    pub name: &'static str,
    /// The symbols of key generation, encapsulation and decapsulation.
    symbols: [&'static str; 3],
    /// The operations that one call runs.
    pub items: usize,
}

pub const MICROSOFT: Kind = Kind {
    name: "Microsoft",
    symbols: ["crypto_kem_keypair_SIKEp751", "crypto_kem_enc_SIKEp751", "crypto_kem_dec_SIKEp751"],
    items: 1,
};

pub const LOW_LATENCY: Kind = Kind {
    name: "AVXSIKE low-latency",
    symbols: ["crypto_kem_keypair", "crypto_kem_enc_opt", "crypto_kem_dec"],
    items: 1,
};

pub const HIGH_THROUGHPUT: Kind = Kind {
    name: "AVXSIKE high-throughput",
    symbols: ["crypto_kem_keypair", "crypto_kem_enc", "crypto_kem_dec"],
    items: 8,
};

pub struct Peer {
    pub kind: &'static Kind,
    generate: Generate,
    encapsulate: Operate,
    decapsulate: Operate,
    _library: Library,
}

/// Room for eight of any of SIKEp751's values, of which the longest has 644 bytes.
#[repr(C, align(64))]
#[derive(PartialEq)]
struct Buffer([u8; 8 << 10]);

impl Peer {
    pub fn open(path: &Path, kind: &'static Kind) -> Result<Self, String> {
        let failure = |cause: libloading::Error| {
            let detail =
                std::error::Error::source(&cause).map_or(cause.to_string(), |e| e.to_string());
            format!("{}: cannot be loaded as {}: {detail}", path.display(), kind.name)
        };
        // A bare name would be looked for among the system's libraries.
        let path = Path::new(".").join(path);
        let [generate, encapsulate, decapsulate] = kind.symbols;
        // SAFETY: the user vouches that this is the peer's library, whose headers give these
        // types. The pointers are kept no longer than the library.
        unsafe {
            let library = Library::new(&path).map_err(failure)?;
            Ok(Self {
                kind,
                generate: *library.get(generate).map_err(failure)?,
                encapsulate: *library.get(encapsulate).map_err(failure)?,
                decapsulate: *library.get(decapsulate).map_err(failure)?,
                _library: library,
            })
        }
    }

    /// Runs T, and tells whether both sides got the same key.
    pub fn run(&self) -> bool {
        let mut buffers = [const { Buffer([0; _]) }; 5];
        let [public, secret, ciphertext, sent, received] =
            buffers.each_mut().map(|buffer| buffer.0.as_mut_ptr());
        // SAFETY: each buffer is longer than what the peer reads or writes there.
        unsafe {
            (self.generate)(public, secret);
            (self.encapsulate)(ciphertext, sent, public);
            (self.decapsulate)(received, ciphertext, secret);
        }
        let [.., sent, received] = buffers;
        sent == received && sent != Buffer([0; _])
    }
}
