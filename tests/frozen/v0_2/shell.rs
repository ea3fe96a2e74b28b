//! The new commands, flags and C symbols.
