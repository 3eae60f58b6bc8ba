//! One pass of the inner product over symbols of up to 61 bits, with AVX-512 or AVX2 if available.

/// Rows read in one wide pass. Each has four weights, so only a few fit in the registers.
pub const WIDE_ROWS_PER_PASS: usize = 4;
/// The bit at which a wide symbol is cut in two.
pub const HALF: u32 = 31;
pub const LOW_HALF: u64 = (1 << HALF) - 1;
/// The low bits that a rough sum drops: it counts in units of 2^44.
pub const ROUGH_UNIT: u32 = 44;

type Rows<'a> = [&'a [u64]; WIDE_ROWS_PER_PASS];
type Weights = [[u32; 4]; WIDE_ROWS_PER_PASS];

/// Adds the weighted sum of four rows to the running sums, position by position.
///
/// Vector units multiply only 32-bit numbers. So a symbol is cut into x0 + 2^31·x1, and its product
/// with a weight w is taken as w·x0 + w'·x1, where w' = 2^31·w mod q. `weights` has the lower
/// halves of w and w', then the upper ones.
///
/// Each sum is kept twice: mod 2^64 in `wrapped`, and rounded down in `rough`. What the rounding
/// drops stays below 2^64, so together they give the exact sum.
pub fn add_wide_pass(rows: &Rows, weights: &Weights, wrapped: &mut [u64], rough: &mut [u64]) {
    #[cfg(target_arch = "x86_64")]
    let done = avx512(rows, weights, wrapped, rough)
        .or_else(|| avx2(rows, weights, wrapped, rough))
        .unwrap_or(0);
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    plain(
        &rows.map(|row| &row[done..]),
        weights,
        &mut wrapped[done..],
        &mut rough[done..],
    );
}

fn plain(rows: &Rows, weights: &Weights, wrapped: &mut [u64], rough: &mut [u64]) {
    let length = wrapped.len();
    let rough = &mut rough[..length];
    let (rows, weights) = (rows.map(|row| &row[..length]), *weights);
    for position in 0..length {
        let product = |row: usize, half: usize| {
            let symbol = rows[row][position];
            u64::from(weights[row][half]) * (symbol & LOW_HALF)
                + u64::from(weights[row][half + 1]) * u64::from((symbol >> HALF) as u32)
        };
        // Two rows' products with the lower halves fit in 64 bits, and four with the upper halves.
        let (first, second) = (product(0, 0) + product(1, 0), product(2, 0) + product(3, 0));
        let upper = product(0, 2) + product(1, 2) + product(2, 2) + product(3, 2);
        let sum = first.wrapping_add(second).wrapping_add(upper << HALF);
        wrapped[position] = wrapped[position].wrapping_add(sum);
        rough[position] +=
            (first >> ROUGH_UNIT) + (second >> ROUGH_UNIT) + (upper >> (ROUGH_UNIT - HALF));
    }
}

