//! What all dialects share.

/// The cause, if a definition cannot be used.
pub(crate) type Parsed<T> = Result<T, String>;

/// A name in lower case, with only its letters and digits, as each dialect spells names in its own way.
pub(crate) fn plain(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect()
}
