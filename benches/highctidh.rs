//! Sets CSIDH beside highctidh, in one process; docs/csidh.md has the figures.
//!
//! It takes the paths of highctidh's finished shared libraries. In a round, each side validates the
//! same fresh key and acts on it with the same fresh secret, and the results must be equal. The order
//! of the sides turns with the rounds, and a ratio is the median over the rounds.

use std::hint::black_box;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use edwards_isogeny::Backend;
use edwards_isogeny::csidh::{self, ParameterSet, PublicKey, SecretKey};
use getrandom::SysRng;
use libloading::{Library, Symbol};

const SETS: [(&str, Compare); 4] = [
    ("ctidh511", compare::<csidh::ctidh511::Ctidh511>),
    ("ctidh512", compare::<csidh::ctidh512::Ctidh512>),
    ("ctidh1024", compare::<csidh::ctidh1024::Ctidh1024>),
    ("ctidh2048", compare::<csidh::ctidh2048::Ctidh2048>),
];

/// Compares validation and action together with highctidh's.
#[derive(Parser)]
struct Arguments {
    /// Libraries built with the x86-64 assembly, one for each set; they meet `adx` and `ifma`
    #[arg(long, value_name = "PATH", num_args = 1..)]
    assembly: Vec<PathBuf>,
    /// Libraries built with the portable backend; they meet `portable`
    #[arg(long, value_name = "PATH", num_args = 1..)]
    portable: Vec<PathBuf>,
    /// The sets to run [default: each that a library has]
    #[arg(long, value_delimiter = ',', value_parser = SETS.map(|(name, _)| name))]
    sets: Vec<String>,
    /// How many fresh secrets to time
    #[arg(long, default_value_t = 41, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

/// `highctidh_N_csidh(out, peer, secret)`, which tells whether the peer is valid.
type Peer = unsafe extern "C" fn(*mut u8, *const u8, *const u8) -> bool;
/// The milliseconds of each round: first the peer's, and then each backend's.
type Compare = fn(Peer, &[Backend], u32) -> Result<Vec<Vec<f64>>, String>;

/// Room for any key, aligned for the peer's limbs.
#[repr(C, align(64))]
struct Buffer([u8; 256]);

impl Buffer {
    fn of(bytes: &[u8]) -> Self {
        let mut buffer = Self([0; 256]);
        buffer.0[..bytes.len()].copy_from_slice(bytes);
        buffer
    }
}

fn compare<P: ParameterSet>(
    peer: Peer,
    backends: &[Backend],
    rounds: u32,
) -> Result<Vec<Vec<f64>>, String> {
    let mut times = vec![Vec::new(); 1 + backends.len()];
    let mut key = PublicKey::<P>::BASE.as_ref().to_vec();
    // Round 0 warms up, and each round's result is the next one's key.
    for round in 0..=rounds as usize {
        let secret = SecretKey::<P>::try_random(&mut SysRng).map_err(|cause| cause.to_string())?;
        let theirs = || {
            let [mut out, key_in, secret] =
                [&[], &key[..], secret.as_bytes().as_ref()].map(Buffer::of);
            // SAFETY: the buffers are aligned, and long enough for each set.
            let is_valid =
                unsafe { peer(out.0.as_mut_ptr(), key_in.0.as_ptr(), secret.0.as_ptr()) };
            is_valid.then(|| out.0[..key.len()].to_vec())
        };
        let ours = |backend| {
            let key = PublicKey::from_bytes_on(&key, backend).ok()?;
            Some(secret.agree_on(&key, backend).as_ref().to_vec())
        };
        let mut results = Vec::new();
        for side in (0..=backends.len()).map(|turn| (turn + round) % (1 + backends.len())) {
            let start = Instant::now();
            results.push(black_box(if side == 0 { theirs() } else { ours(backends[side - 1]) }));
            times[side].extend((round > 0).then(|| start.elapsed().as_secs_f64() * 1e3));
        }
        results.dedup();
        let [Some(shared)] = &results[..] else {
            return Err(format!("{}: the sides do not reach the same curve", P::NAME));
        };
        key = shared.clone();
    }
    Ok(times)
}

/// The lower quartile, the median and the upper quartile.
fn quartiles(values: impl IntoIterator<Item = f64>) -> [f64; 3] {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarters| values[(values.len() - 1) * quarters / 4])
}

fn open(paths: &[PathBuf]) -> Result<Vec<Library>, String> {
    let open = |path: &PathBuf| {
        let failed = |cause: &dyn std::fmt::Debug| format!("{}: {cause:?}", path.display());
        let whole = path.canonicalize().map_err(|cause| failed(&cause))?;
        // SAFETY: whoever runs the benchmark vouches for the library.
        unsafe { Library::new(whole) }.map_err(|cause| failed(&cause))
    };
    paths.iter().map(open).collect()
}

fn find<'a>(libraries: &'a [Library], set: &str) -> Option<Symbol<'a, Peer>> {
    let name = format!("highctidh_{}_csidh", set.trim_start_matches("ctidh"));
    // SAFETY: the function of this name has this type.
    libraries.iter().find_map(|library| unsafe { library.get(name.as_bytes()) }.ok())
}

fn run(given: &Arguments) -> Result<(), String> {
    if given.assembly.is_empty() && given.portable.is_empty() {
        println!("No peer was given; see `cargo bench --bench highctidh -- --help`.");
        return Ok(());
    }
    // `avx2` has no CSIDH of its own.
    let fast = Backend::available().filter(|backend| ["adx", "ifma"].contains(&backend.name()));
    let peers = [
        ("assembly", open(&given.assembly)?, fast.collect()),
        ("portable", open(&given.portable)?, vec![Backend::PORTABLE]),
    ];
    let is_served =
        |set: &str| peers.iter().any(|(_, libraries, _)| find(libraries, set).is_some());
    if let Some(set) = given.sets.iter().find(|set| !is_served(set)) {
        return Err(format!("none of the libraries has {set}"));
    } else if !SETS.iter().any(|(set, _)| is_served(set)) {
        return Err("none of the libraries is highctidh".into());
    }

    println!("| Set | Backend | highctidh | Ours, ms | Theirs, ms | Ratio | Quartiles |");
    println!("|---|---|---|--:|--:|--:|--:|");
    let is_chosen = |set: &str| given.sets.is_empty() || given.sets.iter().any(|name| name == set);
    for (set, compare) in SETS.into_iter().filter(|(set, _)| is_chosen(set)) {
        for (kind, libraries, backends) in &peers {
            let Some(peer) = find(libraries, set) else { continue };
            let times = compare(*peer, backends, given.rounds)?;
            for (backend, ours) in backends.iter().zip(&times[1..]) {
                let [low, ratio, high] = quartiles(ours.iter().zip(&times[0]).map(|(a, b)| a / b));
                let [ours, theirs] = [ours, &times[0]].map(|times| quartiles(times.clone())[1]);
                println!(
                    "| `{set}` | `{backend}` | {kind} | {ours:.1} | {theirs:.1} | {ratio:.2} | {low:.2}–{high:.2} |"
                );
            }
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let Err(message) = run(&Arguments::parse()) else { return ExitCode::SUCCESS };
    eprintln!("error: {message}");
    ExitCode::FAILURE
}
