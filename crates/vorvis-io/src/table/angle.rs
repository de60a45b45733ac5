//! Angles in degrees, minutes and seconds, and with the letter of their hemisphere.

/// The signs that may follow degrees, minutes and seconds.
const SIGNS: [&str; 3] = ["°º˚d", "'′’´m", "\"″”s"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Angle {
    /// Negative only by a minus sign.
    pub(super) degrees: f64,
    /// N, S, E or W.
    pub(super) hemisphere: Option<char>,
}

/// Whether the text is an angle, and hardly a name such as N1.
pub(super) fn is_angle(text: &str) -> bool {
    text.len() > 3 && text.contains(|c: char| c.is_ascii_digit()) && parse(text).is_some()
}

/// Reads `47°30'15.5"N`, `N 47 30.258`, `47:30:15,5`, `47-30-15N`, `47d30m15s`, `473015N` and `-47.5°`.
pub(super) fn parse(text: &str) -> Option<Angle> {
    let text = text
        .trim()
        .replace('−', "-")
        .replace("''", "\"")
        .replace("′′", "\"")
        .replace("’’", "\"")
        .replace("deg", "°");
    let letter = |c: char| "NSEW".contains(c.to_ascii_uppercase());
    // After 30m and a further number, a small s means seconds.
    let ends_in_seconds = text
        .strip_suffix('s')
        .and_then(|rest| rest.split_once('m'))
        .is_some_and(|(_, seconds)| seconds.trim_end().ends_with(|c: char| c.is_ascii_digit()));
    let (hemisphere, body) = match (text.strip_prefix(letter), text.strip_suffix(letter)) {
        (Some(body), _) => (text.chars().next(), body),
        (_, Some(body)) if !ends_in_seconds => (text.chars().next_back(), body),
        _ => (None, &*text),
    };
    let hemisphere = hemisphere.map(|letter| letter.to_ascii_uppercase());
    let body = body.trim();
    // Before a letter it is a separator, but at the very end it may be a ledger's minus sign.
    if hemisphere.is_none() && body.ends_with('-') {
        return None;
    }
    // A column of degrees cannot hold −0, so the minutes or the seconds then carry the sign.
    let is_signed_later = body
        .split_once(" -")
        .is_some_and(|(before, after)| before.chars().all(|c| "0., ".contains(c)) && !after.starts_with(' '));
    let sign = if body.starts_with('-') || is_signed_later { -1.0 } else { 1.0 };
    let mut parts = parts(body.strip_prefix(['-', '+']).unwrap_or(body))?;
    if let [packed] = parts[..]
        && hemisphere.is_some()
    {
        // Pilots write DDMMSS, and receivers DDMM.mmm.
        parts = match packed.find(['.', ',']).unwrap_or(packed.len()) {
            digits @ (4 | 5) => vec![&packed[..digits - 2], &packed[digits - 2..]],
            digits @ (6 | 7) => {
                vec![&packed[..digits - 4], &packed[digits - 4..digits - 2], &packed[digits - 2..]]
            }
            _ => parts,
        };
    }
    let mut degrees = 0.0;
    for (at, part) in parts.iter().enumerate() {
        let value: f64 = part.replace(',', ".").parse().ok()?;
        if at > 0 && value > 60.0 || at + 1 < parts.len() && value.fract() != 0.0 {
            return None;
        }
        degrees += value / [1.0, 60.0, 3600.0][at];
    }
    Some(Angle { degrees: sign * degrees, hemisphere })
}

/// One to three numbers, each followed by nothing, by a plain separator, or by the sign of its own rank.
fn parts(mut text: &str) -> Option<Vec<&str>> {
    let is_numeric = |character: char| character.is_ascii_digit() || ".,".contains(character);
    let mut parts = Vec::new();
    for signs in SIGNS {
        let (number, rest) = text.split_at(text.find(|c| !is_numeric(c)).unwrap_or(text.len()));
        parts.push((!number.is_empty()).then_some(number)?);
        let rest = rest.trim_start();
        text = rest.strip_prefix(|c| signs.contains(c) || ":-".contains(c)).unwrap_or(rest).trim_start();
        if text.is_empty() {
            return Some(parts);
        }
    }
    None
}
