//! Polynomials given by their values. Each server's point is its index, counted from 0.

use super::{Field, Matrix, Symbol, polynomial};

/// Lagrange interpolation: evaluates a polynomial of degree below n from its values at n points.
#[derive(Debug)]
pub struct Interpolation {
    field: Field,
    points: Vec<Symbol>,
    /// For each point, 1 / Π (point − other point).
    scales: Vec<Symbol>,
}

impl Interpolation {
    /// Prepares to interpolate from these points, which must differ mod q.
    pub fn new(field: Field, points: impl IntoIterator<Item = usize>) -> Self {
        let points: Vec<Symbol> = points
            .into_iter()
            .map(|it| field.reduce(it as u64))
            .collect();
        let scale = |&point: &Symbol| {
            let others = points.iter().filter(|&&other| other != point);
            let product = others
                .map(|&other| field.sub(point, other))
                .reduce(|a, b| field.mul(a, b));
            product.map_or(1, |product| field.inverse(product))
        };
        Self {
            scales: points.iter().map(scale).collect(),
            field,
            points,
        }
    }

    /// Lagrange's weights λ, one for each point: the value at `target` is Σ λ·(value at the point).
    pub fn weights(&self, target: usize) -> Vec<Symbol> {
        let (field, mut weights) = (self.field, self.scales.clone());
        let target = field.reduce(target as u64);
        // Each weight takes (target − point) from the points before it, and then from those after.
        let count = self.points.len();
        for backwards in [false, true] {
            let mut product = 1;
            for step in 0..count {
                let place = if backwards { count - 1 - step } else { step };
                weights[place] = field.mul(weights[place], product);
                product = field.mul(product, field.sub(target, self.points[place]));
            }
        }
        weights
    }

    /// For each point, the coefficients of the polynomial that is 1 there and 0 at the other points,
    /// lowest power first.
    pub fn basis(&self) -> impl Iterator<Item = Vec<Symbol>> {
        let product = polynomial::from_roots(self.field, &self.points);
        self.points
            .iter()
            .zip(&self.scales)
            .map(move |(&point, &scale)| {
                let quotient = polynomial::without_root(self.field, &product, point);
                self.field.scaled(scale, &quotient)
            })
    }

    /// Interpolates at `target` entry by entry, given one list of values for each point.
    pub fn at<'a>(
        &self,
        target: usize,
        lists: impl IntoIterator<Item = &'a [Symbol]>,
    ) -> Vec<Symbol> {
        let mut sum = Vec::new();
        for (weight, list) in self.weights(target).into_iter().zip(lists) {
            sum.resize(list.len(), 0);
            self.field.add_scaled(&mut sum, weight, list);
        }
        sum
    }
}

/// The points that lie off a polynomial with `terms` coefficients, if one misses at most `most` of
/// them. There must be at least `terms + 2·most` points.
///
/// Berlekamp and Welch: a monic E of degree `most` and an N with N(x) = y·E(x) at every point solve
/// a linear system, and E then vanishes at each wrong point.
pub fn outliers(
    field: Field,
    points: &[(usize, Symbol)],
    terms: usize,
    most: usize,
) -> Option<Vec<usize>> {
    let (first_error, unknowns) = (terms + most, terms + 2 * most);
    let equation = |&(point, value): &(usize, Symbol)| -> Vec<Symbol> {
        let powers = std::iter::successors(Some(1), |&power| Some(field.mul(power, point as u64)));
        let times_value = powers
            .clone()
            .take(most + 1)
            .map(|power| field.mul(power, value));
        powers.take(first_error).chain(times_value).collect()
    };
    let (form, pivots) = Matrix::from_rows(points.iter().map(equation)).echelon(field);
    if pivots.contains(&unknowns) {
        return None;
    }
    let mut locator = [vec![0; most], vec![1]].concat();
    for (row, &pivot) in pivots
        .iter()
        .enumerate()
        .filter(|(_, pivot)| **pivot >= first_error)
    {
        locator[pivot - first_error] = field.neg(form[row][unknowns]);
    }
    // E may vanish at correct points too, so interpolate from the rest and then check every point.
    let is_sound = |(point, _): &&(usize, Symbol)| {
        let horner = |sum: Symbol, &term: &Symbol| field.add(field.mul(sum, *point as u64), term);
        locator.iter().rev().fold(0, horner) != 0
    };
    let (basis, values): (Vec<usize>, Vec<Symbol>) =
        points.iter().filter(is_sound).take(terms).copied().unzip();
    let curve = Interpolation::new(field, basis);
    let wrong = points
        .iter()
        .filter(|&&(point, value)| field.dot(&curve.weights(point), &values) != value);
    Some(wrong.map(|&(point, _)| point).collect::<Vec<usize>>()).filter(|wrong| wrong.len() <= most)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn every_word_of_five_symbols_mod_5_is_corrected_just_if_a_parabola_is_near() {
        let field = Field::new(5).unwrap();
        let words = |length| std::iter::repeat_n(0..5u64, length).multi_cartesian_product();
        let values = |c: Vec<u64>| {
            (0..5)
                .map(|x| (c[0] + c[1] * x + c[2] * x * x) % 5)
                .collect_vec()
        };
        let parabolas = words(3).map(values).collect_vec();
        for word in words(5) {
            let missed = |curve: &Vec<u64>| (0..5).filter(|&x| curve[x] != word[x]).collect_vec();
            let nearest = parabolas.iter().map(missed).find(|it| it.len() <= 1);
            let points = word.iter().copied().enumerate().collect_vec();
            assert_eq!(outliers(field, &points, 3, 1), nearest, "{word:?}");
        }
    }
}
