//! `exchange`: both sides of SIDH in one process.

use std::fmt::Display;
use std::time::Instant;

use edwards_isogeny::Backend;
use edwards_isogeny::subtle::ConstantTimeEq;

use crate::failure::Failure;
use crate::output;
use crate::protocols::{Bytes, Degree, Formulas};
use crate::sets::{self, Set};

pub fn exchange(set: &Set, backend: Backend, formulas: Formulas) -> Result<(), Failure> {
    let protocols = set.require_protocols()?;
    let [three, five] = Degree::BOTH.map(|degree| protocols.side(degree));
    let (secret3, secret5) = (three.random_secret()?, five.random_secret()?);

    let publics = [
        timed(|| three.public_key(&secret3, formulas, backend))?,
        timed(|| five.public_key(&secret5, formulas, backend))?,
    ];
    let shared = [
        timed(|| three.agree(&secret3, &publics[1].0, formulas, backend))?,
        timed(|| five.agree(&secret5, &publics[0].0, formulas, backend))?,
    ];
    let heading = heading(set, backend, formulas);
    report(&heading, ["degree 3", "degree 5"], [&secret3, &secret5], &publics, &shared)
}

/// A result, and the time that it took.
type Timed = (Bytes, String);

pub(super) fn timed<E: Display>(
    operation: impl FnOnce() -> Result<Bytes, E>,
) -> Result<Timed, Failure> {
    let start = Instant::now();
    let result = operation().map_err(Failure::new)?;
    Ok((result, output::time(start.elapsed())))
}

/// Prints the two sides of an exchange, if they agree.
pub(super) fn report(
    heading: &str,
    [first, second]: [&str; 2],
    secrets: [&Bytes; 2],
    publics: &[Timed; 2],
    shared: &[Timed; 2],
) -> Result<(), Failure> {
    if !bool::from(shared[0].0.ct_eq(&shared[1].0)) {
        return Err(Failure::new("the two sides reached different secrets, which is a bug"));
    }
    let sizes = |name: &str, a: &Bytes, b: &Bytes| {
        [name.into(), format!("{} bytes", a.len()), format!("{} bytes", b.len())]
    };
    let times = |name: &str, [a, b]: &[Timed; 2]| [name.into(), a.1.clone(), b.1.clone()];
    let rows = [
        sizes("secret key", secrets[0], secrets[1]),
        sizes("public key", &publics[0].0, &publics[1].0),
        sizes("shared secret", &shared[0].0, &shared[1].0),
        times("time for the public key", publics),
        times("time to check and agree", shared),
    ];
    let table = output::table(1, ["", first, second], rows);
    output::print(format!("{heading}\n{table}\nThe shared secrets agree.\n"))
}

fn heading(set: &Set, backend: Backend, formulas: Formulas) -> String {
    let (name, bits, prime) =
        (set.name, set.bits, set.exponents.map(sets::formula).unwrap_or_default());
    let (formulas, backend) = match (formulas, backend.name()) {
        (Formulas::Fast, name) => ("fast", name.into()),
        (Formulas::Paper, name @ ("avx2" | "ifma")) => {
            let scalar = "adx".parse().unwrap_or(Backend::PORTABLE);
            let why =
                format!("the paper's formulas are scalar; {name} only checked the public keys");
            ("paper", format!("{scalar} ({why})"))
        }
        (Formulas::Paper, name) => ("paper", name.into()),
    };
    format!("params    {name} = {prime}, {bits} bits\nformulas  {formulas}\nbackend   {backend}\n")
}