/// Defines a SIMD version of [`plain`] that covers only whole vectors. It returns the number of
/// positions covered, or `None` if the processor lacks the feature. It uses intrinsics because the
/// compiler would otherwise multiply the 32-bit weights as if they had 64 bits.
macro_rules! vector_pass {
    ($name:ident, $feature:tt, $lanes:literal, $vector:ident: $splat:ident $and:ident $add:ident $mul:ident $left:ident $right:ident) => {
        #[cfg(target_arch = "x86_64")]
        #[expect(unsafe_code, reason = "the instructions are picked at run time")]
        fn $name(
            rows: &Rows,
            weights: &Weights,
            wrapped: &mut [u64],
            rough: &mut [u64],
        ) -> Option<usize> {
            use std::arch::x86_64::*;
            use std::mem::transmute;

            /// How many vectors ahead a row is prefetched. Hardware prefetch stops at each page.
            const AHEAD: usize = 192 / $lanes;

            #[target_feature(enable = $feature)]
            fn pass(
                rows: &Rows,
                weights: &Weights,
                wrapped: &mut [u64],
                rough: &mut [u64],
            ) -> usize {
                let wrapped = wrapped.as_chunks_mut::<$lanes>().0;
                let rough = &mut rough.as_chunks_mut::<$lanes>().0[..wrapped.len()];
                let rows = rows.map(|row| &row.as_chunks::<$lanes>().0[..wrapped.len()]);
                let weights =
                    std::hint::black_box(weights.map(|row| row.map(|it| $splat(it.into()))));
                // SAFETY: both types are plain bits of one size.
                let load =
                    |words: [u64; $lanes]| unsafe { transmute::<[u64; $lanes], $vector>(words) };
                // SAFETY: as above.
                let store =
                    |vector: $vector| unsafe { transmute::<$vector, [u64; $lanes]>(vector) };
                for at in 0..wrapped.len() {
                    for row in rows {
                        // SAFETY: a prefetch reads nothing, so any address will do.
                        #[allow(unused_unsafe, reason = "older Rust needs it")]
                        unsafe {
                            _mm_prefetch::<_MM_HINT_T0>(
                                row.as_ptr().wrapping_add(at + AHEAD).cast(),
                            )
                        };
                    }
                    let product = |row: usize, half: usize| {
                        let symbols = load(rows[row][at]);
                        let low = $mul(weights[row][half], $and(symbols, $splat(LOW_HALF as i64)));
                        $add(
                            low,
                            $mul(weights[row][half + 1], $right::<{ HALF as _ }>(symbols)),
                        )
                    };
                    let pair =
                        |row: usize, half: usize| $add(product(row, half), product(row + 1, half));
                    let (first, second, upper) =
                        (pair(0, 0), pair(2, 0), $add(pair(0, 2), pair(2, 2)));
                    let sum = $add($add(first, second), $left::<{ HALF as _ }>(upper));
                    wrapped[at] = store($add(load(wrapped[at]), sum));
                    let lower = $add(
                        $right::<{ ROUGH_UNIT as _ }>(first),
                        $right::<{ ROUGH_UNIT as _ }>(second),
                    );
                    let rounded = $add(lower, $right::<{ (ROUGH_UNIT - HALF) as _ }>(upper));
                    rough[at] = store($add(load(rough[at]), rounded));
                }
                wrapped.len() * $lanes
            }

            // SAFETY: the processor has the feature.
            is_x86_feature_detected!($feature)
                .then(|| unsafe { pass(rows, weights, wrapped, rough) })
        }
    };
}

vector_pass!(avx2, "avx2", 4, __m256i: _mm256_set1_epi64x _mm256_and_si256 _mm256_add_epi64 _mm256_mul_epu32 _mm256_slli_epi64 _mm256_srli_epi64);
vector_pass!(avx512, "avx512f", 8, __m512i: _mm512_set1_epi64 _mm512_and_si512 _mm512_add_epi64 _mm512_mul_epu32 _mm512_slli_epi64 _mm512_srli_epi64);

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn each_vector_path_that_the_processor_has_gives_the_plain_sums() {
        let symbol = |at: u64| (!0 >> 3) - (at % 3 * at).wrapping_mul(0x9e37_79b9_7f4a_7c15) / 8;
        let symbols = Vec::from_iter((0..4 * 72).map(symbol));
        let rows: Rows = std::array::from_fn(|row| &symbols[72 * row..][..72]);
        let weights = [
            [!0 >> 1, !0 >> 1, !0 >> 2, !0 >> 2],
            [1, 2, 3, 4],
            [0, 77, 1 << 29, 5],
            [!0 >> 1, 9, 0, !0 >> 2],
        ];
        let (mut wrapped, mut rough) = ([u64::MAX; 72], [7; 72]);
        plain(&rows, &weights, &mut wrapped, &mut rough);
        for path in [avx2, avx512] {
            let mut sums = ([u64::MAX; 72], [7; 72]);
            if let Some(done) = path(&rows, &weights, &mut sums.0, &mut sums.1) {
                assert_eq!((done, sums), (72, (wrapped, rough)));
            }
        }
    }
}
