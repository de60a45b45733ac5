//! Named values, so that an item is described once and written in any format.

use std::borrow::Cow;

use vorvis::{Number, Position};
use vorvis_common::internal::{csv_cell, json_string, printable};

use crate::writer::{Text, decimal};

/// A hundredth of a millimetre, so that a place rounds to the millimetre that it came from.
pub(crate) const DECIMALS_OF_DEGREES: u32 = 10;

pub(crate) type Field<'a> = (&'static str, Value<'a>);

#[derive(Clone)]
pub(crate) enum Value<'a> {
    Null,
    Flag(bool),
    Count(usize),
    /// Null unless it is finite.
    Float(f64),
    /// With so many decimals.
    Fixed(f64, u32),
    Number(Number),
    Position(Position<'a>),
    Text(Cow<'a, str>),
    List(Cow<'a, [usize]>),
}

/// A name as a JSON string, if a cell or an element cannot give it back as it is.
pub(crate) fn exact_name(name: &str) -> Option<String> {
    (printable(name).trim() != name || name.starts_with('\'')).then(|| json_string(name))
}

/// A field with a number's fraction, if its decimals do not give it back.
pub(crate) fn exact_field(key: &'static str, number: &Number) -> Option<Field<'static>> {
    (decimal(number).parse().ok().as_ref() != Some(number))
        .then(|| (key, Value::Text(number.to_string().into())))
}

impl Text {
    /// With so many decimals, of which there is at least one.
    pub(crate) fn fixed(&mut self, value: f64, decimals: u32) -> &mut Self {
        let unit = 10u64.pow(decimals);
        let scaled = (value.abs() * unit as f64).round();
        if scaled >= 1e15 {
            return self.push(&format!("{value:.*}", decimals as usize));
        }
        let (whole, fraction) = (scaled as u64 / unit, scaled as u64 % unit);
        self.push(if value < 0.0 && scaled > 0.0 { "-" } else { "" }).integer(whole).push(".");
        // The added unit keeps the leading zeros.
        self.push(&itoa::Buffer::new().format(unit + fraction)[1..])
    }

    /// As text with no quotes or brackets, in which null is nothing.
    #[inline]
    fn bare(&mut self, value: &Value<'_>, escape: impl FnOnce(&str) -> String) -> &mut Self {
        match value {
            Value::Float(float) if float.is_finite() => self.push(zmij::Buffer::new().format_finite(*float)),
            Value::Null | Value::Float(_) => self,
            Value::Flag(flag) => self.push(if *flag { "true" } else { "false" }),
            Value::Count(count) => self.integer(*count),
            Value::Fixed(float, decimals) => self.fixed(*float, *decimals),
            Value::Number(number) => self.decimal(number),
            Value::Position(position) => self.position(*position),
            Value::Text(text) => self.push(&escape(text)),
            Value::List(list) => self.integers(list, " "),
        }
    }

    #[inline]
    pub(crate) fn cell(&mut self, value: &Value<'_>) -> &mut Self {
        self.bare(value, csv_cell)
    }

    pub(crate) fn xml(&mut self, value: &Value<'_>) -> &mut Self {
        self.bare(value, |text| quick_xml::escape::escape(printable(text)).into_owned())
    }

    #[inline]
    fn json(&mut self, value: &Value<'_>) -> &mut Self {
        match value {
            Value::Null => self.push("null"),
            Value::Float(float) if !float.is_finite() => self.push("null"),
            Value::Number(_) | Value::Position(_) => self.bare(value, json_string).pointed(),
            Value::List(list) => self.push("[").integers(list, ", ").push("]"),
            _ => self.bare(value, json_string),
        }
    }

    /// The members of a JSON object, with commas between them.
    #[inline]
    pub(crate) fn members(&mut self, fields: &[Field<'_>]) -> &mut Self {
        for (at, (key, value)) in fields.iter().enumerate() {
            self.push(if at == 0 { "\"" } else { ", \"" }).push(key).push("\": ").json(value);
        }
        self
    }

    #[inline]
    pub(crate) fn object(&mut self, fields: &[Field<'_>]) -> &mut Self {
        self.push("{").members(fields).push("}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fixed_decimals_agree_with_the_standard_library_but_for_a_negative_zero() {
        for value in [0.0, 7.0, -0.0042, 36.410_242_004, -84.999_999_999_9, 4_512_345.678_4, 3e17] {
            for decimals in [3, 8] {
                let expected = format!("{value:.*}", decimals as usize);
                assert_eq!(Text::default().fixed(value, decimals).finish(), expected);
            }
        }
        assert_eq!(Text::default().fixed(-1e-9, 3).finish(), "0.000");
    }
}
