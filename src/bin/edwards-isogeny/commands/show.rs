//! `params show` and `sidh inspect`: what a set or a public key holds, in three forms.

use std::path::Path;

use edwards_isogeny::Backend;
use serde_json::{Value, json};

use crate::arguments::Form;
use crate::failure::Failure;
use crate::input::Input;
use crate::open::Basis;
use crate::output;
use crate::sets::{self, Named, Set};

/// The same facts in each form.
struct Report {
    rows: Vec<[String; 2]>,
    json: Value,
    gp: String,
}

impl Report {
    fn new(set: Named) -> Self {
        let (name, p) = (set.name(), sets::prime(set));
        Self {
            rows: vec![["params".into(), name.into()]],
            json: json!({ "params": name, "p": p }),
            gp: format!("\\\\ {name}\np = {p};\ni = ffgen(Mod(1, p) * ('i^2 + 1), 'i);\n"),
        }
    }

    fn row(&mut self, name: impl Into<String>, value: impl ToString) {
        self.rows.push([name.into(), value.to_string()]);
    }

    /// `suffix` tells its names in `gp` from those of another curve.
    fn curve(&mut self, basis: &Basis, suffix: &str) {
        self.row("curve", "x^2 + a*y^2 = 1 + d*x^2*y^2");
        for (name, value) in ["a", "d", "j"].into_iter().zip(&basis.curve) {
            self.row(name, value);
            self.json["curve"][name] = parts(value);
            self.gp += &format!("{name}{suffix} = {value};\n");
        }
        let [a4, a6] = &basis.weierstrass.0;
        self.gp += &format!("E{suffix} = ellinit([{a4}, {a6}]);\n");
    }

    /// `key` is their place in the JSON, and `suffix` ends their other names.
    fn points(&mut self, basis: &Basis, key: &str, suffix: &str) {
        for (index, name) in ["P", "Q"].into_iter().enumerate() {
            let ([x, y], [u, v]) = (&basis.points[index], &basis.weierstrass.1[index]);
            self.row(format!("x({name}{suffix})"), x);
            self.row(format!("y({name}{suffix})"), y);
            self.json[key][name] = json!({ "x": parts(x), "y": parts(y) });
            self.gp +=
                &format!("{name}{suffix}_edwards = [{x}, {y}];\n{name}{suffix} = [{u}, {v}];\n");
        }
    }

    fn print(self, form: &Form) -> Result<(), Failure> {
        output::print(if form.json {
            format!("{:#}\n", self.json)
        } else if form.gp {
            self.gp
        } else {
            self.rows.iter().map(|[name, value]| format!("{name:8}{value}\n")).collect()
        })
    }
}

/// `12 + 34*i` as `["12", "34"]`. They stay strings, since few readers of JSON keep long numbers.
fn parts(element: &str) -> Value {
    element.trim_end_matches("*i").split(" + ").collect()
}

pub fn show(set: Named, form: &Form) -> Result<(), Failure> {
    let mut report = Report::new(set);
    let (bits, exponents) = match set {
        Named::Prime(set) => (set.bits, set.exponents),
        Named::Csidh(set) => (set.bits(), None),
    };
    report.row("p", sets::prime(set));
    if let Some(exponents) = exponents {
        report.row("", format!("= {}", sets::formula(exponents)));
        for (name, exponent) in ["two", "three", "five"].into_iter().zip(exponents) {
            report.json[name] = exponent.into();
            report.gp += &format!("{name} = {exponent};\n");
        }
    }
    report.row("bits", bits);
    report.json["bits"] = bits.into();

    if let Named::Csidh(set) = set {
        let primes = set.primes();
        report.row("primes", format!("{primes:?}").trim_matches(['[', ']']));
        report.row("curve", "y^2 = x^3 + x");
        report.json["primes"] = primes.into();
        report.gp += &format!("ells = {primes:?};\nE0 = ellinit([1, 0], p);\n");
    } else if let Named::Prime(Set { protocols: Some(protocols), .. }) = set {
        let [three, five] = protocols.bases();
        report.curve(&three, "0");
        report.points(&three, "basis3", "3");
        report.points(&five, "basis5", "5");
    }
    report.print(form)
}

pub fn inspect(
    set: &'static Set,
    backend: Backend,
    key: &Path,
    form: &Form,
) -> Result<(), Failure> {
    let (open, exponents) =
        set.protocols.zip(set.exponents).ok_or_else(|| set.lacks_protocols())?;
    let key = Input::read(key)?;
    let (degree, basis) = open
        .key(&key.bytes, backend)
        .map_err(|error| key.refused_as("a public key", error, set.name, backend))?;
    let (prime, exponent) = if degree == 3 { (5, exponents[2]) } else { (3, exponents[1]) };

    let mut report = Report::new(Named::Prime(set));
    report.row("degree", degree);
    report.row("order", format!("{prime}^{exponent}, of P and Q"));
    report.json["degree"] = degree.into();
    report.json["order"] = json!([prime, exponent]);
    report.gp += &format!("n = {prime}^{exponent};\n");
    report.curve(&basis, "");
    report.points(&basis, "points", "");
    report.print(form)
}
