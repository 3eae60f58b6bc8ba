//! A made-up table of genes and a score on it, from a fixed seed. No person or gene in it is real.
//!
//! Saved scenarios may name these files, so their bytes must never change.

use itertools::Itertools;
use rand::rngs::ChaCha8Rng;
use rand::{Rng, SeedableRng};

const GENES: usize = 2000;
const PEOPLE: usize = 1000;
/// The score uses one gene from each stretch of this many.
const STRETCH: usize = 50;

fn name(gene: usize) -> String {
    format!("gene{}", gene + 1)
}

/// A CSV file with a row for each person, and the number of copies of each gene's variant: 0, 1 or 2.
pub fn table() -> Vec<u8> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    // Each variant's frequency, in 65,536ths, is from a tenth to a half.
    let frequencies: Vec<u32> = (0..GENES).map(|_| 6554 + rng.next_u32() % 26_214).collect();
    let mut text = ((0..GENES).map(name).join(",") + "\n").into_bytes();
    for _ in 0..PEOPLE {
        for &frequency in &frequencies {
            let draws = rng.next_u32();
            let copies = u8::from(draws & 0xffff < frequency) + u8::from(draws >> 16 < frequency);
            text.extend([b'0' + copies, b',']);
        }
        text.pop();
        text.push(b'\n');
    }
    text
}

/// A file of weights with one output.
pub fn score() -> Vec<u8> {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let mut text = String::from("gene,score\n");
    for start in (0..GENES).step_by(STRETCH) {
        let gene = start + rng.next_u32() as usize % STRETCH;
        let sign = ["", "-"][rng.next_u32() as usize % 2];
        text += &format!("{},{sign}0.{:04}\n", name(gene), 1 + rng.next_u32() % 2999);
    }
    text.into_bytes()
}

#[cfg(test)]
mod tests {
    use ring::digest::{SHA256, digest};

    #[test]
    fn the_files_never_change() {
        let hash = digest(&SHA256, &[super::table(), super::score()].concat());
        assert_eq!(
            data_encoding::HEXLOWER.encode(&hash.as_ref()[..8]),
            "9610fa53dea4e0db"
        );
    }
}
