//! The value of `prime` in a parameter file: a number, or a formula such as `5*2^248 - 1`.

use num_bigint::{BigInt, BigUint};

/// The limit on the size of p.
pub const MAX_BITS: u64 = 2048;
/// A formula may pass through larger numbers than p, but not so large that the build hangs.
const MAX_WORKING_BITS: u64 = 4 * MAX_BITS;
const MAX_DEPTH: usize = 32;

/// How papers, Python and TeX spell the operators.
const SPELLINGS: [(&str, &str); 12] = [
    ("**", "^"),
    ("\\cdot", "*"),
    ("\\times", "*"),
    ("·", "*"),
    ("⋅", "*"),
    ("∙", "*"),
    ("∗", "*"),
    ("×", "*"),
    ("−", "-"),
    ("–", "-"),
    ("{", "("),
    ("}", ")"),
];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// The number that `text` spells.
pub fn evaluate(text: &str) -> Result<BigUint, String> {
    let text = in_ascii(text);
    // A long number may be wrapped. In a formula, `4 3^5` must not be read as 43^5.
    let is_formula = text.trim().trim_start_matches('+').contains(['+', '-', '*', '^', '(']);
    let text = if is_formula { text } else { text.split_whitespace().collect() };
    let mut formula = Formula { rest: &text, depth: 0 };
    formula.take('+');
    let value = formula.sum()?;
    if !formula.rest.trim_start().is_empty() {
        return Err(formula.expected("+, -, * or ^"));
    }
    value.try_into().map_err(|_| "`prime` is negative".into())
}

fn in_ascii(text: &str) -> String {
    let (mut plain, mut was_raised) = (String::new(), false);
    for character in text.chars() {
        let raised = SUPERSCRIPTS.chars().zip('0'..='9').find(|&(high, _)| high == character);
        match (was_raised, raised) {
            (false, Some(_)) => plain.push('^'),
            (true, None) => plain.push(' '),
            _ => {}
        }
        plain.push(raised.map_or(character, |(_, digit)| digit));
        was_raised = raised.is_some();
    }
    SPELLINGS.iter().fold(plain, |text, (theirs, ours)| text.replace(theirs, ours))
}

/// What is left to read. Each method reads one level of precedence.
struct Formula<'a> {
    rest: &'a str,
    depth: usize,
}

impl Formula<'_> {
    fn sum(&mut self) -> Result<BigInt, String> {
        let mut sum = self.product()?;
        loop {
            if self.take('+') {
                sum += self.product()?;
            } else if self.take('-') {
                sum -= self.product()?;
            } else {
                return Ok(sum);
            }
        }
    }

    fn product(&mut self) -> Result<BigInt, String> {
        let mut product = self.power()?;
        while self.take('*') {
            product *= self.power()?;
            check_size(product.bits())?;
        }
        Ok(product)
    }

    fn power(&mut self) -> Result<BigInt, String> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err("`prime` is nested too deeply".into());
        }
        let mut value = self.operand()?;
        if self.take('^') {
            let exponent = BigUint::try_from(self.power()?)
                .map_err(|_| "`prime` has a negative exponent".to_owned())?;
            let exponent = u32::try_from(exponent).unwrap_or(u32::MAX);
            check_size(value.bits().saturating_sub(1) * u64::from(exponent))?;
            value = value.pow(exponent);
        }
        self.depth -= 1;
        Ok(value)
    }

    fn operand(&mut self) -> Result<BigInt, String> {
        if self.take('(') {
            let value = self.sum()?;
            return if self.take(')') { Ok(value) } else { Err(self.expected("`)`")) };
        }
        let (text, radix) = match self.rest.strip_prefix("0x").or(self.rest.strip_prefix("0X")) {
            Some(hex) => (hex, 16),
            None => (self.rest, 10),
        };
        let rest = text.trim_start_matches(|c: char| c.is_digit(radix) || c == '_');
        let digits = &text[..text.len() - rest.len()];
        // Parsing is quadratic, and a digit is worth more than three bits.
        check_size(3 * digits.trim_start_matches('0').len() as u64)?;
        let value = BigUint::parse_bytes(digits.as_bytes(), radix);
        let value = value.ok_or_else(|| self.expected("a number"))?;
        self.rest = rest;
        Ok(value.into())
    }

    /// Skips spaces, and then `symbol` if it comes next.
    fn take(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(symbol).inspect(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> String {
        let place = match self.rest.trim().chars().take(12).collect::<String>() {
            next if next.is_empty() => "its end".into(),
            next => format!("{next:?}"),
        };
        format!(
            "`prime` needs {what} at {place}: write it in decimal, in hex after 0x, \
             or as a formula such as \"5*2^248 - 1\""
        )
    }
}

fn check_size(bits: u64) -> Result<(), String> {
    if bits > MAX_WORKING_BITS {
        return Err(format!("`prime` is over the limit of {MAX_BITS} bits"));
    }
    Ok(())
}
