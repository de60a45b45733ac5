//! Names and numbers, short enough for a picture.

use vorvis_report::internal::{Context, printable};

pub(crate) fn shortened(text: &str, characters: usize) -> String {
    // Names that differ mostly do so at one end.
    let letters: Vec<char> = text.chars().collect();
    if letters.len() <= characters {
        return text.to_owned();
    }
    let (head, tail) = (&letters[..characters / 2], &letters[letters.len() - (characters - 1) / 2..]);
    head.iter().chain(['…'].iter()).chain(tail).collect()
}

pub(crate) fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

fn without_folder(path: &str) -> &str {
    path.trim_end_matches(['/', '\\']).rsplit(['/', '\\']).next().unwrap_or_default()
}

/// The names of the ground's files.
pub(crate) fn file_name(context: &Context<'_>) -> String {
    shortened(&without_folders(&printable(&context.ground.name), context), 60)
}

/// A sentence about the ground, less the folders of its files, which mean nothing to another reader.
pub(crate) fn without_folders(sentence: &str, context: &Context<'_>) -> String {
    let name = printable(&context.ground.name);
    name.split(" over ").fold(sentence.into(), |sentence, path| sentence.replace(path, without_folder(path)))
}

/// To so many significant digits, or more before the point.
pub(crate) fn significant(value: f64, digits: u8) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size if (1e-3..1e9).contains(&size) => {
            format!("{value:.*}", (f64::from(digits - 1) - size.log10().floor()) as usize)
        }
        _ => format!("{value:.*e}", usize::from(digits - 1)),
    }
}

/// A length in the x unit, as people say it.
pub(crate) fn spoken(length: f64, context: &Context<'_>) -> String {
    match context.units.x() {
        vorvis_report::Unit::Metre if length >= 999.5 => format!("{} km", significant(length / 1e3, 3)),
        unit => format!("{} {unit}", significant(length, 3)),
    }
}
