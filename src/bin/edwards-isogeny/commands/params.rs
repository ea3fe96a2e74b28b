//! `params list` and `params search`.

use crate::arguments::SearchOptions;
use crate::failure::Failure;
use crate::new_file::{self, Readers};
use crate::output;
use crate::protocols::{Degree, Kind};
use crate::search::{self, Candidate, parameter_file};
use crate::sets::{self, Set};

pub fn list() -> Result<(), Failure> {
    let row = |set: &Set| {
        let length = |kind| set.protocols.map_or("-".into(), |p| p.length(kind).to_string());
        let note = match set.protocols {
            None => " (arithmetic only)",
            Some(_) if set.name == sets::DEFAULT => " (default)",
            Some(_) => "",
        };
        [
            format!("{}{note}", set.name),
            set.exponents.map_or("-".into(), sets::formula),
            set.bits.to_string(),
            length(Kind::Secret(Degree::Three)),
            length(Kind::Secret(Degree::Five)),
            length(Kind::Public(Degree::Five)),
            length(Kind::Shared),
            length(Kind::Ciphertext),
        ]
    };
    let header = ["name", "prime", "bits", "secret3", "secret5", "public", "shared", "ciphertext"];
    let primes = output::table(2, header, sets::all().iter().map(row));
    output::print(format!("{primes}\n{}", super::csidh::list()))
}

pub fn search(options: &SearchOptions) -> Result<(), Failure> {
    // A search can be long: a file that cannot be written stops it before it starts.
    if let Some(path) = &options.write {
        parameter_file::name_of(path)?;
        new_file::check(path)?;
    }

    let rows = search::rows(&options.bits, &options.twos, options.max_imbalance);
    let progress = output::progress(rows.iter().map(|row| row.len() as u64).sum());
    let primes = search::primes(&rows, &|| progress.inc(1))?;
    drop(progress);

    let balance = |a: &&Candidate, b: &&Candidate| a.imbalance().total_cmp(&b.imbalance());
    let nothing = "no prime found; widen --bits, --cofactor or --max-imbalance";
    match (&options.write, primes.iter().min_by(balance)) {
        (None, Some(_)) => output::print(table(&primes))?,
        (None, None) => output::message(nothing),
        (Some(path), Some(best)) => {
            let contents = parameter_file::contents(path, best)?;
            new_file::create_and_print(
                path,
                contents.as_bytes(),
                Readers::Anyone,
                table(&primes).as_bytes(),
            )?;
            output::message(&format!(
                "Wrote {} to {}.",
                sets::formula(best.exponents()),
                path.display()
            ));
            output::message(&sets::way_to_add(path));
        }
        (Some(path), None) => {
            return Err(Failure::of_file(path, format_args!("not written: {nothing}")));
        }
    }
    Ok(())
}

fn table(primes: &[Candidate]) -> String {
    let row = |prime: &Candidate| {
        let [two, three, five] = prime.exponents().map(|exponent| exponent.to_string());
        [prime.bits().to_string(), two, three, five, format!("{:.1}", prime.imbalance())]
    };
    output::table(0, ["bits", "two", "three", "five", "imbalance"], primes.iter().map(row))
}
