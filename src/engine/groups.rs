//! A batch of any length as groups of a fixed size, so that nothing is allocated.
//!
//! A group is an array of places, any of which may be empty. A single operation is a group of one.

use core::{array, iter};

use super::{Wipe, wiping};
use crate::field::lanes::MAX_LANES;

/// Applies an operation on a group to each eight items in turn, and wipes the stack after it.
pub(crate) fn in_groups<In, Out>(
    wipe: Wipe,
    items: impl IntoIterator<Item = In>,
    mut operation: impl FnMut([Option<In>; MAX_LANES]) -> [Option<Out>; MAX_LANES],
) -> impl Iterator<Item = Out> {
    let mut items = items.into_iter().fuse();
    let mut results: [Option<Out>; MAX_LANES] = [const { None }; MAX_LANES];
    iter::from_fn(move || {
        if results.iter().all(Option::is_none) {
            let group: [Option<In>; MAX_LANES] = array::from_fn(|_| items.next());
            group[0].as_ref()?;
            wiping(wipe, || results = operation(group));
        }
        results.iter_mut().find_map(Option::take)
    })
}

/// The result of a group of one.
pub(crate) fn only<T>([result]: [Option<T>; 1]) -> T {
    result.expect("an operation fills each place that it was given")
}
