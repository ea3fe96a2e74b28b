//! Sets this library beside the SIKEp751 implementations, in one run; see docs/performance.md.
//!
//! It takes the paths of their finished binaries. Each of our measurements runs right before or
//! after the peer that it is compared with, and a ratio is the median over the rounds.

#[cfg(x86_backends)]
mod comparison;
#[cfg(x86_backends)]
mod programs;
#[cfg(x86_backends)]
mod report;

fn main() -> std::process::ExitCode {
    #[cfg(x86_backends)]
    let result = comparison::run();
    #[cfg(not(x86_backends))]
    let result: Result<(), String> = Err("the peers and their tick counts need x86-64".into());
    match result {
        Ok(()) => std::process::ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            std::process::ExitCode::FAILURE
        }
    }
}
