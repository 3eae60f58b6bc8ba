//! The vectors Q of `partition`. Each has V on the messages of one part, in order, and 0 elsewhere.

use itertools::Itertools;

use crate::engine::algebra::{Matrix, Symbol};

/// Q for these parts and the one row of V.
pub fn of_parts(parts: &[Vec<usize>], weights: &[Symbol]) -> Matrix {
    let mut vectors = Matrix::zero(parts.len(), parts.len() * weights.len());
    for (row, part) in parts.iter().enumerate() {
        for (&message, &weight) in part.iter().zip(weights) {
            vectors[row][message] = weight;
        }
    }
    vectors
}

/// The part that one vector shows: the messages whose weight is not 0.
pub fn shown_part(vector: &[Symbol]) -> Vec<usize> {
    vector.iter().positions(|&weight| weight != 0).collect()
}

pub fn shown_parts(vectors: &Matrix) -> Vec<Vec<usize>> {
    vectors.rows().map(shown_part).collect()
}

/// The row of V that every vector shows.
pub fn shown_weights(vectors: &Matrix) -> Vec<Symbol> {
    let weights = vectors[0].iter().copied();
    weights.filter(|&weight| weight != 0).collect()
}

/// Whether some user of `partition` would send this Q.
pub fn is_genuine(vectors: &Matrix) -> bool {
    let parts = shown_parts(vectors);
    let weights = shown_weights(vectors);
    parts.is_sorted()
        && parts.iter().all(|part| part.len() == weights.len())
        && parts
            .iter()
            .flatten()
            .copied()
            .sorted()
            .eq(0..vectors.width())
        && of_parts(&parts, &weights) == *vectors
}
