//! A whole place in one cell: two angles, or a reference on the British National Grid.

use super::angle::{self, Angle};

/// Reads `47.5, 8.1`, `(47,5; 8,1)`, `47.5 8.1` and `47°30'N 8°06'E`, in the order of the text.
pub(super) fn two_angles(text: &str) -> Option<[Angle; 2]> {
    if text.len() > 80 || text.bytes().filter(u8::is_ascii_digit).count() < 4 {
        return None;
    }
    let text = text.trim_start_matches("geo:").trim_matches(['(', ')', '[', ']', ' ']);
    // Two whole numbers may be anything, such as a number with a decimal comma.
    let angle = |part: &str| {
        angle::parse(part).filter(|angle| angle.hemisphere.is_some() || part.contains(['.', ',', '°']))
    };
    [";", "/", ", ", ",", " "].into_iter().find_map(|separator| {
        let splits =
            text.match_indices(separator).map(|(at, _)| [&text[..at], &text[at + separator.len()..]]);
        let mut pairs = splits.filter_map(|[first, second]| Some([angle(first)?, angle(second)?]));
        pairs.find(|[first, second]| first.hemisphere.is_some() == second.hemisphere.is_some())
    })
}

/// The easting and northing of `NY 24345 13374`, at the south-western corner of its square.
pub(super) fn national_grid(text: &str) -> Option<[f64; 2]> {
    let [first @ (b'H' | b'N' | b'O' | b'S' | b'T'), second @ b'A'..=b'Z', rest @ ..] = text.as_bytes()
    else {
        return None;
    };
    let digits: Vec<u8> = rest.iter().copied().filter(|&byte| byte != b' ').collect();
    if *second == b'I' || ![6, 8, 10].contains(&digits.len()) || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    // Each letter is one of five by five squares, in rows from the north-west, and there is no I.
    let [large, small] = [*first, *second].map(|letter| i32::from(letter - b'A' - u8::from(letter > b'I')));
    let squares = [(large % 5 - 2) * 5 + small % 5, (3 - large / 5) * 5 + 4 - small / 5];
    let halves: [&[u8]; 2] = digits.split_at(digits.len() / 2).into();
    Some([0, 1].map(|axis| {
        let within = halves[axis].iter().fold(0, |sum, digit| 10 * sum + i32::from(digit - b'0'));
        f64::from(squares[axis] * 100_000 + within * 10_i32.pow(5 - halves[axis].len() as u32))
    }))
}
