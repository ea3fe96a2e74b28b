//! The protocol's vectors on another target; `.ci/targets.sh` runs them.

#![cfg(test)]

macro_rules! for_each_set {
    ($callback:ident) => {
        $callback!(p64, P64, 1);
        $callback!(p763, P763, 12);
    };
}

#[path = "../../suite/protocol.rs"]
mod protocol;
#[path = "../../support/mod.rs"]
mod support;
