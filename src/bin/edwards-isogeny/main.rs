//! The `edwards-isogeny` command. **SIDH was broken in 2022: its keys protect nothing.**
//!
//! `arguments` declares the commands and `commands` runs them, through the library's public API
//! alone. Keys come in through `input`, and go out through `output` and `new_file`.

#![forbid(unsafe_code)]

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

mod arguments;
mod commands;
mod csidh;
mod failure;
mod hint;
mod input;
mod key_text;
mod new_file;
mod open;
mod output;
mod protocols;
mod search;
mod sets;
mod stream;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use edwards_isogeny::Backend;

use arguments::{Arguments, Command, NOTICE, ParamsCommand};
use failure::Failure;
use sets::Named;

const USAGE_STATUS: u8 = 2;

fn main() -> ExitCode {
    let result = match Arguments::try_parse() {
        Ok(arguments) => run(arguments),
        Err(usage) if usage.use_stderr() => {
            let _ = hint::with_way_to_add_a_set(usage).print();
            return ExitCode::from(USAGE_STATUS);
        }
        // Only clap's own printing has colours, and only ours notices every failure.
        Err(help) if io::stdout().is_terminal() => help.print().map_err(Failure::of_stdout),
        Err(help) => output::print(help.render().to_string()),
    };
    let (cause, status) = match &result {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::ClosedPipe) => return ExitCode::FAILURE,
        Err(Failure::Failed(cause)) => (cause.as_str(), ExitCode::FAILURE),
        Err(Failure::Usage(cause)) => (*cause, ExitCode::from(USAGE_STATUS)),
    };
    output::message(&format!("error: {cause}"));
    status
}

fn run(Arguments { params, backend, command }: Arguments) -> Result<(), Failure> {
    let backend: Backend = backend.parse().map_err(Failure::new)?;
    let set = sets::named(params.as_deref(), matches!(command, Command::Csidh(_)))?;
    match (command, set) {
        (Command::Exchange { formulas }, Named::Prime(set)) => {
            commands::exchange(set, backend, formulas)
        }
        (Command::Exchange { formulas }, Named::Csidh(set)) => {
            commands::csidh::exchange(set, backend, formulas)
        }
        (Command::Sidh(command), _) => commands::sidh(set.for_sidh()?, backend, command),
        (Command::Kem(command), _) => commands::kem(set.for_sidh()?, backend, command),
        (Command::Csidh(command), _) => commands::csidh::keys(set.for_csidh()?, backend, command),
        (Command::Cost { json }, Named::Prime(set)) => commands::cost(set, json),
        (Command::Cost { json }, Named::Csidh(set)) => commands::csidh::cost(set, json),
        (Command::Speed { json, rounds }, _) => commands::speed(set, backend, json, rounds),
        (Command::Params(ParamsCommand::List { json }), _) => commands::list(json),
        (Command::Params(ParamsCommand::Show(form)), _) => commands::show(set, &form),
        (Command::Params(ParamsCommand::Search(options)), _) => commands::search(&options),
        // A shell may run this at every start, so it goes without the notice.
        (Command::Completions { shell }, _) => return completions(shell),
    }?;
    // Last, so that a failure is one line.
    if matches!(set, Named::Prime(_)) {
        output::message(NOTICE);
    }
    Ok(())
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    // The generator panics if a write fails, which one to memory does not.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), env!("CARGO_BIN_NAME"), &mut script);
    output::print(script)
}
