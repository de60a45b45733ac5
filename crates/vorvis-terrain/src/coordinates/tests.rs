//! Values come back exactly, however they went in.

use super::*;

fn axis(texts: &[&str]) -> Coordinates {
    let mut axis = Coordinates::default();
    texts.iter().for_each(|text| axis.push(&text.parse().unwrap()));
    axis
}

#[test]
fn values_come_back_exactly_and_short_ones_take_no_list() {
    let cases: [(&[&str], bool); 7] = [
        (&["1/3", "0", "-7", "0.25", "-1234.567"], true),
        (&["0", "-7", "0.25", "-1234.567", "1/3"], true),
        (&["281474976710656", "-281474976710655"], true),
        (&["281474976710656", "0.5"], false),
        (&["1", "16731.860160163287", "2"], false),
        (&["1/1000003", "1/1000033", "1/1000037", "1/1000039"], false),
        (&["5", "1e400", "1e-400"], false),
    ];
    for (texts, on_grid) in cases {
        for split in 0..=texts.len() {
            let [mut joined, mut extended] = [0; 2].map(|_| axis(&texts[..split]));
            joined.append(&axis(&texts[split..]));
            let short = |text: &&str| {
                Decimal::parse(text.as_bytes()).filter(|read| read.1.is_empty()).map(|read| read.0)
            };
            match texts[split..].iter().map(short).collect::<Option<Vec<_>>>() {
                Some(decimals) => extended.extend(&decimals),
                None => extended = joined.clone(),
            }
            for axis in [joined, extended] {
                assert_eq!(axis.grid_index(0).is_some(), on_grid, "{texts:?}");
                assert!(texts.iter().enumerate().all(|(i, text)| axis.number(i) == text.parse().unwrap()));
            }
        }
    }
}
