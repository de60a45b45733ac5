//! Keeps names as text, whatever shows them.

use std::borrow::Cow;

/// Characters that move a terminal's cursor, break a line, reorder text, or are not allowed in XML.
fn is_active(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

fn replace(text: &str, is_unsafe: impl Fn(char) -> bool, escape: impl Fn(char) -> String) -> Cow<'_, str> {
    if !text.contains(&is_unsafe) {
        return text.into();
    }
    text.chars()
        .map(|character| if is_unsafe(character) { escape(character) } else { character.into() })
        .collect()
}

/// The text with control characters written out, as `\n` or `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    replace(text, is_active, |character| character.escape_default().to_string())
}

/// A JSON string that is also inert on a terminal and inside an HTML script.
pub fn json_string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    replace(&json, |c| is_active(c) || c == '<', |character| format!("\\u{:04x}", character as u32))
        .into_owned()
}

/// A CSV cell that a spreadsheet will not run as a formula.
pub fn csv_cell(text: &str) -> String {
    let text = printable(text);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.contains([',', '"', ';']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}
