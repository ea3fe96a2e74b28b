//! The (X : Z) formulas arranged in pairs.
