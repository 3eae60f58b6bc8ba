//! The server's hot loop for many rows: a matrix of weights times the columns of a database.
//!
//! Vector units multiply and add floats faster than anything else, and a float holds whole numbers
//! of up to 53 bits exactly. So each symbol is cut into three signed digits of 21 bits. As in
//! Karatsuba's method, six products of such *parts* make up the product of two symbols. Each is
//! added up along a whole row, and only the finished sums are put together mod q.

use itertools::iproduct;

use super::field::{Field, Symbol};
use super::matrix::Matrix;

/// The most weights in a row. The sums of more could overflow 64 bits.
pub const MAX_WIDTH: usize = 1 << 20;
/// The columns that are multiplied side by side.
pub const LANES: usize = 32;
/// The columns that share one reading of the weights.
pub const TILE: usize = 8 * LANES;
/// The rows that are multiplied side by side.
const ROWS: usize = 3;
/// The weights of a row in one pass, so that the parts that they multiply stay in the first cache.
const DEPTH: usize = 96;
pub const PARTS: usize = 6;
const DIGIT_BITS: u64 = 21;
/// 1.5·2^52. A whole number below 2^51 in size that is added to it shows in its lowest bits.
const OFFSET: f64 = (3u64 << 51) as f64;

/// The running sums of one part's products, for each row and lane.
type Sums = [[i64; LANES]; ROWS];
/// One part of each symbol of a pass.
type Plane = [[f64; LANES]; DEPTH];

/// The planes of a pass, aligned so that no vector straddles two cache lines.
#[repr(align(64))]
struct Planes([Plane; PARTS]);

/// The three digits of a symbol's value between −q/2 and q/2, and the sum of each pair of them.
#[inline(always)]
fn parts(field: Field, symbol: Symbol) -> [f64; PARTS] {
    let mut rest = field.centred(symbol);
    let [low, middle, high] = std::array::from_fn(|_| {
        let digit = rest << (64 - DIGIT_BITS) >> (64 - DIGIT_BITS);
        rest = (rest - digit) >> DIGIT_BITS;
        f64::from(digit as i32)
    });
    [low, middle, high, low + middle, low + high, middle + high]
}

/// The factor of each product of [`parts`] in the product of two symbols.
fn factors(field: Field) -> [Symbol; PARTS] {
    let power = |exponent: u64| field.pow(field.reduce(1 << DIGIT_BITS), exponent);
    // A pair's product also holds those of its two digits, which must come off again.
    let digit = |own: u64, pairs: [u64; 2]| {
        field.sub(power(own), field.add(power(pairs[0]), power(pairs[1])))
    };
    let [low, middle, high] = [digit(0, [1, 2]), digit(2, [1, 3]), digit(4, [2, 3])];
    [low, middle, high, power(1), power(2), power(3)]
}

/// A matrix of weights, cut into parts once to multiply many columns.
pub struct Multiplier {
    field: Field,
    rows: usize,
    width: usize,
    /// For each part, its weights in bands of [`ROWS`] rows, one band after another.
    weights: [Vec<[f64; ROWS]>; PARTS],
}

impl Multiplier {
    /// Prepares `matrix`, which must have 1 to [`MAX_WIDTH`] columns.
    pub fn new(field: Field, matrix: &Matrix) -> Self {
        let (rows, width) = (matrix.height(), matrix.width());
        let mut weights: [Vec<[f64; ROWS]>; PARTS] =
            std::array::from_fn(|_| vec![[0.0; ROWS]; rows.div_ceil(ROWS) * width]);
        for (row, index) in iproduct!(0..rows, 0..width) {
            for (weights, part) in weights.iter_mut().zip(parts(field, matrix[row][index])) {
                weights[row / ROWS * width + index][row % ROWS] = part;
            }
        }
        Self {
            field,
            rows,
            width,
            weights,
        }
    }

    /// Multiplies up to [`TILE`] columns, and gives each result to `write(row, column, symbol)`.
    /// `read(index, symbols)` must fill in the entry `index` of each column.
    pub fn multiply(
        &self,
        columns: usize,
        read: impl Fn(usize, &mut [Symbol]),
        mut write: impl FnMut(usize, usize, Symbol),
    ) {
        let (field, bands) = (self.field, self.rows.div_ceil(ROWS));
        let mut sums = vec![[Sums::default(); PARTS]; bands * columns.div_ceil(LANES)];
        let mut symbols = vec![[0; TILE]; DEPTH.min(self.width)];
        let mut planes = Planes([[[0.0; LANES]; DEPTH]; PARTS]);
        for start in (0..self.width).step_by(DEPTH) {
            symbols.truncate(self.width - start);
            for (index, symbols) in (start..).zip(&mut symbols) {
                read(index, &mut symbols[..columns]);
            }
            for (group, sums) in sums.chunks_mut(bands).enumerate() {
                add_pass(self, (start, group), &symbols, &mut planes, sums);
            }
        }
        // Adding this multiple of q makes every sum positive.
        let (factors, lift) = (
            factors(field),
            (1u64 << 62).next_multiple_of(field.modulus()),
        );
        for (row, column) in iproduct!(0..self.rows, 0..columns) {
            let sums = sums[column / LANES * bands + row / ROWS].iter();
            let sums = sums.map(|sums| lift.wrapping_add_signed(sums[row % ROWS][column % LANES]));
            write(row, column, field.sum_products(sums.zip(factors)));
        }
    }
}

