//! `exchange`: both sides of SIDH in one process.

use std::time::Instant;

use edwards_isogeny::Backend;
use edwards_isogeny::subtle::ConstantTimeEq;

use crate::failure::Failure;
use crate::output;
use crate::protocols::{Bytes, Degree, Formulas, Refusal};
use crate::sets::{self, Set};

pub fn exchange(set: &Set, backend: Backend, formulas: Formulas) -> Result<(), Failure> {
    let protocols = set.require_protocols()?;
    let [three, five] = Degree::BOTH.map(|degree| protocols.side(degree));
    let (secret3, secret5) = (three.random_secret()?, five.random_secret()?);

    let (public3, public3_time) = timed(|| three.public_key(&secret3, formulas, backend))?;
    let (public5, public5_time) = timed(|| five.public_key(&secret5, formulas, backend))?;
    let (shared3, agree3_time) = timed(|| three.agree(&secret3, &public5, formulas, backend))?;
    let (shared5, agree5_time) = timed(|| five.agree(&secret5, &public3, formulas, backend))?;
    if !bool::from(shared3.ct_eq(&shared5)) {
        return Err(Failure::new("the two sides reached different secrets, which is a bug"));
    }

    let sizes = |name: &str, a: &Bytes, b: &Bytes| {
        [name.into(), format!("{} bytes", a.len()), format!("{} bytes", b.len())]
    };
    let rows = [
        sizes("secret key", &secret3, &secret5),
        sizes("public key", &public3, &public5),
        sizes("shared secret", &shared3, &shared5),
        ["time for the public key".into(), public3_time, public5_time],
        ["time to check and agree".into(), agree3_time, agree5_time],
    ];
    let table = output::table(1, ["", "degree 3", "degree 5"], rows);
    output::print(format!(
        "{}\n{table}\nThe shared secrets agree.\n",
        heading(set, backend, formulas)
    ))
}

fn timed(operation: impl FnOnce() -> Result<Bytes, Refusal>) -> Result<(Bytes, String), Failure> {
    let start = Instant::now();
    let result = operation().map_err(Failure::new)?;
    Ok((result, output::time(start.elapsed())))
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
