//! What is compared with what.

use std::path::PathBuf;

use clap::Parser;
use edwards_isogeny::kem::{DecapsulationKey, batch};
use edwards_isogeny::sidh::ParameterSet;
use edwards_isogeny::{Backend, p756::P756, p763::P763, p778::P778};
use getrandom::SysRng;

use crate::peer::{HIGH_THROUGHPUT, Kind, LOW_LATENCY, MICROSOFT, Peer};
use crate::report::{self, Row};

/// Compares KEM keygen + encaps + decaps with the SIKEp751 implementations, as shared libraries.
#[derive(Parser)]
struct Arguments {
    /// Microsoft's SIKEp751
    #[arg(long, value_name = "PATH")]
    microsoft: Option<PathBuf>,
    /// AVXSIKE, low-latency
    #[arg(long, value_name = "PATH")]
    low_latency: Option<PathBuf>,
    /// AVXSIKE, high-throughput
    #[arg(long, value_name = "PATH")]
    high_throughput: Option<PathBuf>,
    /// How many ratios to take for each row
    #[arg(long, default_value_t = 41, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

/// One of our workloads: its set, the items that it runs at once, and T for that many.
type Workload = (&'static str, usize, fn(usize, Backend) -> bool);

const P763_ALONE: Workload = ("p763", 1, exchange::<P763>);
const P763_BATCH: Workload = ("p763", 8, exchange::<P763>);
const IN_VECTORS: [Workload; 4] =
    [P763_ALONE, P763_BATCH, ("p756", 1, exchange::<P756>), ("p778", 1, exchange::<P778>)];

/// Runs T for some items, and tells whether both sides got the same keys.
fn exchange<P: ParameterSet>(items: usize, backend: Backend) -> bool {
    let keys: Vec<_> = batch::generate::<P, _>(items, &mut SysRng, backend).flatten().collect();
    let recipients = keys.iter().map(DecapsulationKey::encapsulation_key);
    let (ciphertexts, sent): (Vec<_>, Vec<_>) =
        batch::encapsulate(recipients, &mut SysRng, backend).flatten().unzip();
    sent.len() == items && batch::decapsulate(keys.iter().zip(&ciphertexts), backend).eq(sent)
}

/// The ticks for each item of `work`, after one run to warm the caches and the vector units.
fn ticks(items: usize, work: &dyn Fn() -> bool) -> Option<f64> {
    // SAFETY: every x86-64 CPU has RDTSC, and it touches no memory.
    let now = || unsafe { core::arch::x86_64::_rdtsc() };
    let (warmed, start) = (work(), now());
    (warmed && work()).then(|| (now() - start) as f64 / items as f64)
}

fn compare(
    (set, items, run): Workload,
    backend: Backend,
    peer: &Peer,
    rounds: u32,
) -> Result<Row, String> {
    let ours = format!("{set} `{backend}`{}", if items > 1 { ", item of a batch" } else { "" });
    eprintln!("{ours} against {}", peer.kind.name);
    let round = |_| {
        let disagrees =
            |side: &str| format!("{side}: the two sides of an exchange got different keys");
        Ok([
            ticks(items, &|| run(items, backend)).ok_or_else(|| disagrees(&ours))?,
            ticks(peer.kind.items, &|| peer.run()).ok_or_else(|| disagrees(peer.kind.name))?,
        ])
    };
    let rounds = (0..rounds).map(round).collect::<Result<_, String>>()?;
    Ok(Row { ours, peer: peer.kind.name, rounds })
}

pub fn run() -> Result<(), String> {
    let given = Arguments::parse();
    let open = |path: &Option<PathBuf>, kind: &'static Kind| {
        path.as_ref().map(|path| Peer::open(path, kind)).transpose()
    };
    let mut pairs: Vec<(Workload, Backend, &Peer)> = Vec::new();
    let microsoft = open(&given.microsoft, &MICROSOFT)?;
    for backend in Backend::available() {
        let is_vector = ["avx2", "ifma"].contains(&backend.name());
        let workloads: &[Workload] = if is_vector { &IN_VECTORS } else { &[P763_ALONE] };
        pairs.extend(
            workloads.iter().filter_map(|&ours| Some((ours, backend, microsoft.as_ref()?))),
        );
    }
    let avxsike = [
        (P763_ALONE, open(&given.low_latency, &LOW_LATENCY)?),
        (P763_BATCH, open(&given.high_throughput, &HIGH_THROUGHPUT)?),
    ];
    for (ours, peer) in &avxsike {
        if let Some(peer) = peer {
            // The peer needs the same instructions, and does not check for them.
            let ifma = "ifma".parse().map_err(|cause| format!("{}: {cause}", peer.kind.name))?;
            pairs.push((*ours, ifma, peer));
        }
    }
    if pairs.is_empty() {
        println!("No peer was given; see `cargo bench --bench peers -- --help`.");
        return Ok(());
    }
    let row = |(ours, backend, peer)| compare(ours, backend, peer, given.rounds);
    report::print(&pairs.into_iter().map(row).collect::<Result<Vec<Row>, String>>()?)
}
