//! A batch of any length as groups of a fixed size, so that nothing is allocated.
//!
//! A group is an array of places, any of which may be empty. A single operation is a group of one.

use core::iter;

use super::{Wipe, wiping};
use crate::field::lanes::MAX_LANES;

/// The group with `item(place)` in each place. `array::from_fn` would do, at several times the
/// compile time, which each set and each group size would pay again.
pub(crate) fn places<T, const K: usize>(
    mut item: impl FnMut(usize) -> Option<T>,
) -> [Option<T>; K] {
    let mut group = [const { None }; K];
    #[allow(clippy::needless_range_loop)]
    for place in 0..K {
        group[place] = item(place);
    }
    group
}

/// Applies an operation on a group to each eight items in turn, and wipes the stack after it.
pub(crate) fn in_groups<In, Out>(
    wipe: Wipe,
    items: impl IntoIterator<Item = In>,
    mut operation: impl FnMut(Group<In>) -> Group<Out>,
) -> impl Iterator<Item = Out> {
    let mut items = items.into_iter().fuse();
    let mut results = Results { places: [const { None }; MAX_LANES], given: MAX_LANES };
    iter::from_fn(move || results.next(wipe, &mut || items.next(), &mut operation))
}

type Group<T> = [Option<T>; MAX_LANES];

/// The results of the last group, and how many of them have been given out.
struct Results<Out> {
    places: Group<Out>,
    given: usize,
}

impl<Out> Results<Out> {
    #[inline(never)]
    fn next<In>(
        &mut self,
        wipe: Wipe,
        item: &mut dyn FnMut() -> Option<In>,
        operation: &mut dyn FnMut(Group<In>) -> Group<Out>,
    ) -> Option<Out> {
        if self.given == MAX_LANES {
            let group = places(|_| item());
            group[0].as_ref()?;
            wiping(wipe, || self.places = operation(group));
            self.given = 0;
        }
        self.given += 1;
        self.places[self.given - 1].take()
    }
}

/// The result of a group of one.
pub(crate) fn only<T>([result]: [Option<T>; 1]) -> T {
    result.expect("an operation fills each place that it was given")
}
