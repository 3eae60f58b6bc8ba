//! The server's hot loop for a few rows: a linear combination of many long rows.
//!
//! The work is cut into tiles whose running sums stay in the cache. Each pass over a
//! tile reads several rows, and a position is reduced mod q only once, at the end.

use super::field::{Field, Symbol};
use super::wide_pass::{HALF, LOW_HALF, ROUGH_UNIT, WIDE_ROWS_PER_PASS, add_wide_pass};

/// The largest q for the narrow kernel: a sum of four products of its symbols fits in 64 bits.
pub const NARROW_MODULUS: u64 = 1 << 31;

const TILE: usize = 2048;
const ROWS_PER_PASS: usize = 8;
const WIDE_TILE: usize = 8192;

/// A row, and the coefficient that multiplies it.
pub type Weighted<'a, T> = (Symbol, &'a [T]);

/// The rows of one pass, cut to a tile. A short pass is filled with rows of weight zero.
#[inline(always)]
fn pass<'a, T, const ROWS: usize>(
    rows: &[Weighted<'a, T>],
    start: usize,
    length: usize,
) -> [Weighted<'a, T>; ROWS] {
    std::array::from_fn(|index| {
        let (weight, row) = rows.get(index).copied().unwrap_or((0, rows[0].1));
        (weight, &row[start..start + length])
    })
}

/// `out = Σ weight·row`, for q ≤ [`NARROW_MODULUS`].
pub fn combine_narrow(field: Field, rows: &[Weighted<u32>], out: &mut [Symbol]) {
    let carry = field.reduce(1 << 32);
    let mut high = vec![0; TILE.min(out.len())];
    for (tile, wrapped) in out.chunks_mut(TILE).enumerate() {
        wrapped.fill(0);
        high.fill(0);
        for rows in rows.chunks(ROWS_PER_PASS) {
            add_narrow_pass(&pass(rows, tile * TILE, wrapped.len()), wrapped, &mut high);
        }
        for (sum, &high) in wrapped.iter_mut().zip(&high) {
            let low = sum.wrapping_sub(high << 32);
            // Where 2^32 is small mod q, as at 2^31 − 1, the upper half need not be reduced first.
            let high = if carry < 1 << 16 {
                high
            } else {
                field.reduce(high)
            };
            *sum = field.reduce(high * carry + low);
        }
    }
}

/// Adds eight weighted rows to sums that are kept twice: mod 2^64 in `wrapped`, and as upper halves
/// in `high`. Together those give the exact sum with no carry or branch, so the loop vectorises.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_narrow_pass(rows: &[Weighted<u32>; ROWS_PER_PASS], wrapped: &mut [u64], high: &mut [u64]) {
    let length = wrapped.len();
    let high = &mut high[..length];
    let weights = rows.map(|(weight, _)| weight as u32);
    let rows = rows.map(|(_, row)| &row[..length]);
    for position in 0..length {
        let product = |row: usize| u64::from(weights[row]) * u64::from(rows[row][position]);
        let first = product(0) + product(1) + product(2) + product(3);
        let second = product(4) + product(5) + product(6) + product(7);
        wrapped[position] = wrapped[position].wrapping_add(first).wrapping_add(second);
        high[position] += (first >> 32) + (second >> 32);
    }
}

/// `out = Σ weight·row`, for any q and up to 2^15 rows.
pub fn combine_wide(field: Field, rows: &[Weighted<u64>], out: &mut [Symbol]) {
    debug_assert!(rows.len() <= 1 << 15);
    let mut weights = vec![[[0; 4]; WIDE_ROWS_PER_PASS]; rows.len().div_ceil(WIDE_ROWS_PER_PASS)];
    for (halves, &(weight, _)) in weights.as_flattened_mut().iter_mut().zip(rows) {
        let raised = field.mul(weight, field.reduce(1 << HALF));
        *halves = [
            weight & LOW_HALF,
            raised & LOW_HALF,
            weight >> HALF,
            raised >> HALF,
        ]
        .map(|half| half as u32);
    }
    let mut rough = vec![0; WIDE_TILE.min(out.len())];
    for (tile, wrapped) in out.chunks_mut(WIDE_TILE).enumerate() {
        wrapped.fill(0);
        rough.fill(0);
        for (rows, weights) in rows.chunks(WIDE_ROWS_PER_PASS).zip(&weights) {
            let rows = pass::<_, WIDE_ROWS_PER_PASS>(rows, tile * WIDE_TILE, wrapped.len())
                .map(|(_, row)| row);
            add_wide_pass(&rows, weights, wrapped, &mut rough);
        }
        for (sum, &rough) in wrapped.iter_mut().zip(&rough) {
            let rest = sum.wrapping_sub(rough << ROUGH_UNIT);
            *sum = field.reduce_wide((u128::from(rough) << ROUGH_UNIT) + u128::from(rest));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::field::MAX_MODULUS;
    use super::*;

    #[test]
    fn the_most_messages_do_not_overflow_the_wide_sums() {
        let field = Field::new(MAX_MODULUS).unwrap();
        let row = [MAX_MODULUS - 1; 9];
        let mut out = [0; 9];
        combine_wide(field, &vec![(MAX_MODULUS - 1, &row[..]); 1 << 15], &mut out);
        assert_eq!(out, [1 << 15; 9]);
    }

    #[test]
    fn kernels_match_plain_arithmetic_on_the_largest_symbols() {
        let length = WIDE_TILE + 5;
        for (q, count) in itertools::iproduct!(
            [
                2,
                5,
                65_521,
                1_500_000_001,
                NARROW_MODULUS - 1,
                (1 << 61) - 31,
                MAX_MODULUS
            ],
            [0, 1, 7, 8, 9, 64, 200]
        ) {
            let field = Field::new(q).unwrap();
            let symbol = |row: usize, at: usize| q - 1 - (row * at) as u64 % q;
            let weight = |row: usize| q - 1 - (row as u64 / 70) % q;
            let expected: Vec<u64> = (0..length)
                .map(|at| {
                    (0..count)
                        .map(|row| weight(row) as u128 * symbol(row, at) as u128 % q as u128)
                        .sum()
                })
                .map(|sum: u128| (sum % q as u128) as u64)
                .collect();
            let wide: Vec<Vec<u64>> = (0..count)
                .map(|row| (0..length).map(|at| symbol(row, at)).collect())
                .collect();
            let mut out = vec![1; length];
            combine_wide(
                field,
                &(0..count)
                    .map(|row| (weight(row), &wide[row][..]))
                    .collect::<Vec<_>>(),
                &mut out,
            );
            assert_eq!(out, expected);
            if q <= NARROW_MODULUS {
                let narrow: Vec<Vec<u32>> = wide
                    .iter()
                    .map(|row| row.iter().map(|&x| x as u32).collect())
                    .collect();
                let rows: Vec<_> = (0..count)
                    .map(|row| (weight(row), &narrow[row][..]))
                    .collect();
                combine_narrow(field, &rows, &mut out);
                assert_eq!(out, expected);
            }
        }
    }
}
