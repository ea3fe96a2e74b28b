//! The protocol's vectors on a user's build of the library, which is quick to compile. CI runs them
//! on the primes of `tests/params/user` here, and on two of ours on other CPUs.

#![cfg(test)]

#[cfg(target_arch = "x86_64")]
macro_rules! for_each_set {
    ($callback:ident) => {
        $callback!(p201, P201, 4);
        $callback!(p1536, P1536, 24);
    };
}

#[cfg(not(target_arch = "x86_64"))]
macro_rules! for_each_set {
    ($callback:ident) => {
        $callback!(p64, P64, 1);
        $callback!(p763, P763, 12);
    };
}

mod suite {
    mod protocol;
}
mod support;
