//! Keeps a spreadsheet from running a name as a formula, by a leading `'` that reading removes.

use serde::{Deserialize, Deserializer, Serializer};

fn needs_guard(text: &str) -> bool {
    // A lone `-` is the name of standard input, and no formula.
    text != "-" && text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// `text` as it goes into a CSV file.
pub fn guarded(text: &str) -> String {
    if needs_guard(text) { format!("'{text}") } else { text.into() }
}

/// For `#[serde(with)]`.
pub fn serialize<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&guarded(text))
}

/// For `#[serde(with)]`.
pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let text = String::deserialize(deserializer)?;
    Ok(text.strip_prefix('\'').filter(|rest| needs_guard(rest)).map(String::from).unwrap_or(text))
}
