//! What is new in SIDH, the KEM and the backends.

use std::process::Command;

use edwards_isogeny::Backend;
use edwards_isogeny::p763::P763;
use edwards_isogeny::sidh::ParameterSet;
use serde_json::Value;

#[test]
fn a_set_states_its_stack() {
    fn needs<P: ParameterSet>() -> [usize; 2] {
        const { [P::STACK_BYTES, P::BATCH_STACK_BYTES] }
    }
    let [single, batch] = needs::<P763>();
    assert!(0 < single && single <= batch);
}

#[test]
fn avx2_is_the_name_of_a_backend() {
    let run = |line: &str| {
        Command::new(env!("CARGO_BIN_EXE_edwards-isogeny")).args(line.split(' ')).output().unwrap()
    };
    let backend = "avx2".parse::<Backend>().map(Backend::name);
    assert_eq!(run("exchange --backend avx2").status.code(), Some(backend.is_err().into()));
    assert_eq!(backend.unwrap_or("avx2"), "avx2");
    let list: Value = serde_json::from_slice(&run("params list --json").stdout).unwrap();
    assert!(list["sets"][0]["avx2"].is_boolean());
}
