//! Polynomials given by their roots.

use super::field::{Field, Symbol};

/// The coefficients of Π (x − root), lowest power first.
pub fn from_roots(field: Field, roots: &[Symbol]) -> Vec<Symbol> {
    let mut coefficients = vec![1];
    for &root in roots {
        let mut next = [&[0], coefficients.as_slice()].concat();
        field.add_scaled(&mut next, field.neg(root), &coefficients);
        coefficients = next;
    }
    coefficients
}

/// The value of Π (x − root) at x = `point`.
pub fn value_from_roots(field: Field, roots: &[Symbol], point: Symbol) -> Symbol {
    roots.iter().fold(1, |product, &root| {
        field.mul(product, field.sub(point, root))
    })
}

/// The coefficients of a polynomial divided by (x − root), lowest power first. It must have that root.
pub fn without_root(field: Field, coefficients: &[Symbol], root: Symbol) -> Vec<Symbol> {
    let mut quotient: Vec<Symbol> = coefficients[1..].to_vec();
    for power in (1..quotient.len()).rev() {
        quotient[power - 1] = field.add(quotient[power - 1], field.mul(root, quotient[power]));
    }
    quotient
}
