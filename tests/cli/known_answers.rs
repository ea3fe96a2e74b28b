//! The vectors of the paper's primes, and whole conversations through files.

use super::shell::{Shell, text};
use crate::support::{backends, cases, vectors};

const SETS: [&str; 3] = ["p756", "p763", "p778"];

/// `--params` with each backend of this CPU in turn.
fn options(set: &str) -> impl FnMut() -> String {
    let mut backends = backends().into_iter().cycle();
    move || format!("--params {set} --backend {}", backends.next().unwrap())
}

#[test]
fn every_kem_vector_holds() {
    for set in SETS {
        let (shell, mut options) = (Shell::new(), options(set));
        for case in cases(&vectors(set), "kem") {
            shell.write("seed", text(case, "seed"));
            shell.run(&format!("{} kem public --secret seed", options())).prints(text(case, "ek"));
            for sent in [case].into_iter().chain(cases(case, "altered")) {
                shell.write("ct", text(sent, "ciphertext"));
                let line = format!("kem decaps --secret seed --ciphertext ct {}", options());
                shell.run(&line).prints(text(sent, "key"));
            }
        }
    }
}

#[test]
fn exchange_vectors_hold() {
    for set in SETS {
        let (shell, mut options) = (Shell::new(), options(set));
        for case in &cases(&vectors(set), "exchanges")[..2] {
            for (own, other) in [(3, 5), (5, 3)] {
                shell.write("secret", text(case, &format!("secret{own}")));
                shell.write("peer", text(case, &format!("public{other}")));
                let line = format!("sidh {} public --degree {own} --secret secret", options());
                shell.run(&line).prints(text(case, &format!("public{own}")));
                let line =
                    format!("sidh agree --degree {own} --secret secret --peer peer {}", options());
                shell.run(&line).prints(text(case, "shared"));
            }
        }
    }
}

#[test]
fn each_verdict_on_a_peer_is_named_with_the_file() {
    const VERDICTS: [&str; 5] = ["length", "range", "curve", "order", "dependent"];
    for set in SETS {
        let (shell, mut options, vectors) = (Shell::new(), options(set), vectors(set));
        for (degree, verdict) in
            [3, 5].into_iter().flat_map(|d| ["ok"].iter().chain(&VERDICTS).map(move |v| (d, *v)))
        {
            let mut peers = cases(&vectors, "peers").iter();
            let case =
                peers.find(|case| case["degree"] == degree && case["verdict"] == verdict).unwrap();
            shell.write("secret", text(case, "secret"));
            shell.write("their.pub", text(case, "peer"));
            let line = format!(
                "sidh agree --degree {degree} --secret secret --peer their.pub {}",
                options()
            );
            if verdict == "ok" {
                shell.run(&line).prints(text(case, "shared"));
                continue;
            }
            let message = shell.run(&line).fails(&["their.pub: ", verdict]);
            assert_eq!(
                VERDICTS.iter().filter(|word| message.contains(*word)).count(),
                1,
                "{message}"
            );
            if degree == 3 {
                let line = format!("kem encaps --peer their.pub --ciphertext ct {}", options());
                shell.run(&line).fails(&["their.pub: ", verdict]);
                assert_eq!(shell.files(), ["secret", "their.pub"]);
            }
        }
    }
}

#[track_caller]
fn assert_hex_line(line: &str, bytes: usize) {
    let decoded = hex::decode(line.trim_end()).unwrap();
    assert_eq!((decoded.len(), line), (bytes, format!("{}\n", hex::encode(&decoded)).as_str()));
}

#[test]
fn two_sides_of_sidh_agree_through_files_alone() {
    let (alice, bob) = (Shell::new(), Shell::new());
    bob.write("peer", alice.run("sidh keygen --degree 3 --secret secret").done());
    alice.write("peer", bob.run("sidh keygen --degree 5 --secret secret").done());
    let shared = alice.run("sidh agree --degree 3 --secret secret --peer peer").done();
    assert_eq!(bob.run("sidh agree --degree 5 --secret secret --peer peer").done(), shared);

    assert_hex_line(&alice.read("secret"), 48);
    assert_hex_line(&alice.read("peer"), 576);
    assert_hex_line(&shared, 192);
    assert_eq!(alice.files(), ["peer", "secret"]);
    assert_ne!(alice.run("sidh keygen --degree 3 --secret second").done(), bob.read("peer"));
}

#[test]
fn a_sender_and_a_recipient_agree_through_files_alone() {
    for (set, ciphertext_bytes) in SETS.into_iter().zip([608, 608, 656]) {
        let (sender, recipient) = (Shell::new(), Shell::new());
        let run = |shell: &Shell, line| shell.run(&format!("--params {set} kem {line}")).done();
        sender.write("ek", run(&recipient, "keygen --secret seed"));
        let key = run(&sender, "encaps --peer ek --ciphertext ct");
        recipient.write("ct", sender.read("ct"));
        assert_eq!(run(&recipient, "decaps --secret seed --ciphertext ct"), key);

        assert_hex_line(&recipient.read("seed"), 32);
        assert_hex_line(&sender.read("ct"), ciphertext_bytes);
        assert_hex_line(&key, 32);
        assert_ne!(run(&sender, "encaps --peer ek --ciphertext second"), key);
        assert_ne!(run(&recipient, "keygen --secret second"), sender.read("ek"));
    }
}
