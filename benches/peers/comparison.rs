//! What is compared with what.

use std::path::PathBuf;

use clap::Parser;
use edwards_isogeny::Backend;

use crate::programs::{Ours, peer};
use crate::report::Report;

const T: [&str; 3] = ["kem_keygen", "kem_encaps", "kem_decaps"];
const T_BATCH: [&str; 3] = ["kem_keygen_batch", "kem_encaps_batch", "kem_decaps_batch"];

/// Compares KEM keygen + encaps + decaps with the SIKEp751 implementations.
#[derive(Parser)]
struct Arguments {
    /// Microsoft's KEM test and benchmark, test_SIKE
    #[arg(long, value_name = "PATH")]
    microsoft: Option<PathBuf>,
    /// Microsoft's arithmetic benchmark, arith_tests-p751
    #[arg(long, value_name = "PATH")]
    microsoft_arithmetic: Option<PathBuf>,
    /// AVXSIKE, low-latency
    #[arg(long, value_name = "PATH")]
    low_latency: Option<PathBuf>,
    /// AVXSIKE, high-throughput
    #[arg(long, value_name = "PATH")]
    high_throughput: Option<PathBuf>,
    /// How often to run everything
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

pub fn run() -> Result<(), String> {
    let given = Arguments::parse();
    let paths =
        [&given.microsoft, &given.microsoft_arithmetic, &given.low_latency, &given.high_throughput];
    if paths.iter().all(|path| path.is_none()) {
        println!("No peer was given; see `cargo bench --bench peers -- --help`.");
        return Ok(());
    }
    let measure = |path: &Option<PathBuf>, labels: &[&str]| {
        path.as_ref().map(|path| peer(path, labels)).transpose()
    };
    let microsoft = || {
        measure(
            &given.microsoft,
            &["Key generation runs in", "Encapsulation runs in", "Decapsulation runs in"],
        )
    };

    let (ours, mut report) = (Ours::build()?, Report::default());
    for round in 1..=given.rounds {
        eprintln!("round {round} of {}", given.rounds);
        let their_m = measure(&given.microsoft_arithmetic, &["GF(p^2) multiplication runs in"])?;
        let adx = ours.speed("p763", "adx")?;
        let their_t = microsoft()?;
        report.add("Fp2 M, p763 `adx`", adx.of(&["fp2_mul"]), "Microsoft", their_m);
        report.add("T, p763 `adx`", adx.of(&T), "Microsoft", their_t);
        report.add(
            "T, p763 `portable`",
            ours.speed("p763", "portable")?.of(&T),
            "Microsoft",
            their_t,
        );

        if "ifma".parse::<Backend>().is_ok() {
            let high_throughput =
                measure(&given.high_throughput, &["KEYGEN :", "ENCAPS :", "DECAPS :"])?;
            let ifma = ours.speed("p763", "ifma")?;
            let low_latency = measure(&given.low_latency, &["KeyGen:", "Encaps:", "Decaps:"])?;
            let their_t = microsoft()?;
            report.add("T, p763 `ifma`", ifma.of(&T), "AVXSIKE low-latency", low_latency);
            report.add("T, p763 `ifma`", ifma.of(&T), "Microsoft", their_t);
            let each = high_throughput.map(|eight| eight / 8.0);
            report.add(
                "T, p763 `ifma`, item of a batch",
                ifma.of(&T_BATCH),
                "AVXSIKE high-throughput",
                each,
            );
            report.add("T, p756 `ifma`", ours.speed("p756", "ifma")?.of(&T), "Microsoft", their_t);
            report.add(
                "T, p778 `ifma`",
                ours.speed("p778", "ifma")?.of(&T),
                "Microsoft",
                microsoft()?,
            );
        }
        let [kem, sidh] = ours.kem_and_its_sidh();
        report.add_own("T, p763", kem, "its SIDH operations", sidh);
        report.add_own(
            "T, p1536 `adx`",
            ours.speed("p1536", "adx")?.of(&T),
            "p763 `adx`",
            adx.of(&T),
        );
    }
    report.print()
}
