//! `params list` and `params search`.

use serde_json::{Value, json};

use crate::arguments::SearchOptions;
use crate::csidh::{self, Csidh};
use crate::failure::Failure;
use crate::new_file::{self, Readers};
use crate::output;
use crate::protocols::{Degree, Kind};
use crate::search::{self, Candidate, parameter_file};
use crate::sets::{self, Set};

pub fn list(json: bool) -> Result<(), Failure> {
    if json {
        let sets: Value = sets::all().iter().map(set_as_json).collect();
        let csidh: Value = csidh::sets().into_iter().map(csidh_as_json).collect();
        return output::print(format!("{:#}\n", json!({ "sets": sets, "csidh": csidh })));
    }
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
    let names = |has_kernels: bool| {
        let sets = sets::all().iter().filter(|set| has_avx2_kernels(set) == has_kernels);
        sets.map(|set| set.name).collect::<Vec<_>>().join(", ")
    };
    let [with, without] = [true, false].map(names);
    let avx2 = match (with.is_empty(), without.is_empty()) {
        (true, _) => "No set has avx2 kernels.".into(),
        (_, true) => format!("The avx2 kernels serve {with}. CSIDH runs on scalar kernels there."),
        _ => format!(
            "The avx2 kernels serve {with}. CSIDH and {without} run on scalar kernels there."
        ),
    };
    output::print(format!("{primes}\n{}\n{avx2}\n", super::csidh::list()))
}

fn has_avx2_kernels(set: &Set) -> bool {
    set.protocols.is_some_and(|protocols| protocols.has_avx2_kernels())
}

fn set_as_json(set: &Set) -> Value {
    let bytes = set.protocols.map(|protocols| {
        json!({
            "secret3": protocols.length(Kind::Secret(Degree::Three)),
            "secret5": protocols.length(Kind::Secret(Degree::Five)),
            "public": protocols.length(Kind::Public(Degree::Five)),
            "shared": protocols.length(Kind::Shared),
            "ciphertext": protocols.length(Kind::Ciphertext),
        })
    });
    let [two, three, five] = [0, 1, 2].map(|index| set.exponents.map(|exponents| exponents[index]));
    json!({
        "name": set.name, "default": set.name == sets::DEFAULT, "bits": set.bits,
        "two": two, "three": three, "five": five, "bytes": bytes, "avx2": has_avx2_kernels(set),
    })
}

fn csidh_as_json(set: &dyn Csidh) -> Value {
    let [secret, public] = [csidh::Kind::Secret, csidh::Kind::Public].map(|kind| set.length(kind));
    json!({
        "name": set.name(), "default": set.name() == csidh::DEFAULT, "bits": set.bits(),
        "bytes": { "secret": secret, "public": public, "shared": public },
    })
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
    let found = if options.json { primes_as_json(&primes) } else { table(&primes) };
    match (&options.write, primes.iter().min_by(balance)) {
        (None, None) if !options.json => output::message(nothing),
        (None, _) => output::print(found)?,
        (Some(path), Some(best)) => {
            let contents = parameter_file::contents(path, best)?;
            new_file::create_and_print(
                path,
                contents.as_bytes(),
                Readers::Anyone,
                found.as_bytes(),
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

fn primes_as_json(primes: &[Candidate]) -> String {
    let entry = |prime: &Candidate| {
        let ([two, three, five], imbalance) =
            (prime.exponents(), (prime.imbalance() * 10.0).round() / 10.0);
        json!({ "bits": prime.bits(), "two": two, "three": three, "five": five, "imbalance": imbalance })
    };
    format!("{:#}\n", json!({ "primes": primes.iter().map(entry).collect::<Value>() }))
}

fn table(primes: &[Candidate]) -> String {
    let row = |prime: &Candidate| {
        let [two, three, five] = prime.exponents().map(|exponent| exponent.to_string());
        [prime.bits().to_string(), two, three, five, format!("{:.1}", prime.imbalance())]
    };
    output::table(0, ["bits", "two", "three", "five", "imbalance"], primes.iter().map(row))
}
