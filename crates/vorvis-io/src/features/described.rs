//! Properties that a description holds, as an HTML table or as lines such as `Height: 30 m`.

use super::Property;
use crate::text::is_quantity;

const DESCRIPTIONS: [&str; 4] = ["description", "desc", "cmt", "descriptio"];
/// Longer text before a colon is a sentence.
const LONGEST_KEY: usize = 40;

/// The cells or lines of a text, without its tags.
fn pieces(text: &str) -> Vec<String> {
    let mut plain = String::new();
    for (at, part) in text.split('<').enumerate() {
        let (tag, rest) = part.split_once('>').filter(|_| at > 0).unwrap_or(("", part));
        let name =
            tag.trim_start_matches('/').split([' ', '/']).next().unwrap_or_default().to_ascii_lowercase();
        plain.push_str(match &*name {
            "td" | "th" if tag.starts_with('/') => ":",
            "tr" | "br" | "p" | "li" | "div" => "\n",
            _ => "",
        });
        // Between the cells of a row, a line end is only layout.
        plain.push_str(if name.starts_with('t') { rest.trim() } else { rest });
    }
    plain.replace("&nbsp;", " ").split(['\n', ';']).map(str::to_owned).collect()
}

/// Adds the quantities in descriptions. A property of the same name counts first.
pub(super) fn add_properties(properties: &mut Vec<Property>) {
    let is_description = |key: &str| DESCRIPTIONS.iter().any(|known| known.eq_ignore_ascii_case(key));
    let own = properties.len();
    for at in 0..own {
        if !is_description(&properties[at].key) {
            continue;
        }
        let mut rest = String::new();
        for piece in pieces(&properties[at].text) {
            let pair = piece
                .split_once([':', '='])
                .map(|(key, text)| [key, text].map(|part| part.trim_matches([':', ' ', '\r', '\t'])));
            match pair {
                Some([key, text]) if (1..=LONGEST_KEY).contains(&key.len()) && is_quantity(text) => {
                    if properties[..own].iter().all(|property| !property.key.eq_ignore_ascii_case(key)) {
                        properties.push(Property::new(key, text));
                    }
                }
                _ => rest.extend([piece.trim(), " "]),
            }
        }
        properties[at].text = rest.trim().to_owned();
    }
}
