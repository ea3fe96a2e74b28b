//! Tables as Markdown.

/// A heading and its table.
pub fn table<const COLUMNS: usize>(
    title: &str,
    header: [&str; COLUMNS],
    rows: impl Iterator<Item = [String; COLUMNS]>,
) -> String {
    let rows: String = rows.map(|row| format!("| {} |\n", row.join(" | "))).collect();
    format!("### {title}\n\n| {} |\n|{}\n{rows}\n", header.join(" | "), "---|".repeat(COLUMNS))
}
