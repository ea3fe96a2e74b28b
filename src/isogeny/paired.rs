//! The isogeny formulas arranged in pairs.
