//! The three verdicts on a design: whether it decodes, whether it is private, and its rate.

use num_rational::BigRational;

use super::decoding::Decodability;
use super::design::{Design, QueryTable};
use super::equivalence::Budget;
use super::leak::Leak;
use crate::engine::algebra::Fraction;
use crate::engine::protocol::problem::shape::Shape;

/// What any T servers learn about which of the design's demands was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Secrecy {
    Private,
    /// No server learns anything, but only because there is one demand and they know it already.
    NothingToHide,
    Leaks,
    /// No leak was found, but the search for a disguise passed its budget.
    Undecided,
}

impl Secrecy {
    /// Whether the verdict is `Private`, or `None` if it is undecided.
    pub fn is_private(self) -> Option<bool> {
        (self != Self::Undecided).then_some(self == Self::Private)
    }
}

#[derive(Clone, Debug)]
pub struct Judgement {
    /// What each table decodes.
    pub tables: Vec<Decodability>,
    /// Every set of T servers, which at T = 1 is each server alone.
    pub coalitions: Vec<Vec<usize>>,
    /// What each of `coalitions` learns, or `None` where that is undecided.
    pub leaks: Vec<Option<Leak>>,
    pub secrecy: Secrecy,
    /// The mean number of symbols wanted.
    pub wanted: Fraction,
    /// The mean number of rows asked.
    pub asked: Fraction,
    /// The rate, `wanted` over `asked`, or `None` if no row is asked.
    pub rate: Option<Fraction>,
    /// The bound Φ(T/N, r) and the wanted letters' rank r, if every demand is one letter.
    pub bound: Option<(Fraction, usize)>,
}

impl Judgement {
    pub fn of(design: &Design) -> Self {
        Self::within(design, Budget::default())
    }

    pub(super) fn within(design: &Design, mut budget: Budget) -> Self {
        let setup = design.setup();
        let coalitions: Vec<Vec<usize>> = setup.coalitions().collect();
        let leaks: Vec<Option<Leak>> = coalitions
            .iter()
            .map(|servers| Leak::of(design, servers, &mut budget).ok())
            .collect();
        let secrecy = if design.demands().len() == 1 {
            Secrecy::NothingToHide
        } else if !leaks.iter().flatten().all(Leak::is_nil) {
            Secrecy::Leaks
        } else if leaks.iter().any(Option::is_none) {
            Secrecy::Undecided
        } else {
            Secrecy::Private
        };
        let wanted = mean(design, |table| table.want.len() * setup.block);
        let asked = mean(design, QueryTable::row_count);
        let asks = design.tables().iter().any(|table| table.row_count() > 0);
        let tables = design.tables().iter();
        Self {
            tables: tables.map(|table| Decodability::of(setup, table)).collect(),
            coalitions,
            leaks,
            secrecy,
            rate: asks.then(|| Fraction::exact(&wanted / &asked)),
            wanted: Fraction::exact(wanted),
            asked: Fraction::exact(asked),
            bound: bound(design),
        }
    }

    /// The first table that does not decode.
    pub fn failing_table(&self) -> Option<usize> {
        self.tables.iter().position(|table| !table.is_whole())
    }

    pub fn decodes(&self) -> bool {
        self.failing_table().is_none()
    }

    /// The indices of the coalitions that are known to learn something.
    pub fn leaking(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.leaks.len()).filter(|&place| {
            self.leaks[place]
                .as_ref()
                .is_some_and(|leak| !leak.is_nil())
        })
    }

    /// The index of the first leaking coalition with this server, or else of the first that has it.
    pub fn coalition_of(&self, server: usize) -> usize {
        let mut places = self.leaking().chain(0..self.leaks.len());
        places
            .find(|&place| self.coalitions[place].contains(&server))
            .unwrap_or(0)
    }

    /// Whether the design decodes and is known to be private.
    pub fn is_sound(&self) -> bool {
        self.decodes() && self.secrecy.is_private() == Some(true)
    }
}

/// The mean of `measure` over a uniform demand, and then a uniform table for that demand.
fn mean(design: &Design, measure: impl Fn(&QueryTable) -> usize) -> BigRational {
    let share = |tables: &Vec<usize>| {
        let each = tables.iter().map(|&table| measure(&design.tables()[table]));
        let total: usize = each.sum();
        BigRational::new(total.into(), (tables.len() * design.demands().len()).into())
    };
    design.demands().iter().map(share).sum()
}

fn bound(design: &Design) -> Option<(Fraction, usize)> {
    let lone = |want: &[usize]| (want.len() == 1).then_some(want[0]);
    let letters: Vec<usize> = design.wants().map(lone).collect::<Option<_>>()?;
    let rank = design.setup().rank_of(&letters);
    let retrieval = Shape::new(design.setup().servers, rank, 1, 1)
        .ok()?
        .tolerating(design.setup().colluding, 0, 0)
        .ok()?;
    Some((retrieval.phi(rank), rank))
}
