//! Single values, from Python and back. Each reader takes the argument's name, for its error.

use std::fmt::Display;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyString};
use vorvis::Number;
use vorvis_exact::Rational;

use crate::errors::invalid;

pub(crate) type Any<'py> = Bound<'py, PyAny>;

/// The exact value of a float, an int, a NumPy scalar, a `Fraction`, a `Decimal` or text.
pub(crate) fn number(value: &Any<'_>, name: &dyn Display) -> PyResult<Number> {
    if let Ok(float) = value.cast::<PyFloat>() {
        return Number::try_from(float.value()).map_err(|error| invalid(name, error));
    }
    if let Ok(whole) = value.extract::<i64>() {
        return Ok(whole.into());
    }
    // NumPy's other floats print rounded. All else prints exactly.
    let text = if value.hasattr("dtype")? && value.hasattr("as_integer_ratio")? {
        let ratio = value.call_method0("as_integer_ratio").and_then(|ratio| ratio.extract());
        ratio.map(|(above, below): (Any<'_>, Any<'_>)| format!("{above}/{below}"))
    } else {
        value.str().map(|text| text.to_string_lossy().into_owned())
    };
    text.map_err(|error| invalid(name, error.value(value.py())))?
        .trim()
        .parse()
        .map_err(|error| invalid(name, error))
}

/// A number, or nothing for `None` and NaN.
pub(crate) fn number_or_gap(value: &Any<'_>, name: &dyn Display) -> PyResult<Option<Number>> {
    let is_gap = || value.is_none() || value.extract().is_ok_and(f64::is_nan);
    number(value, name).map(Some).or_else(|error| if is_gap() { Ok(None) } else { Err(error) })
}

pub(crate) fn float(value: &Any<'_>, name: &dyn Display) -> PyResult<f64> {
    Some(number(value, name)?.to_f64())
        .filter(|float| float.is_finite())
        .ok_or_else(|| invalid(name, "it is too large"))
}

pub(crate) fn not_negative(value: &Any<'_>, name: &dyn Display) -> PyResult<Number> {
    match number(value, name)? {
        number if number.is_negative() => Err(invalid(name, "it must not be negative")),
        number => Ok(number),
    }
}

pub(crate) fn positive(value: &Any<'_>, name: &dyn Display) -> PyResult<Number> {
    match number(value, name)? {
        number if number > Number::ZERO => Ok(number),
        _ => Err(invalid(name, "it must be greater than zero")),
    }
}

pub(crate) fn beam(value: &Any<'_>, name: &dyn Display) -> PyResult<Number> {
    match number(value, name)? {
        degrees if degrees > Number::ZERO && degrees <= 360.into() => Ok(degrees),
        _ => Err(invalid(name, "it must be above 0 and at most 360")),
    }
}

pub(crate) fn whole(value: &Any<'_>, name: &dyn Display) -> PyResult<usize> {
    // A list of flags is no list of the numbers 0 and 1.
    let number = value.extract().ok().filter(|_| !value.is_instance_of::<PyBool>());
    number.ok_or_else(|| invalid(name, "it must be a whole number, from 0 to 2**64 - 1"))
}

pub(crate) fn counting(value: &Any<'_>, name: &dyn Display) -> PyResult<usize> {
    let count = value.extract().ok().filter(|&count| count > 0);
    count.ok_or_else(|| invalid(name, "it must be a whole number, from 1 to 2**64 - 1"))
}

/// A time too long for a clock to count is no limit at all.
pub(crate) fn seconds(value: &Any<'_>, name: &dyn Display) -> PyResult<Duration> {
    let is_endless = value.extract().is_ok_and(|seconds: f64| seconds == f64::INFINITY);
    let seconds = if is_endless { f64::INFINITY } else { not_negative(value, name)?.to_f64() };
    Ok(Duration::from_secs_f64(seconds.min(1e9)))
}

pub(crate) fn flag(value: &Any<'_>, name: &dyn Display) -> PyResult<bool> {
    let flag =
        value.extract().ok().or_else(|| value.extract().ok().filter(|&bit: &u8| bit < 2).map(|bit| bit == 1));
    flag.ok_or_else(|| invalid(name, "it must be True or False"))
}

pub(crate) fn text(value: &Any<'_>, name: &dyn Display) -> PyResult<String> {
    value.extract().map_err(|_| invalid(name, "it must be text"))
}

/// A reader of one out of a fixed list of words.
pub(crate) fn choice<T, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl FnOnce(&Any<'_>, &dyn Display) -> PyResult<T> {
    |value, name| {
        let (word, words) = (value.extract::<String>().ok(), choices.each_ref().map(|choice| choice.0));
        let found = choices.into_iter().find(|choice| Some(choice.0) == word.as_deref());
        found
            .map(|choice| choice.1)
            .ok_or_else(|| invalid(name, format!("it must be one of '{}'", words.join("', '"))))
    }
}

/// A reader of a sequence, from a reader of its items.
pub(crate) fn each<T>(
    read: impl Fn(&Any<'_>, &dyn Display) -> PyResult<T>,
) -> impl Fn(&Any<'_>, &dyn Display) -> PyResult<Vec<T>> {
    move |values, name| {
        // These would give their letters, keys or headers.
        let is_text = values.is_instance_of::<PyString>() || values.is_instance_of::<PyBytes>();
        if is_text || values.is_instance_of::<PyDict>() || values.hasattr("columns")? {
            return Err(invalid(name, format!("it must be a sequence, not a {}", values.get_type().name()?)));
        }
        let items = values.try_iter().map_err(|_| invalid(name, "it must be a sequence"))?;
        items.enumerate().map(|(at, item)| read(&item?, &format_args!("{name}[{at}]"))).collect()
    }
}

/// A fraction in hexadecimal, as Python limits the length of decimal numbers.
pub(crate) fn fraction(number: &Number) -> String {
    number.to_rational().to_string_radix(16)
}

/// The inverse of [`fraction`].
pub(crate) fn of_fraction(text: &str) -> PyResult<Number> {
    Rational::from_str_radix(text, 16).map(Number::from).map_err(|error| invalid("fraction", error))
}

/// The memory of an array, for `numpy.frombuffer`.
pub(crate) fn packed<'py, T: Copy, const N: usize>(
    py: Python<'py>,
    items: &[T],
    bytes_of: impl Fn(T) -> [u8; N],
) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, N * items.len(), |bytes| {
        bytes.as_chunks_mut().0.iter_mut().zip(items).for_each(|(slot, &item)| *slot = bytes_of(item));
        Ok(())
    })
}
