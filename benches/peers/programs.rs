//! Runs the programs, and reads their figures as time-stamp-counter ticks.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use edwards_isogeny::kem::{Decapsulate, Encapsulate, Kem};
use edwards_isogeny::p763::kem::SidhKem;
use edwards_isogeny::p763::sidh::{PublicKey3, SecretKey3, SecretKey5};
use getrandom::SysRng;
use serde_json::Value;

fn run(command: &mut Command) -> Result<Output, String> {
    command.output().map_err(|cause| format!("{}: {cause}", command.get_program().display()))
}

/// What a command that must succeed prints.
fn output(command: &mut Command) -> Result<String, String> {
    let output = run(command)?;
    if !output.status.success() {
        let (name, message) = (command.get_program(), String::from_utf8_lossy(&output.stderr));
        return Err(format!("{}: {}: {}", name.display(), output.status, message.trim()));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// The sum, over the labels, of the number on the last line that holds each.
pub fn peer(path: &Path, labels: &[&str]) -> Result<f64, String> {
    // The status says nothing: Microsoft's arithmetic benchmark exits with 1 when all is well.
    let Output { stdout, status, .. } = run(&mut Command::new(path))?;
    let text = String::from_utf8_lossy(&stdout);
    let figure = |label: &&str| {
        let (_, rest) = text.lines().rev().find_map(|line| line.split_once(label))?;
        rest.split_whitespace().find_map(|word| word.parse::<u64>().ok())
    };
    let total: Option<u64> = labels.iter().map(figure).sum();
    let missing = || format!("{}: it prints no {labels:?} ({status})", path.display());
    total.map(|ticks| ticks as f64).ok_or_else(missing)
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
        let (root, target) = (
            concat!(env!("CARGO_MANIFEST_DIR"), "/.."),
            concat!(env!("CARGO_TARGET_TMPDIR"), "/peers"),
        );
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

    /// The median ticks of T and of the SIDH operations inside it, in turns in this process.
    pub fn kem_and_its_sidh(&self) -> [f64; 2] {
        let mut runs: [Vec<u64>; 2] = Default::default();
        for _ in 0..51 {
            let start = ticks();
            let (secret, public) = SidhKem::generate_keypair();
            black_box(secret.decapsulate(&public.encapsulate().0));
            let middle = ticks();
            let three = SecretKey3::try_random(&mut SysRng).expect("randomness");
            let five = SecretKey5::try_random(&mut SysRng).expect("randomness");
            black_box(three.agree(&five.public_key()));
            let received =
                PublicKey3::from_bytes(three.public_key().as_ref()).expect("an honest key");
            black_box((five.agree(&received), three.public_key()));
            runs[0].push(middle - start);
            runs[1].push(ticks() - middle);
        }
        runs.map(|mut ticks| *ticks.select_nth_unstable(25).1 as f64)
    }

    pub fn speed(&self, params: &str, backend: &str) -> Result<Speed, String> {
        let arguments = ["speed", "--json", "--params", params, "--backend", backend];
        // A short run meets the machine in the same state as the peer's run beside it.
        let json = output(Command::new(&self.binary).args(arguments).args(["--rounds", "3"]))?;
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
