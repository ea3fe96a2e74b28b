//! Sets this library beside the SIKEp751 implementations, in one process; see docs/performance.md.
//!
//! It takes the paths of their finished shared libraries. In a round, each side runs once to warm
//! up and once timed, and a ratio is the median over the rounds.

#[cfg(target_arch = "x86_64")]
mod comparison;
#[cfg(target_arch = "x86_64")]
mod peer;
#[cfg(target_arch = "x86_64")]
mod report;

fn main() -> std::process::ExitCode {
    #[cfg(target_arch = "x86_64")]
    let result = comparison::run();
    #[cfg(not(target_arch = "x86_64"))]
    let result: Result<(), String> = Err("the peers and their tick counts need x86-64".into());
    match result {
        Ok(()) => std::process::ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            std::process::ExitCode::FAILURE
        }
    }
}