/// Adds to each band's sums its weights from `start` on, times one `group` of lanes of `symbols`. A
/// plane of zeros is skipped, so a table of short numbers is quick, whatever the weights are.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_pass(
    multiplier: &Multiplier,
    (start, group): (usize, usize),
    symbols: &[[Symbol; TILE]],
    Planes(planes): &mut Planes,
    sums: &mut [[Sums; PARTS]],
) {
    for (index, symbols) in symbols.iter().enumerate() {
        for (lane, &symbol) in symbols[group * LANES..][..LANES].iter().enumerate() {
            for (plane, part) in planes.iter_mut().zip(parts(multiplier.field, symbol)) {
                plane[index][lane] = part;
            }
        }
    }
    let mut products = [[0.0; LANES]; ROWS];
    for (part, plane) in planes.iter().enumerate() {
        let plane = &plane[..symbols.len()];
        let set_bits = |lanes: &[f64; LANES]| lanes.iter().fold(0, |bits, it| bits | it.to_bits());
        if plane.iter().all(|lanes| set_bits(lanes) == 0) {
            continue;
        }
        let bands = multiplier.weights[part].chunks(multiplier.width);
        for (band, sums) in bands.zip(&mut *sums) {
            multiply_band(&band[start..], plane, &mut products);
            let pairs = sums[part].as_flattened_mut().iter_mut();
            for (sum, product) in pairs.zip(products.as_flattened()) {
                *sum += product.to_bits() as i64 - OFFSET.to_bits() as i64;
            }
        }
    }
}

/// Sets `products` to [`OFFSET`] plus the product of a band of weights and a plane.
#[multiversion::multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
// Inlined, it would lose the stores from which the compiler learns to use vectors.
#[inline(never)]
fn multiply_band(
    band: &[[f64; ROWS]],
    plane: &[[f64; LANES]],
    products: &mut [[f64; LANES]; ROWS],
) {
    use multiversion::target::target_cfg_f;
    /// As many lanes as keep twelve registers busy.
    const WIDTH: usize = LANES / (1 + !target_cfg_f!(target_feature = "avx512f") as usize);
    let add = |sums: &mut [f64; WIDTH], weight: f64, values: &[f64]| {
        for lane in 0..WIDTH {
            sums[lane] = match target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64")) {
                true => weight.mul_add(values[lane], sums[lane]),
                false => weight * values[lane] + sums[lane],
            };
        }
    };
    for first in (0..LANES).step_by(WIDTH) {
        let [mut top, mut middle, mut bottom] = [[OFFSET; WIDTH]; ROWS];
        for (weights, lanes) in band.iter().zip(plane) {
            let values = &lanes[first..first + WIDTH];
            add(&mut top, weights[0], values);
            add(&mut middle, weights[1], values);
            add(&mut bottom, weights[2], values);
        }
        for (products, sums) in products.iter_mut().zip([top, middle, bottom]) {
            products[first..first + WIDTH].copy_from_slice(&sums);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::algebra::field::MAX_MODULUS;

    /// The symbols whose digits are the largest there can be, of either sign, and some others.
    fn extremes(q: u64) -> [u64; 7] {
        let largest = (1 << 20) + (1 << 41) - (1 << 21);
        [largest, q - largest % q, q / 2, q / 2 + 1, q - 1, 1, 0].map(|symbol| symbol % q)
    }

    #[test]
    fn the_product_matches_plain_arithmetic_on_the_largest_digits() {
        for (q, width) in itertools::iproduct!(
            [2, 5, 2_097_169, (1 << 31) - 1, (1 << 61) - 31, MAX_MODULUS],
            [1, DEPTH - 1, DEPTH + 1, 1000]
        ) {
            let (field, symbols) = (Field::new(q).unwrap(), extremes(q));
            let entry = |line: usize, index: usize| symbols[(line + line / 7 * index) % 7];
            let weights = Matrix::from_fn(10, width, entry);
            let mut written = 0;
            Multiplier::new(field, &weights).multiply(
                TILE - 3,
                |index, out| (0..).zip(out).for_each(|(at, it)| *it = entry(at, index)),
                |row, column, symbol| {
                    let product = |at| entry(row, at) as u128 * entry(column, at) as u128;
                    let sum: u128 = (0..width).map(|at| product(at) % q as u128).sum();
                    assert_eq!(symbol as u128, sum % q as u128, "{q} {width}");
                    written += 1;
                },
            );
            assert_eq!(written, 10 * (TILE - 3));
        }
    }

    #[test]
    fn the_widest_row_does_not_overflow() {
        let (field, symbol) = (Field::new(MAX_MODULUS).unwrap(), extremes(MAX_MODULUS)[0]);
        let mut result = None;
        Multiplier::new(field, &Matrix::from_fn(1, MAX_WIDTH, |_, _| symbol)).multiply(
            1,
            |_, out| out.fill(symbol),
            |_, _, sum| result = Some(sum as u128),
        );
        let expected = symbol as u128 * symbol as u128 * MAX_WIDTH as u128;
        assert_eq!(result, Some(expected % MAX_MODULUS as u128));
    }
}
