//! The regime 2D ≥ K, or N = 1, with a block of N².
//!
//! A server's slots come in N groups of K. The first group is round 1. Each later group belongs to
//! another server: new symbols of the wanted messages, and that server's round-1 unwanted symbols.

use super::retrieval::{Pick, Picks};
use crate::engine::algebra::interpolation::Interpolation;
use crate::engine::algebra::subsets::complement;
use crate::engine::algebra::{Field, Fraction, Matrix};
use crate::engine::error::Result;
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::plan::{Operand, Plan, Recipe, weighted};
use crate::engine::protocol::contract::size::Size;
use crate::engine::protocol::exchange::layout::{Layout, Term};
use crate::engine::protocol::problem::shape::Shape;

fn rows_at_each_server(shape: Shape) -> usize {
    shape.messages() + (shape.servers() - 1) * shape.support()
}

pub fn size(shape: Shape) -> Size {
    let servers = shape.servers() as f64;
    let messages = shape.messages() as f64;
    let support = shape.support() as f64;
    let several = f64::from(shape.servers() > 1);
    Size {
        rows: servers * rows_at_each_server(shape) as f64,
        upload: several * servers * servers * messages,
        positions: several * servers * servers * messages,
        work: several * support * messages * (support + servers * servers),
        ..Size::plain_block(shape.servers().pow(2))
    }
}

/// The retrieval rate: wanted symbols over downloaded symbols, before V is applied.
pub fn rate(shape: Shape) -> Fraction {
    Fraction::new(
        shape.support() * shape.servers(),
        rows_at_each_server(shape),
    )
}

/// The mixing matrix of round 2: D rows of powers, any D columns independent. No rows if N = 1.
fn mixing(field: Field, shape: Shape) -> Matrix {
    let height = shape.support() * usize::from(shape.servers() > 1);
    Matrix::vandermonde(field, height, shape.messages())
}

pub fn layout(field: Field, shape: Shape) -> Layout {
    let (messages, support, mixing) = (shape.messages(), shape.support(), mixing(field, shape));
    Layout::new(
        [messages, rows_at_each_server(shape) - messages],
        Vec::new(),
        move |row, terms| match row.checked_sub(messages) {
            None => terms.push(Term {
                function: row,
                slot: row,
                coefficient: 1,
            }),
            Some(mixed) => {
                let first_slot = (1 + mixed / support) * messages;
                let used = mixing[mixed % support]
                    .iter()
                    .enumerate()
                    .filter(|(_, power)| **power != 0);
                terms.extend(used.map(|(function, &power)| Term {
                    function,
                    slot: first_slot + function,
                    coefficient: power as i64,
                }));
            }
        },
    )
}

/// The `place`th server other than `server`, counting from 0.
fn other(server: usize, place: usize) -> usize {
    place + usize::from(place >= server)
}

pub fn picks(shape: Shape, support: &[usize]) -> Picks {
    let servers = shape.servers();
    let pick = |server: usize, (group, message): (usize, usize)| {
        let index = match group.checked_sub(1) {
            None => server,
            Some(place) if support.binary_search(&message).is_ok() => {
                servers + server * (servers - 1) + place
            }
            Some(place) => other(server, place),
        };
        Pick {
            message: message as u32,
            index: index as u32,
        }
    };
    (0..servers)
        .map(|server| {
            itertools::iproduct!(0..servers, 0..shape.messages())
                .map(|slot| pick(server, slot))
                .collect()
        })
        .collect()
}

pub struct Solver {
    field: Field,
    shape: Shape,
    support: Vec<usize>,
    unwanted: Vec<usize>,
    /// The inverse of the mixing matrix's wanted columns.
    inverse: Matrix,
    /// `inverse` times the mixing matrix's unwanted columns.
    interference: Matrix,
}

impl Solver {
    /// Solves the mixing by Lagrange's polynomials, which takes D·K steps where elimination would
    /// take D²·K. Message j has the point j, and each wanted message has the polynomial that is 1
    /// at its own point and 0 at the other wanted ones.
    pub fn new(field: Field, shape: Shape, support: &[usize], progress: &Progress) -> Result<Self> {
        let unwanted = complement(support, shape.messages());
        // A lone server has no round 2, and so nothing to solve.
        let mixed = if shape.servers() > 1 { support } else { &[] };
        let curve = Interpolation::new(field, mixed.iter().copied());
        let mut inverse = Matrix::zero(mixed.len(), mixed.len());
        for (lane, coefficients) in curve.basis().enumerate() {
            progress.report("Inverting a matrix", lane, mixed.len())?;
            inverse[lane].copy_from_slice(&coefficients);
        }
        let mut interference = Matrix::zero(mixed.len(), unwanted.len());
        for (column, &message) in unwanted.iter().enumerate() {
            for (lane, weight) in curve.weights(message).into_iter().enumerate() {
                interference[lane][column] = weight;
            }
        }
        Ok(Self {
            field,
            shape,
            support: support.to_vec(),
            unwanted,
            inverse,
            interference,
        })
    }
}

impl Plan for Solver {
    fn decoding(&self, lane: usize, index: usize, recipe: &mut Recipe) {
        let servers = self.shape.servers();
        let answer = |server: usize, row: usize| Operand::Row { server, row };
        let Some(mixed) = index.checked_sub(servers) else {
            return recipe.push((1, answer(index, self.support[lane])));
        };
        let (server, place) = (mixed / (servers - 1), mixed % (servers - 1));
        let first_row = self.shape.messages() + place * self.shape.support();
        let own = |sum: usize| answer(server, first_row + sum);
        recipe.extend(weighted(&self.inverse[lane], own));
        let known = |column: usize| answer(other(server, place), self.unwanted[column]);
        let known = weighted(&self.interference[lane], known);
        recipe.extend(known.map(|(weight, row)| (self.field.neg(weight), row)));
    }
}
