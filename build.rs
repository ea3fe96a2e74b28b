//! Specialises the library to each prime in `params/` and in `EDWARDS_ISOGENY_PARAMS`.

#[path = "build/mod.rs"]
mod generator;

fn main() {
    if let Err(message) = generator::run() {
        println!("cargo::error={}", message.replace('\n', " "));
    }
}
