//! Assembly text, and its way into Rust as naked functions.

use super::emit::Files;

/// Instructions in Intel syntax, one to a line.
#[derive(Default)]
pub struct Text(String);

impl Text {
    pub fn lines(&mut self, lines: impl IntoIterator<Item = impl AsRef<str>>) {
        for line in lines {
            self.0.push_str(line.as_ref());
            self.0.push('\n');
        }
    }

    pub fn append(&mut self, other: Self) {
        self.0.push_str(&other.0);
    }
}

/// Adds one formatted instruction to a [`Text`].
macro_rules! emit {
    ($text:expr, $($format:tt)*) => {
        $text.lines([format!($($format)*)])
    };
}

pub(crate) use emit;

/// A kernel with its Rust signature.
pub struct Function {
    pub name: String,
    pub operands: Vec<String>,
    pub result: String,
    pub text: Text,
}

/// The module `module` of a set, with the functions and the table that they know as `{constants}`.
/// Each function's text goes to a file of its own, `SET_MODULE_NAME.s`.
pub fn module(
    set: &str,
    module: &str,
    prelude: &str,
    functions: &[Function],
    constants: &[u64],
    files: &mut Files,
) -> String {
    let mut source = format!(
        "#[allow(unsafe_code)]\nmod {module} {{\n{prelude}\nconst WORDS: [u64; {0}] = {constants:?};
        // Only the assembly may name this, or it is exported and cannot be addressed from `rip`.
        static CONSTANTS: [u64; {0}] = WORDS;\n",
        constants.len()
    );
    for Function { name, operands, result, text } in functions {
        let file = format!("{set}_{module}_{name}.s");
        let operands = operands.iter().map(|kind| format!("_: {kind},")).collect::<String>();
        let table = if text.0.contains("{constants}") { ", constants = sym CONSTANTS" } else { "" };
        source += &format!(
            "#[unsafe(naked)]
            pub(super) unsafe extern \"sysv64\" fn {name}({operands}) -> {result} {{
                core::arch::naked_asm!(include_str!(concat!(env!(\"OUT_DIR\"), \"/{file}\")){table})
            }}\n"
        );
        files.push((file, text.0.clone().into()));
    }
    source + "}\n"
}
