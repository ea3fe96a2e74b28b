//! Assembly text, and its way into Rust as naked functions.

use super::emit::Files;
use super::unwind;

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

/// The file in `OUT_DIR` that holds a function's text.
pub fn file(set: &str, module: &str, function: &str) -> String {
    format!("{set}_{module}_{function}.s")
}

/// Which crate assembles a module's functions.
#[derive(Clone, Copy, PartialEq)]
pub enum Assembled {
    /// They know the table of constants as `{constants}`.
    InTheLibrary,
    /// They are generic, so that a program assembles only those of its own primes. Another crate's
    /// table cannot be addressed from `rip`, so it is their last argument.
    WhereUsed,
}

/// The module `module` of a set, with the functions and their table of constants.
pub fn module(
    set: &str,
    module: &str,
    assembled: Assembled,
    prelude: &str,
    functions: &[Function],
    constants: &[u64],
    files: &mut Files,
) -> String {
    let mut source = format!(
        "#[allow(unsafe_code)]\nmod {module} {{\n{prelude}\n#[allow(clippy::large_const_arrays)]\nconst WORDS: [u64; {0}] = {constants:?};
        #[repr(align(32))]
        struct Aligned(#[allow(dead_code)] [u64; {0}]);
        // Where the assembly names this, nothing else may: exported, it is out of reach of `rip`.
        static CONSTANTS: Aligned = Aligned(WORDS);\n",
        constants.len()
    );
    let system = std::env::var("CARGO_CFG_TARGET_OS").unwrap_or_default();
    let is_coff = ["windows", "uefi", "cygwin"].contains(&system.as_str());
    for Function { name, operands, result, text } in functions {
        // A call into a shared library is indirect, and some systems insist on a landing mark.
        let text = format!("endbr64\n{}", text.0);
        let text = if is_coff { unwind::with_seh(&text) } else { unwind::with_dwarf(&text) };
        // A naked function gets an alignment of only 4, and its speed would depend on its neighbours.
        // At the end, this aligns the function's section and puts no padding before its first line.
        let text = format!("{text}.p2align 6\n");
        let file = file(set, module, name);
        let operands = operands.iter().map(|kind| format!("_: {kind},")).collect::<String>();
        let table = if text.contains("{constants}") { ", constants = sym CONSTANTS" } else { "" };
        let (generic, instance, last) = match assembled {
            Assembled::InTheLibrary => ("", "", ""),
            Assembled::WhereUsed => ("<Token>", "::<Token>", "_: &Aligned"),
        };
        let this = if is_coff { format!(", this = sym {name}{instance}") } else { String::new() };
        source += &format!(
            "#[unsafe(naked)]
            #[allow(clippy::extra_unused_type_parameters)]
            unsafe extern \"sysv64\" fn {name}{generic}({operands}{last}) -> {result} {{
                core::arch::naked_asm!(include_str!(concat!(env!(\"OUT_DIR\"), \"/{file}\")){table}{this})
            }}\n"
        );
        files.push((file, text.into()));
    }
    source + "}\n"
}
