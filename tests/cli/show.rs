//! `params show`, `sidh inspect`, the JSON of `params`, and the width of help. `gp` itself reads the
//! `--gp` form in .ci/workbench.sh.

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::shell::{Run, Shell};
use crate::support::{bytes, cases, vectors};

fn json(shell: &Shell, line: &str) -> Value {
    let run = shell.run(&format!("{line} --json"));
    serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"))
}

/// The elements in a hex string of the vectors, as the JSON writes them.
fn elements(parent: &Value, key: &str, count: usize) -> Vec<Value> {
    let bytes = bytes(parent, key);
    let parts =
        bytes.chunks(bytes.len() / count / 2).map(|part| BigUint::from_bytes_le(part).to_string());
    parts.collect::<Vec<_>>().chunks(2).map(|pair| json!(pair)).collect()
}

#[test]
fn show_gives_the_prime_and_the_bases_of_the_vectors() {
    let shell = Shell::new();
    for name in ["p12", "p763"] {
        let (shown, vectors) =
            (json(&shell, &format!("params show --params {name}")), vectors(name));
        let power =
            |base: u8, key: &str| BigUint::from(base).pow(vectors[key].as_u64().unwrap() as u32);
        let p = power(2, "two") * power(3, "three") * power(5, "five") - 1u8;
        assert_eq!([&shown["p"], &shown["bits"]], [&json!(p.to_string()), &json!(p.bits())]);
        assert_eq!(shown["curve"]["d"], json!([(p - 1u8).to_string(), "0"]));
        assert_eq!(shown["curve"]["j"], json!(["1728", "0"]));
        for basis in ["basis3", "basis5"] {
            let xs = ["P", "Q"].map(|point| shown[basis][point]["x"].clone());
            assert_eq!(xs, elements(&vectors, basis, 3)[..2]);
        }
    }
    let text = shell.run("params show --params p12").done();
    assert!(text.contains("\np       2699\n        = 2^2 * 3^3 * 5^2 - 1\n"), "{text}");
    assert!(text.contains("\nd       2698 + 0*i\n") && text.contains("\ny(Q5)   "), "{text}");
}

#[test]
fn show_takes_every_kind_of_set() {
    let shell = Shell::new();
    let [field, csidh] =
        ["p751", "toy419"].map(|name| json(&shell, &format!("params show --params {name}")));
    assert_eq!([&field["bits"], &field["curve"]], [&json!(751), &Value::Null]);
    assert_eq!([&csidh["p"], &csidh["primes"]], [&json!("419"), &json!([3, 5, 7])]);
}

#[test]
fn inspect_finds_the_degree_and_the_points() {
    let (shell, vectors) = (Shell::with_keys("p763"), vectors("p763"));
    for (name, degree, order) in [("public3", 3, [5, 165]), ("public5", 5, [3, 238])] {
        let shown = json(&shell, &format!("sidh inspect {name}"));
        assert_eq!([&shown["degree"], &shown["order"]], [&json!(degree), &json!(order)]);
        let xs = ["P", "Q"].map(|point| shown["points"][point]["x"].clone());
        assert_eq!(xs, elements(&vectors["exchanges"][0], name, 3)[..2]);
    }
    let piped = shell.run_with_input("sidh inspect -", shell.read("ek").as_bytes()).done();
    assert!(piped.starts_with("params  p763\ndegree  5\norder   3^238"), "{piped}");
}

#[test]
fn inspect_refuses_what_is_no_public_key() {
    let shell = Shell::with_keys("p104");
    for case in cases(&vectors("p104"), "peers") {
        // A wrong order for one side may be the right one for the other.
        if let verdict @ ("length" | "range" | "curve" | "dependent") =
            case["verdict"].as_str().unwrap()
        {
            shell.write("peer", case["peer"].as_str().unwrap());
            shell
                .run("sidh inspect peer --params p104")
                .fails(&["peer: ", &format!("{verdict}: ")]);
        }
    }
    shell.run("sidh inspect public3").fails(&["it is a public key of degree 3 for p104"]);
    let message = shell.run("sidh inspect seed --params p104").fails(&["length", "KEM seed"]);
    assert!(!message.contains(&shell.read("seed")));
    shell.run("sidh inspect public3 --params p751").fails(&["arithmetic only"]);
    shell.run("sidh inspect public3 --json --gp").wrong_usage("cannot be used with");
}

#[test]
fn list_and_search_have_json() {
    let shell = Shell::new();
    let list = json(&shell, "params list");
    let named = |key: &str, name: &str| {
        cases(&list, key).iter().find(|set| set["name"] == name).unwrap().clone()
    };
    let sizes =
        json!({ "secret3": 48, "secret5": 48, "public": 576, "shared": 192, "ciphertext": 608 });
    assert_eq!(
        [&named("sets", "p763")["bytes"], &named("sets", "p751")["bytes"]],
        [&sizes, &Value::Null]
    );
    assert_eq!(
        named("csidh", "ctidh512")["bytes"],
        json!({ "secret": 74, "public": 64, "shared": 64 })
    );

    let found = json(&shell, "params search --bits 12 --cofactor 4 --write mine.toml");
    let best = json!({ "bits": 12, "two": 2, "three": 3, "five": 2, "imbalance": 0.1 });
    assert!(cases(&found, "primes").contains(&best), "{found}");
    assert!(shell.read("mine.toml").contains("three = 3\n"));
    assert_eq!(json(&shell, "params search --bits 3"), json!({ "primes": [] }));
}

#[test]
fn help_wraps_to_the_terminal() {
    for line in ["--help", "params search --help"] {
        let help = Run::of(Shell::new().command(line).env("COLUMNS", "60")).stdout;
        let longest = help.lines().map(|line| line.chars().count()).max().unwrap();
        assert!((50..=60).contains(&longest), "{help}");
    }
}
