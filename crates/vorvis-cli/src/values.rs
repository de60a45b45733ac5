//! Reads the values of flags.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use vorvis::Number;
use vorvis::errors::NumberError;
use vorvis_io::{Column, Format};

/// The format that a file's name suggests, and its word.
pub(crate) fn format_of(path: &Path) -> Option<(&'static str, Format)> {
    let ending = path.extension()?.to_ascii_lowercase();
    let word = if ending == "tif" || ending == "tiff" { "geotiff".into() } else { ending };
    Format::WORDS.into_iter().skip(1).find(|known| known.0 == word)
}

/// The format of a saved list of towers, which a raster cannot hold.
pub(crate) fn saved_format(path: &Path) -> Format {
    format_of(path).map(|named| named.1).filter(|format| !format.is_raster()).unwrap_or(Format::Csv)
}

/// A parser for a fixed list of words.
pub(crate) fn choice<T: Clone + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.each_ref().map(|choice| choice.0)).map(move |word| {
        choices.iter().find(|choice| choice.0 == word).expect("one of the possible values").1.clone()
    })
}

pub(crate) fn number(text: &str) -> Result<Number, String> {
    text.trim().parse().map_err(|error| match error {
        NumberError::Malformed => {
            format!("{error}; write it plainly, such as 3000, with no unit or separator")
        }
        _ => error.to_string(),
    })
}

/// One of a list with commas between, where `1,000` would be two.
pub(crate) fn listed_number(text: &str) -> Result<Number, String> {
    if text.len() == 3 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("commas separate positions, so write thousands without them".into());
    }
    number(text)
}

/// The number, if it keeps the rule.
fn checked(number: Number, keeps: impl Fn(&Number) -> bool, rule: &str) -> Result<Number, String> {
    if keeps(&number) { Ok(number) } else { Err(format!("it must {rule}")) }
}

pub(crate) fn not_negative(text: &str) -> Result<Number, String> {
    checked(number(text)?, |number| !number.is_negative(), "not be negative")
}

pub(crate) fn positive(text: &str) -> Result<Number, String> {
    checked(number(text)?, |number| *number > Number::ZERO, "be greater than zero")
}

pub(crate) fn beam(text: &str) -> Result<Number, String> {
    checked(positive(text)?, |beam| *beam <= 360.into(), "be at most 360")
}

pub(crate) fn counting(text: &str) -> Result<usize, String> {
    text.parse().ok().filter(|&count| count > 0).ok_or("it must be a whole number, 1 or more".into())
}

pub(crate) fn percentage(text: &str) -> Result<Number, String> {
    let share = not_negative(text.trim_end().trim_end_matches('%'))?;
    checked(share, |share| *share <= 100.into(), "be a percentage from 0 to 100")
}

/// A time too long for a clock to count is no limit at all.
pub(crate) fn seconds(text: &str) -> Result<Duration, String> {
    Ok(Duration::from_secs_f64(not_negative(text)?.to_f64().min(1e9)))
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TrackChoice {
    Numbered(usize),
    All,
}

pub(crate) fn track(text: &str) -> Result<TrackChoice, String> {
    if text == "all" {
        Ok(TrackChoice::All)
    } else {
        counting(text).map(TrackChoice::Numbered).map_err(|why| why + ", or all")
    }
}

pub(crate) fn pair(text: &str) -> Result<[f64; 2], String> {
    let coordinate =
        |text: &str| number(text).ok().map(|number| number.to_f64()).filter(|value| value.is_finite());
    let pair =
        text.split_once(',').and_then(|(first, second)| Some([coordinate(first)?, coordinate(second)?]));
    pair.ok_or("it must be two numbers with a comma between, such as 36.2,-84.25".into())
}

pub(crate) fn column(text: &str) -> Result<Column, String> {
    match text.parse() {
        Ok(0) => Err("columns are numbered from 1".into()),
        Ok(number) => Ok(Column::Numbered(number)),
        Err(_) => Ok(Column::Named(text.to_owned())),
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PlaceColumns(pub(crate) Vec<Column>);

pub(crate) fn place_columns(text: &str) -> Result<PlaceColumns, String> {
    match text.split(',').map(|name| column(name.trim())).collect::<Result<Vec<_>, _>>()? {
        columns if columns.len() <= 2 => Ok(PlaceColumns(columns)),
        _ => Err("it must be one column, or two with a comma between".into()),
    }
}

/// A value that marks gaps, if there is one. Words such as NaN mark gaps anyway.
#[derive(Clone, Debug)]
pub(crate) struct Nodata(pub(crate) Option<Number>);

pub(crate) fn nodata(text: &str) -> Result<Nodata, String> {
    let is_word =
        ["none", "nan", "nodata", "na", "null", "*"].iter().any(|word| word.eq_ignore_ascii_case(text));
    (!is_word).then(|| number(text)).transpose().map(Nodata)
}

#[derive(Clone, Debug)]
pub(crate) struct PlotFile {
    pub(crate) path: PathBuf,
    pub(crate) is_html: bool,
}

pub(crate) fn plot_file(path: PathBuf) -> Result<PlotFile, String> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("svg") => Ok(PlotFile { path, is_html: false }),
        Some("html" | "htm") => Ok(PlotFile { path, is_html: true }),
        _ => Err("its name must end in .svg or .html".into()),
    }
}
