//! A key gives the same result however it was saved.

use super::shell::Shell;

/// Each kind of file, a command that reads it from `form`, and the file with the right answer.
const READERS: [(&str, &str, &str); 4] = [
    ("secret3", "sidh public --degree 3 --secret form", "public3"),
    ("public5", "sidh agree --degree 3 --secret secret3 --peer form", "shared"),
    ("seed", "kem public --secret form", "ek"),
    ("ciphertext", "kem decaps --secret seed --ciphertext form", "key"),
];

fn forms(hex: &str) -> Vec<Vec<u8>> {
    let in_words = |width, before: &str, after: &str| -> String {
        let word = |word| format!("{before}{}{after}", str::from_utf8(word).unwrap());
        hex.as_bytes().chunks(width).map(word).collect()
    };
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let everything = format!("\u{feff} 0X{}", in_words(7, "", "\r\n").to_uppercase());
    let mut forms: Vec<Vec<u8>> = [
        format!("{hex}\n"),
        hex.to_uppercase(),
        format!("0x{hex}\r\n"),
        format!("\u{feff}{hex}"),
        format!("\n\n \t{hex}\u{a0}\u{200b} \n\n"),
        in_words(1, "", " "),
        in_words(2, "0x", " "),
        in_words(10, "", "\r"),
        everything.clone(),
        hex.to_owned() + &" ".repeat((1 << 20) - hex.len()),
    ]
    .map(String::into_bytes)
    .into();
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        forms.extend([utf16(hex, unit), utf16(&everything, unit)]);
    }
    forms
}

#[test]
fn every_form_of_every_file_gives_the_known_answer() {
    let shell = Shell::with_keys("p104");
    for (file, line, answer) in READERS {
        for form in forms(&shell.read(file)) {
            shell.write("form", form);
            shell.run(&format!("{line} --params p104")).prints(&shell.read(answer));
        }
    }
}

#[test]
fn a_dash_reads_standard_input() {
    let shell = Shell::with_keys("p104");
    for (file, line, answer) in READERS {
        let line = format!("{} --params p104", line.replace("form", "-"));
        let form = forms(&shell.read(file)).pop().unwrap();
        shell.run_with_input(&line, &form).prints(&shell.read(answer));
        shell.run_with_input(&line, b"").fails(&["standard input: ", "empty"]);
    }
}

#[test]
fn what_is_not_hex_is_located_and_never_quoted() {
    let shell = Shell::new();
    for (contents, place) in [
        (&b"c0ffee\r\nc0fgee"[..], "line 2, column 4"),
        (b"\xef\xbb\xbf\"c0ffee\"", "line 1, column 1"),
        (b"c0ffee\r\rc0\xa0ee", "line 3, column 3"),
        (b"c0ffee0x12", "line 1, column 8"),
        (b"0x0xc0ffee", "line 1, column 4"),
        // Two bytes without their leading zeros must not be read as one.
        (b"0x1 0x2", "line 1, column 6"),
        // U+0130 has the low byte of the digit 0.
        (b"\xff\xfe0\0\x30\x01", "line 1, column 2"),
    ] {
        shell.write("seed", contents);
        let message = shell.run("kem public --secret seed").fails(&["seed: not hex", place]);
        assert!(!message.contains("c0f"), "{message}");
    }
}
