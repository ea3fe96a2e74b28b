//! The paper, claim by claim; docs/paper.md is the index. Expected values are printed in the paper,
//! come from PARI/GP (tests/reference/paper.gp), or are found here by enumeration.

mod chains;
mod costs;
mod csidh;
mod curves;
mod errata;
mod examples;
mod fixtures;
mod forms;
mod isogenies;
mod library_fields;
mod parameters;
mod projective;
mod xz;

use crate::toy::{field, group};
