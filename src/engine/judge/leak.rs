//! The privacy verdict: what does the view of one server, or of T together, say about the demand?
//!
//! Lists of rows that are alike give the same distribution of views, and others share no view. So
//! a view says exactly which class its list is in, and the leak is I(demand; class).

use super::design::Design;
use super::equivalence::{Budget, OverBudget, RowGraph};
use super::row::RowSum;
use crate::engine::algebra::Fraction;

/// What some servers learn: each table's list of rows at them, sorted into classes of alike lists.
#[derive(Clone, Debug)]
pub struct Leak {
    /// For each table, the class of its list of rows.
    pub classes: Vec<usize>,
    /// For each class and demand, how many of the demand's tables are in the class.
    counts: Vec<Vec<usize>>,
    /// For each demand, its number of tables.
    totals: Vec<usize>,
}

impl Leak {
    pub(super) fn of(
        design: &Design,
        servers: &[usize],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let lists: Vec<Vec<RowSum>> = (0..design.tables().len())
            .map(|table| design.pooled_rows(table, servers))
            .collect();
        let (mut examples, mut classes): (Vec<RowGraph>, Vec<usize>) = Default::default();
        for rows in &lists {
            let graph = RowGraph::new(design.setup(), rows, budget)?;
            let mut class = 0;
            while class < examples.len() && !graph.is_like(&examples[class], budget)? {
                class += 1;
            }
            examples.extend((class == examples.len()).then_some(graph));
            classes.push(class);
        }
        let mut counts = vec![vec![0; design.demands().len()]; examples.len()];
        for (demand, tables) in design.demands().iter().enumerate() {
            for &table in tables {
                counts[classes[table]][demand] += 1;
            }
        }
        Ok(Self {
            classes,
            counts,
            totals: design.demands().iter().map(Vec::len).collect(),
        })
    }

    /// The chance that `demand` gives a list of rows in the same class as this table's.
    pub fn chance(&self, table: usize, demand: usize) -> Fraction {
        Fraction::new(
            self.counts[self.classes[table]][demand],
            self.totals[demand],
        )
    }

    /// Whether nothing leaks. It is decided in whole numbers, so no rounding can hide a small leak.
    pub fn is_nil(&self) -> bool {
        self.counts.iter().all(|counts| {
            let mut pairs = counts.iter().zip(&self.totals);
            pairs.all(|(count, total)| count * self.totals[0] == counts[0] * total)
        })
    }

    pub fn bits(&self) -> f64 {
        if self.is_nil() {
            return 0.0;
        }
        let demands = self.totals.len() as f64;
        let of_class = |counts: &Vec<usize>| -> f64 {
            let pairs = counts.iter().zip(&self.totals);
            let chances = pairs.map(|(&count, &total)| count as f64 / total as f64);
            let overall = chances.clone().sum::<f64>() / demands;
            let possible = chances.filter(|&chance| chance > 0.0);
            possible
                .map(|chance| chance * (chance / overall).log2())
                .sum()
        };
        self.counts.iter().map(of_class).sum::<f64>() / demands
    }
}
