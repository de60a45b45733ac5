//! Percentages and amounts as people read them.

use vorvis::Number;

use crate::writer::decimal;

/// A share from 0 to 1 as a percentage.
pub fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share.abs())
}

/// What is covered and what is hidden, as percentages that add up to 100.
#[derive(Clone, Copy, Debug)]
pub struct Shares {
    per_mille: u32,
}

impl Shares {
    /// `covered` is from 0 to 1. It is never shown as 100% while something is hidden.
    pub fn new(covered: f64, has_gaps: bool) -> Self {
        Self { per_mille: ((1e3 * covered).round() as u32).min(1000 - u32::from(has_gaps)) }
    }

    /// What is covered.
    pub fn covered(self) -> String {
        percent(f64::from(self.per_mille) / 1e3)
    }

    /// The rest.
    pub fn hidden(self) -> String {
        percent(f64::from(1000 - self.per_mille) / 1e3)
    }

    /// Rounds the parts of what is covered so that they add up to it, by the largest remainder.
    pub fn split(self, parts: &[f64]) -> Vec<String> {
        let mut rounded: Vec<f64> = parts.iter().map(|part| (1e3 * part).round()).collect();
        let missing = f64::from(self.per_mille) - rounded.iter().sum::<f64>();
        let remainder = |at: usize| missing.signum() * (1e3 * parts[at] - rounded[at]);
        let mut order: Vec<usize> =
            (0..parts.len()).filter(|&at| rounded[at] + missing.signum() >= 0.0).collect();
        order.sort_by(|&a, &b| remainder(b).total_cmp(&remainder(a)));
        order.into_iter().take(missing.abs() as usize).for_each(|at| rounded[at] += missing.signum());
        rounded.into_iter().map(|per_mille| percent(per_mille / 1e3)).collect()
    }
}

/// A cost or a count, with commas between its thousands.
pub fn grouped(number: &Number) -> String {
    let mut text = decimal(number);
    let digits = text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len());
    (1..digits).rev().skip(2).step_by(3).for_each(|at| text.insert(at, ','));
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_add_up_and_never_hide_a_gap() {
        let nearly = Shares::new(0.999_99, true);
        assert_eq!([nearly.covered(), nearly.hidden()], ["99.9%", "0.1%"]);
        assert_eq!(nearly.split(&[0.0, 0.999_99]), ["0.0%", "99.9%"]);
        assert_eq!(Shares::new(1.0, false).split(&[0.3333, 0.3334, 0.3333]), ["33.3%", "33.4%", "33.3%"]);
        assert_eq!(Shares::new(0.5, true).split(&[0.1666, 0.1667, 0.1667]), ["16.6%", "16.7%", "16.7%"]);
    }

    #[test]
    fn only_whole_digits_are_grouped() {
        let texts = ["999", "1000", "1234567.8915", "0.00125"].map(|text| grouped(&text.parse().unwrap()));
        assert_eq!(texts, ["999", "1,000", "1,234,567.8915", "0.00125"]);
    }
}
