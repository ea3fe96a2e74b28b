//! The workbench on p763: a Weil pairing and a logarithm of order 3^238 beside PARI/GP's, on the
//! same inputs, and the chain on (x, y) beside the chain on (X : Z). It needs `gp` on the PATH.
//!
//! The two sides of a row take turns in every round, and the table gives medians.

use std::error::Error;
use std::hint::black_box;
use std::io::{BufRead, BufReader, Lines, Write};
use std::num::NonZeroUsize;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use chacha20::ChaCha8Rng;
use clap::Parser;
use edwards_isogeny::crypto_bigint::U768;
use edwards_isogeny::curve::{EdwardsCurve, EdwardsPoint};
use edwards_isogeny::field::Field;
use edwards_isogeny::isogeny::{IsogenyChain, chain3, chain5};
use edwards_isogeny::p763::{Fp, Fp2};
use edwards_isogeny::pairing::{log_vartime, weil_vartime};
use edwards_isogeny::rand_core::SeedableRng;

type Outcome<T> = Result<T, Box<dyn Error>>;

const GROUP: [(u64, u32); 3] = [(2, 2), (3, 238), (5, 165)];
const THREE: (u64, u32) = GROUP[1];

#[derive(Parser)]
struct Options {
    /// How often to run each operation
    #[arg(long, default_value = "31")]
    rounds: NonZeroUsize,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// A running `gp`.
struct Pari {
    child: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Pari {
    fn start() -> Outcome<Self> {
        let mut command = Command::new("gp");
        command.args(["-q", "-f", "-s", "256M"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().map_err(|cause| format!("cannot start gp: {cause}"))?;
        let answers = BufReader::new(child.stdout.take().ok_or("gp has no output")?).lines();
        Ok(Self { child, answers })
    }

    /// The value of an expression, as text.
    fn ask(&mut self, expression: &str) -> Outcome<String> {
        let input = self.child.stdin.as_mut().ok_or("gp has no input")?;
        writeln!(input, "print(iferr({expression}, cause, cause))")?;
        Ok(self.answers.next().ok_or("gp has ended")??)
    }

    /// The milliseconds that an expression takes, by gp's own clock, and its value.
    fn time(&mut self, expression: &str) -> Outcome<(f64, String)> {
        let time = self.ask(&format!("t = getwalltime(); r = {expression}; getwalltime() - t"))?;
        Ok((time.parse().map_err(|_| format!("gp says: {time}"))?, self.ask("r")?))
    }
}

fn time<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64() * 1e3, result)
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The times of both chains, each from its kernel and with one point to map.
fn chains(
    kernel: &EdwardsPoint<Fp2>,
    power: (u64, u32),
    point: &EdwardsPoint<Fp2>,
) -> Outcome<[f64; 2]> {
    let (on_xy, image) = time(|| IsogenyChain::new(kernel, &[power])?.map(point));
    let (chain, mut xs) = (if power == THREE { chain3 } else { chain5 }, [point.to_xz()]);
    let (on_xz, codomain) =
        time(|| chain(&kernel.curve().to_xz(), &kernel.to_xz(), power.1, &mut xs));
    assert_eq!((image?.curve().to_xz(), image?.to_xz()), (codomain?, xs[0]));
    Ok([on_xy, on_xz])
}

fn main() -> Outcome<()> {
    let (options, rng) = (Options::parse(), &mut ChaCha8Rng::seed_from_u64(0));
    // A curve with no special coefficient, for both sides.
    let start = EdwardsCurve::new(Fp2::ONE, -Fp2::ONE)?;
    let [kernel, _] = start.torsion_basis_vartime(THREE, &GROUP, rng)?;
    let curve = *IsogenyChain::new(&kernel, &[THREE])?.codomain();
    let ([a4, a6], p) = (curve.to_weierstrass()?, Fp::modulus());

    let mut pari = Pari::start()?;
    pari.ask(&format!(
        "i = ffgen(Mod(1, 0x{p:x}) * ('i^2 + 1), 'i); E = ellinit([{a4}, {a6}]); n = 3^238; o = [n, factor(n)]; 0"
    ))?;

    let mut rounds = Vec::new();
    for _ in 0..options.rounds.get() {
        let basis @ [p, q] = curve.torsion_basis_vartime(THREE, &GROUP, rng)?;
        for (name, point) in ["P", "Q"].into_iter().zip(basis) {
            let [x, y] = point.to_weierstrass()?.unwrap();
            pari.ask(&format!("{name} = [{x}, {y}]"))?;
        }
        let (our_weil, root) = time(|| weil_vartime(&p, &q, &[THREE]));
        let (their_weil, answer) = pari.time("ellweilpairing(E, P, Q, n)")?;
        assert_eq!(answer.parse(), Ok(root?));

        let (root, power) = (root?, pari.ask("g = r; h = g^random(n)")?.parse()?);
        let (our_log, log) = time(|| log_vartime(&power, &root, &[THREE]));
        let (their_log, answer) = pari.time("fflog(h, g, o)")?;
        assert_eq!(U768::from_str_radix_vartime(&answer, 10).ok(), Some(log?));

        let point = curve.random_point_vartime(rng)?;
        let [five, _] = curve.torsion_basis_vartime(GROUP[2], &GROUP, rng)?;
        let (threes, fives) = (chains(&p, THREE, &point)?, chains(&five, GROUP[2], &point)?);
        rounds.push([[their_weil, our_weil], [their_log, our_log], threes, fives]);
    }

    let version = pari.ask("strjoin(version(), \".\")")?;
    println!("PARI/GP {version}, medians of {} rounds\n", options.rounds);
    println!("| First, against second | First | Second | Ratio |\n|---|---|---|---|");
    let names = [
        "`ellweilpairing`, against `weil_vartime`",
        "`fflog`, against `log_vartime`",
        "`IsogenyChain` of degree 3^238, against `chain3`",
        "`IsogenyChain` of degree 5^165, against `chain5`",
    ];
    for (row, name) in names.into_iter().enumerate() {
        let [first, second] =
            [0, 1].map(|side| median(rounds.iter().map(|round| round[row][side]).collect()));
        println!("| {name} | {first:.1} ms | {second:.1} ms | {:.1} |", first / second);
    }
    // Waiting closes gp's input, which ends it.
    pari.child.wait()?;
    Ok(())
}
