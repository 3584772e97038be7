//! Full factorial designs, and two-level fractional ones.

use crate::error::{Result, refuse};

/// The usual generators of two-level fractions: factors, and the products that set the last few.
/// Seven factors with ABCD and ABDE are the thesis's Table 4.6.
const GENERATORS: [(usize, &[&str]); 13] = [
    (5, &["AB", "AC"]),
    (6, &["ABC", "BCD"]),
    (6, &["AB", "AC", "BC"]),
    (7, &["ABCD", "ABDE"]),
    (7, &["ABC", "BCD", "ACD"]),
    (7, &["AB", "AC", "BC", "ABC"]),
    (8, &["ABCD", "ABEF"]),
    (8, &["ABC", "ABD", "BCDE"]),
    (8, &["BCD", "ACD", "ABC", "ABD"]),
    (9, &["ACDFG", "BCEFG"]),
    (9, &["ABCD", "ACEF", "CDEF"]),
    (9, &["BCDE", "ACDE", "ABDE", "ABCE"]),
    (9, &["ABC", "BCD", "ACD", "ABD", "ABCD"]),
];

/// The level of each factor in each run, for factors with so many levels. A fraction p above 0
/// gives the design 2^(k−p) over the k factors that vary.
pub(super) fn combinations(sizes: &[usize], fraction: usize) -> Result<Vec<Vec<usize>>> {
    if fraction > 0 && sizes.iter().any(|&size| size > 2) {
        refuse!("a fractional design needs exactly two levels of each factor");
    }
    let varied: Vec<usize> = (0..sizes.len())
        .filter(|&factor| sizes[factor] > 1)
        .collect();
    let generators = generators(varied.len(), fraction)?;
    debug_assert_eq!(generators.len(), fraction);
    let (basic, generated) = varied.split_at(varied.len() - fraction);
    let combination = |mut run: usize| {
        let mut levels = vec![0; sizes.len()];
        for &factor in basic {
            levels[factor] = run % sizes[factor];
            run /= sizes[factor];
        }
        // With low as −1 and high as +1, a product is high if it has an even number of lows.
        for (&factor, word) in generated.iter().zip(&generators) {
            let lows = word.iter().filter(|&&letter| levels[basic[letter]] == 0);
            levels[factor] = 1 - lows.count() % 2;
        }
        levels
    };
    let runs = basic.iter().map(|&factor| sizes[factor]).product();
    Ok((0..runs).map(combination).collect())
}

/// For each generated factor, the basic factors whose product it is.
fn generators(factors: usize, fraction: usize) -> Result<Vec<Vec<usize>>> {
    if fraction == 0 {
        return Ok(Vec::new());
    }
    if fraction == 1 && factors > 2 {
        return Ok(vec![(0..factors - 1).collect()]);
    }
    let Some((_, words)) = GENERATORS
        .iter()
        .find(|(count, words)| *count == factors && words.len() == fraction)
    else {
        refuse!("there is no design 2^({factors}-{fraction}) here; use a smaller fraction");
    };
    let letters = |word: &&str| {
        word.bytes()
            .map(|letter| usize::from(letter - b'A'))
            .collect()
    };
    Ok(words.iter().map(letters).collect())
}
