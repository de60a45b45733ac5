//! From values to pixels, and round numbers to mark an axis with.

/// A linear map from `low..high` to `start..end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) start: f64,
    pub(crate) end: f64,
}

impl Scale {
    pub(crate) fn new([low, high]: [f64; 2], [start, end]: [f64; 2]) -> Self {
        Self { low, high, start, end }
    }

    pub(crate) fn at(self, value: f64) -> f64 {
        self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)
    }

    /// At most `count` steps of 1, 2 or 5 times a power of ten, with their labels.
    pub(crate) fn ticks(self, count: f64) -> Vec<(f64, String)> {
        let rough = (self.high - self.low) / count;
        let power = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .iter()
            .map(|digit| digit * power)
            .find(|&step| step >= rough)
            .unwrap_or(10.0 * power);
        let (exponent, largest) = ((step.log10() + 0.01).floor(), self.low.abs().max(self.high.abs()));
        let label = |value: f64| match value {
            0.0 => "0".to_owned(),
            _ if (1e-4..1e8).contains(&largest) => format!("{value:.*}", -exponent as usize),
            _ => format!("{value:.*e}", (value.abs().log10().floor() - exponent) as usize),
        };
        let multiples = (self.low / step).ceil() as i64..=(self.high / step).floor() as i64;
        multiples.map(|multiple| multiple as f64 * step).map(|value| (value, label(value))).collect()
    }
}

/// The least and the greatest.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widened = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], widened)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_distinct_at_any_magnitude() {
        let labels = |low, high| {
            Scale::new([low, high], [0.0, 1.0]).ticks(4.0).into_iter().map(|tick| tick.1).collect::<Vec<_>>()
        };
        assert_eq!(labels(-1.0, 7.0), ["0", "2", "4", "6"]);
        assert_eq!(labels(1000.05, 1000.38), ["1000.1", "1000.2", "1000.3"]);
        assert_eq!(labels(0.0, 1.7e12), ["0", "5e11", "1.0e12", "1.5e12"]);
    }
}
