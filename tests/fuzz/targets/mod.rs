//! Properties of arbitrary bytes. Each `run` panics if one fails, and otherwise names the outcome
//! that its input led to. The coverage-guided fuzzer in `fuzz/` compiles this folder too.

// The targets.
pub mod c_abi;
pub mod decapsulation;
pub mod decoders;
pub mod key_file;
pub mod parameter_file;
pub mod peer_key;
pub mod serialized;

// The models, which share no code with the library.
pub mod small_field;
pub mod specification;
pub mod twin;

mod input;
pub mod script;
pub mod set;

pub use input::Input;
