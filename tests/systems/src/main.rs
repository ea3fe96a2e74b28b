//! Holds every backend of this system to the known answers, and prints a line for each. A wrong
//! answer is a panic, which ends the program with status 1.

#![no_std]
#![no_main]

#[cfg(not(feature = "p2048"))]
mod csidh;
mod sidh;
mod system;
mod vectors;

use edwards_isogeny::Backend;

/// The text of `tests/vectors/NAME.json`.
macro_rules! vectors {
    ($name:literal) => {
        vectors::Vectors(include_str!(concat!("../../vectors/", $name, ".json")))
    };
}

fn run(backend: Backend) {
    #[cfg(feature = "p2048")]
    sidh::holds::<edwards_isogeny::p2048::P2048>(vectors!("p2048"), backend);
    #[cfg(not(feature = "p2048"))]
    sidh::holds::<edwards_isogeny::p763::P763>(vectors!("p763"), backend);
    #[cfg(not(feature = "p2048"))]
    csidh::holds(vectors!("ctidh-512"), backend);
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    for backend in Backend::available() {
        run(backend);
        system::print(format_args!("{backend}: the known answers hold"));
    }
    system::exit(0)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    system::print(format_args!("{info}"));
    system::exit(1)
}
