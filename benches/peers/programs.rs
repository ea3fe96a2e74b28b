//! Runs the programs, and reads their figures as time-stamp-counter ticks.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;

fn output(command: &mut Command) -> Result<String, String> {
    let name = command.get_program().display().to_string();
    let output = command.output().map_err(|cause| format!("{name}: {cause}"))?;
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{name}: {}: {}", output.status, message.trim()));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// The sum, over the labels, of the number on the last line that holds each.
pub fn peer(path: &Path, labels: &[&str]) -> Result<f64, String> {
    let text = output(&mut Command::new(path))?;
    let figure = |label: &&str| {
        let (_, rest) = text.lines().rev().find_map(|line| line.split_once(label))?;
        rest.split_whitespace().find_map(|word| word.parse::<u64>().ok())
    };
    let total: Option<u64> = labels.iter().map(figure).sum();
    total.map(|ticks| ticks as f64).ok_or(format!("{}: it prints no {labels:?}", path.display()))
}

/// Our binary as a user builds it, which `cargo bench` does not: that turns on the test hooks.
pub struct Ours {
    binary: PathBuf,
    ticks_per_ns: f64,
}

/// One run of `speed`.
pub struct Speed(Value, f64);

impl Ours {
    pub fn build() -> Result<Self, String> {
        let (root, target) =
            (env!("CARGO_MANIFEST_DIR"), concat!(env!("CARGO_TARGET_TMPDIR"), "/peers"));
        output(
            Command::new(env!("CARGO"))
                .args(["build", "--release", "--features", "cli", "--target-dir", target])
                .env("EDWARDS_ISOGENY_PARAMS", Path::new(root).join("tests/params/user"))
                .current_dir(root),
        )?;
        let (start, first_tick) = (Instant::now(), ticks());
        std::thread::sleep(Duration::from_millis(200));
        let ticks_per_ns = (ticks() - first_tick) as f64 / start.elapsed().as_nanos() as f64;
        Ok(Self { binary: Path::new(target).join("release/edwards-isogeny"), ticks_per_ns })
    }

    pub fn speed(&self, params: &str, backend: &str) -> Result<Speed, String> {
        let arguments = ["speed", "--json", "--params", params, "--backend", backend];
        let json = output(Command::new(&self.binary).args(arguments))?;
        Ok(Speed(
            serde_json::from_str(&json).map_err(|cause| cause.to_string())?,
            self.ticks_per_ns,
        ))
    }
}

impl Speed {
    pub fn of(&self, names: &[&str]) -> f64 {
        names
            .iter()
            .map(|name| self.0["ns"][name].as_f64().expect("a name of `speed`"))
            .sum::<f64>()
            * self.1
    }
}

fn ticks() -> u64 {
    // SAFETY: every x86-64 CPU has RDTSC, and it touches no memory.
    unsafe { core::arch::x86_64::_rdtsc() }
}
