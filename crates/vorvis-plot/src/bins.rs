//! Sums up stretches that are finer than a picture can show.

use crate::scale::Scale;
use crate::shading::Stretch;

/// One of some equal stretches of x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bin {
    /// The colour that covers most of it.
    pub(crate) colour: usize,
    /// The share of it that any stretch covers.
    pub(crate) covered: f64,
    /// The average size of the label, with hidden ground counting as 0.
    pub(crate) mean_count: f64,
}

/// Every stretch counts by its length. Sampling at points could keep hitting evenly spaced masts.
pub(crate) fn bins(stretches: &[Stretch], range: [f64; 2], count: usize) -> Vec<Bin> {
    let scale = Scale::new(range, [0.0, count as f64]);
    let colours = stretches.iter().map(|stretch| stretch.colour + 1).max().unwrap_or(1);
    let mut sums = vec![(vec![0.0; colours], 0.0); count];
    for stretch in stretches {
        let [start, end] = [stretch.start, stretch.end].map(|x| scale.at(x).clamp(0.0, scale.end));
        for (bin, (shares, mean_count)) in
            sums.iter_mut().enumerate().take(end.ceil() as usize).skip(start as usize)
        {
            let share = end.min(bin as f64 + 1.0) - start.max(bin as f64);
            shares[stretch.colour] += share;
            *mean_count += share * stretch.count as f64;
        }
    }
    let bin = |(shares, mean_count): (Vec<f64>, f64)| {
        let colour = (0..colours).max_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap_or(0);
        Bin { colour, covered: shares.iter().sum(), mean_count }
    };
    sums.into_iter().map(bin).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stretch_at_the_middle_of_each_bin_covers_only_its_own_length() {
        let stretches = [(3.0, 5.0, 0), (11.0, 13.0, 0), (13.0, 20.0, 1)]
            .map(|(start, end, colour)| Stretch { start, end, count: 2, colour });
        let found: Vec<_> = bins(&stretches, [0.0, 32.0], 4)
            .iter()
            .map(|bin| (bin.colour, bin.covered, bin.mean_count))
            .collect();
        assert_eq!(found[..3], [(0, 0.25, 0.5), (1, 0.625, 1.25), (1, 0.5, 1.0)]);
        assert_eq!(found[3].1, 0.0);
    }
}
