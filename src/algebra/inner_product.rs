//! The server's hot loop: a linear combination of many long rows.
//!
//! The work is cut into tiles whose running sums stay in the first-level cache. Each pass over a
//! tile reads eight rows, and a position is reduced mod q only once, at the end.

use super::{Field, Symbol};

/// Four products of symbols below this fit in 64 bits.
pub const NARROW_MODULUS: u64 = 1 << 31;

const TILE: usize = 2048;
const ROWS_PER_PASS: usize = 8;

/// A row, and the coefficient that multiplies it.
pub type Weighted<'a, T> = (Symbol, &'a [T]);

/// The rows of one pass, cut to a tile. A short pass is filled with rows of weight zero.
#[inline(always)]
fn pass<'a, T>(
    rows: &[Weighted<'a, T>],
    start: usize,
    length: usize,
) -> [Weighted<'a, T>; ROWS_PER_PASS] {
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
            // Where 2^32 is small mod q, as at 2^31 − 1, the upper half needs no reduction of its own.
            let high = if carry < 1 << 16 {
                high
            } else {
                field.reduce(high)
            };
            *sum = field.reduce(high * carry + low);
        }
    }
}

/// Keeps each sum twice: mod 2^64 in `wrapped`, and its upper halves in `high`. Together they give
/// the exact sum with no carry or branch, so the loop vectorises.
#[multiversion::multiversion(targets("x86_64+avx2"))]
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

/// `out = Σ weight·row`, for any q.
pub fn combine_wide(field: Field, rows: &[Weighted<u64>], out: &mut [Symbol]) {
    // 64 products of 61-bit symbols, and one reduced sum, fit in 128 bits.
    const ROWS_PER_REDUCTION: usize = 64;
    let mut sums: Vec<u128> = vec![0; TILE.min(out.len())];
    for (tile, out) in out.chunks_mut(TILE).enumerate() {
        let sums = &mut sums[..out.len()];
        out.fill(0);
        for rows in rows.chunks(ROWS_PER_REDUCTION) {
            sums.iter_mut()
                .zip(out.iter())
                .for_each(|(sum, &reduced)| *sum = reduced.into());
            for rows in rows.chunks(ROWS_PER_PASS) {
                let rows = pass(rows, tile * TILE, sums.len());
                for (position, sum) in sums.iter_mut().enumerate() {
                    let products = rows
                        .iter()
                        .map(|(weight, row)| u128::from(*weight) * u128::from(row[position]));
                    *sum += products.sum::<u128>();
                }
            }
            out.iter_mut()
                .zip(sums.iter())
                .for_each(|(reduced, &sum)| *reduced = field.reduce_wide(sum));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::field::MAX_MODULUS;
    use super::*;

    #[test]
    fn kernels_match_plain_arithmetic_on_the_largest_symbols() {
        let length = TILE + 5;
        for (q, count) in itertools::iproduct!(
            [2, 5, 65_521, 1_500_000_001, NARROW_MODULUS - 1, MAX_MODULUS],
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
