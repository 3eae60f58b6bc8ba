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
