//! Dense matrices over a field.

use std::ops::{Index, IndexMut};

use super::field::{Field, Symbol};
use crate::engine::error::Result;
use crate::engine::progress::Progress;

/// A dense matrix, stored row after row. `matrix[row]` is a slice of symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Matrix {
    height: usize,
    width: usize,
    entries: Vec<Symbol>,
}

impl Matrix {
    pub fn zero(height: usize, width: usize) -> Self {
        Self {
            height,
            width,
            entries: vec![0; height * width],
        }
    }

    pub fn from_fn(
        height: usize,
        width: usize,
        mut entry: impl FnMut(usize, usize) -> Symbol,
    ) -> Self {
        let entries = (0..height * width)
            .map(|index| entry(index / width, index % width))
            .collect();
        Self {
            height,
            width,
            entries,
        }
    }

    /// The matrix with these rows, which must be equally long.
    pub fn from_rows(rows: impl IntoIterator<Item = impl AsRef<[Symbol]>>) -> Self {
        let mut matrix = Self::default();
        for row in rows {
            matrix.entries.extend_from_slice(row.as_ref());
            matrix.width = row.as_ref().len();
            matrix.height += 1;
        }
        assert_eq!(
            matrix.entries.len(),
            matrix.height * matrix.width,
            "ragged rows"
        );
        matrix
    }

    /// The matrix whose entry (i, j) is `multipliers[j]·points[j]^i`, with i and j from 0.
    pub fn generalised_vandermonde(
        field: Field,
        height: usize,
        multipliers: &[Symbol],
        points: &[Symbol],
    ) -> Self {
        let mut powers = multipliers.to_vec();
        Self::from_fn(height, points.len(), |_, column| {
            let entry = powers[column];
            powers[column] = field.mul(entry, points[column]);
            entry
        })
    }

    /// The matrix with j^i at (i, j). Any `height` of its columns are independent if `width` ≤ q.
    pub fn vandermonde(field: Field, height: usize, width: usize) -> Self {
        let points: Vec<Symbol> = (0..width as u64).collect();
        Self::generalised_vandermonde(field, height, &vec![1; width], &points)
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Symbol]> + Clone {
        (0..self.height).map(|row| &self[row])
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[Symbol] {
        &self.entries
    }

    pub fn to_rows(&self) -> Vec<Vec<Symbol>> {
        self.rows().map(<[Symbol]>::to_vec).collect()
    }

    pub fn columns(&self, chosen: &[usize]) -> Self {
        Self::from_fn(self.height, chosen.len(), |row, index| {
            self[row][chosen[index]]
        })
    }

    /// Spreads the columns over `places` in a wider matrix of zeros.
    pub fn widened(&self, places: &[usize], width: usize) -> Self {
        let mut wide = Self::zero(self.height, width);
        for (row, (&place, column)) in
            itertools::iproduct!(0..self.height, places.iter().zip(0..self.width))
        {
            wide[row][place] = self[row][column];
        }
        wide
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.width, self.height, |row, column| self[column][row])
    }

    /// The weighted sum of the rows: `Σ weights[i]·row i`.
    pub fn combine_rows(&self, field: Field, weights: &[Symbol]) -> Vec<Symbol> {
        let mut sum = vec![0; self.width];
        for (&weight, row) in weights.iter().zip(self.rows()) {
            field.add_scaled(&mut sum, weight, row);
        }
        sum
    }

    pub fn times(&self, field: Field, right: &Self) -> Self {
        Self::from_rows(self.rows().map(|row| right.combine_rows(field, row)))
    }

    /// The reduced row echelon form, and the column of each pivot.
    pub fn echelon(&self, field: Field) -> (Self, Vec<usize>) {
        let mut form = self.clone();
        let mut pivots = Vec::new();
        for column in 0..self.width {
            if form.pivot(field, pivots.len(), column) {
                pivots.push(column);
            }
        }
        (form, pivots)
    }

    pub fn rank(&self, field: Field) -> usize {
        self.echelon(field).1.len()
    }

    /// The inverse of a square matrix, or `None` if it is singular. Fails only if cancelled.
    pub fn inverse(&self, field: Field, progress: &Progress) -> Result<Option<Self>> {
        let size = self.height;
        let mut both = Self::from_fn(size, 2 * size, |row, column| {
            if column < size {
                self[row][column]
            } else {
                (column - size == row).into()
            }
        });
        for column in 0..size {
            progress.report("Inverting a matrix", column, size)?;
            if !both.pivot(field, column, column) {
                return Ok(None);
            }
        }
        Ok(Some(Self::from_rows(both.rows().map(|row| &row[size..]))))
    }

    /// The inverse of a matrix that the protocol's construction makes invertible.
    pub fn known_inverse(&self, field: Field, progress: &Progress) -> Result<Self> {
        Ok(self
            .inverse(field, progress)?
            .expect("invertible by construction"))
    }

    /// One step of Gauss-Jordan elimination. False if `column` has no pivot from `row` down.
    fn pivot(&mut self, field: Field, row: usize, column: usize) -> bool {
        let Some(found) = (row..self.height).find(|&below| self[below][column] != 0) else {
            return false;
        };
        let end = self[found]
            .iter()
            .rposition(|&entry| entry != 0)
            .map_or(column, |last| last + 1);
        let pivot_row = field.scaled(
            field.inverse(self[found][column]),
            &self[found][column..end],
        );
        for index in column..self.width {
            self.entries
                .swap(row * self.width + index, found * self.width + index);
        }
        for other in 0..self.height {
            let factor = field.neg(self[other][column]);
            field.add_scaled(&mut self[other][column..end], factor, &pivot_row);
        }
        self[row][column..end].copy_from_slice(&pivot_row);
        true
    }
}

impl Index<usize> for Matrix {
    type Output = [Symbol];

    #[inline]
    fn index(&self, row: usize) -> &[Symbol] {
        &self.entries[row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [Symbol] {
        &mut self.entries[row * self.width..][..self.width]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverts_exactly_the_11232_invertible_3_by_3_matrices_mod_3() {
        let field = Field::new(3).unwrap();
        let identity = Matrix::from_fn(3, 3, |row, column| (row == column).into());
        let mut invertible = 0;
        for code in 0..3u64.pow(9) {
            let matrix = Matrix::from_fn(3, 3, |row, column| {
                code / 3u64.pow((3 * row + column) as u32) % 3
            });
            let inverse = matrix.inverse(field, &Progress::default()).unwrap();
            assert_eq!(inverse.is_some(), matrix.rank(field) == 3);
            if let Some(inverse) = inverse {
                assert_eq!(matrix.times(field, &inverse), identity);
                invertible += 1;
            }
        }
        assert_eq!(invertible, 26 * 24 * 18);
    }
}
