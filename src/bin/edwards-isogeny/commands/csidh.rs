//! `csidh`, and the parts of `exchange`, `cost` and `params list` for its sets.

use edwards_isogeny::Backend;
use edwards_isogeny::field::Counts;
use rayon::prelude::*;
use serde_json::{Map, Value};

use super::exchange::{self, timed};
use super::{cost::object, keys};
use crate::arguments::CsidhCommand;
use crate::csidh::{self, Csidh, Kind, Refusal};
use crate::failure::Failure;
use crate::input::Input;
use crate::new_file::Readers;
use crate::output;
use crate::protocols::Formulas;

/// The count of an action varies with the points that it draws, so `cost` takes a mean.
const COUNTED_RUNS: u8 = 16;

pub fn keys(set: &dyn Csidh, backend: Backend, command: CsidhCommand) -> Result<(), Failure> {
    let refused = |input: &Input, Refusal(kind, error)| {
        input.refused_as(kind.description(), error, set.name(), backend)
    };
    match command {
        CsidhCommand::Keygen { secret: path } => {
            let secret = set.random_secret()?;
            let public = set.public_key(&secret, backend).map_err(Failure::new)?;
            keys::save_and_print(&path, &secret, Readers::Owner, &public)
        }
        CsidhCommand::Public { secret } => {
            let secret = Input::read(&secret)?;
            let public = set.public_key(&secret.bytes, backend);
            keys::print(public.map_err(|refusal| refused(&secret, refusal))?)
        }
        CsidhCommand::Agree { secret, peer, hashed } => {
            let [secret, peer] = &Input::read_both(&secret, &peer)?;
            let [plain, hash] =
                set.agree(&secret.bytes, &peer.bytes, backend).map_err(|refusal| {
                    refused(if refusal.0 == Kind::Secret { secret } else { peer }, refusal)
                })?;
            keys::print(if hashed { hash } else { plain })
        }
    }
}

pub fn exchange(set: &dyn Csidh, backend: Backend, formulas: Formulas) -> Result<(), Failure> {
    let (name, prime, bits) = (set.name(), csidh::formula(set), set.bits());
    if formulas == Formulas::Paper {
        return Err(Failure::new(format_args!(
            "{name} is a CSIDH set, and the paper's formulas have only the degrees 3 and 5 of SIDH"
        )));
    }
    let (alice, bob) = (set.random_secret()?, set.random_secret()?);
    let public = |secret| timed(|| set.public_key(secret, backend));
    let agree = |secret, peer| timed(|| set.agree(secret, peer, backend).map(|[plain, _]| plain));
    let publics = [public(&alice)?, public(&bob)?];
    let shared = [agree(&alice, &publics[1].0)?, agree(&bob, &publics[0].0)?];
    let heading = format!("params    {name} = {prime}, {bits} bits\nbackend   {backend}\n");
    exchange::report(&heading, ["Alice", "Bob"], [&alice, &bob], &publics, &shared)
}

pub fn cost(set: &dyn Csidh, json: bool) -> Result<(), Failure> {
    let runs: Vec<[Counts; 2]> =
        (0..COUNTED_RUNS).into_par_iter().map(|seed| set.costs(seed)).collect();
    let mean = |operation: usize| {
        let of = |count: fn(&Counts) -> u64| {
            runs.iter().map(|run| count(&run[operation])).sum::<u64>().div_ceil(COUNTED_RUNS.into())
        };
        let mut mean = Counts::default();
        mean.multiplications = of(|counts| counts.multiplications);
        mean.squarings = of(|counts| counts.squarings);
        mean.additions = of(|counts| counts.additions);
        mean.inversions = of(|counts| counts.inversions);
        mean.square_roots = of(|counts| counts.square_roots);
        mean
    };
    let rows = [("csidh_action", "Action", mean(0)), ("csidh_validate", "Validation", mean(1))];
    output::print(if json {
        let entries = rows.map(|(name, _, counts)| {
            let mut entry = object(counts);
            entry["i"] = counts.inversions.into();
            entry["l"] = counts.square_roots.into();
            (name.into(), entry)
        });
        format!("{:#}\n", Value::from(Map::from_iter(entries)))
    } else {
        let cells = rows.map(|(name, operation, mut counts)| {
            // These are counted as square roots, but none is taken, and they have their own column.
            let legendre_symbols = std::mem::take(&mut counts.square_roots);
            [
                name.into(),
                format!("{operation} on {}, mean of {COUNTED_RUNS}", set.name()),
                counts.to_string(),
                counts.additions.to_string(),
                legendre_symbols.to_string(),
            ]
        });
        output::table(2, ["name", "operation", "in Fp", "additions", "Legendre symbols"], cells)
    })
}

/// The table of the sets.
pub(super) fn list() -> String {
    let row = |set: &dyn Csidh| {
        let note = if set.name() == csidh::DEFAULT { " (default)" } else { "" };
        let [secret, public] =
            [Kind::Secret, Kind::Public].map(|kind| set.length(kind).to_string());
        let name = format!("{}{note}", set.name());
        [name, csidh::formula(set), set.bits().to_string(), secret, public.clone(), public]
    };
    let header = ["for CSIDH", "prime", "bits", "secret", "public", "shared"];
    output::table(2, header, csidh::sets().into_iter().map(row))
}
