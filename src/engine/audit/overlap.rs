//! What two runs that a server received have in common, beyond chance.

use itertools::Itertools;

use crate::engine::algebra::subsets::{complement, ln_binomial};
use crate::engine::algebra::{Matrix, Symbol};
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::contract::inference::View;
use crate::engine::protocol::contract::likelihood::Outcomes;
use crate::engine::protocol::exchange::query::Slots;
use crate::engine::protocol::exchange::setting::Setting;
use crate::engine::schemes::partition::vectors::{shown_parts, shown_weights};
use crate::engine::schemes::parts::grs::shown_points;
use crate::engine::schemes::parts::grs_reading::GrsReading;

#[derive(Clone, Debug, PartialEq)]
pub enum InCommon {
    /// The queries are of one run, for different servers.
    OneRun,
    /// The queries could be of one run, but many independent queries would fit as well.
    PerhapsOneRun,
    /// The two runs have the same Q.
    Vectors,
    /// At these messages, each α is the earlier one times `ratio`.
    Alphas {
        messages: Vec<usize>,
        ratio: Symbol,
    },
    Points {
        messages: Vec<usize>,
    },
    /// Both runs fit a demand on this part of one of them, and no other demand.
    Part {
        messages: Vec<usize>,
    },
    /// The two queries agree in `equal` of the `total` entries of their slots.
    Slots {
        equal: usize,
        total: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Overlap {
    pub shared: InCommon,
    /// At most this share of independent runs have as much in common.
    pub chance: f64,
}

impl Overlap {
    /// An overlap in `equal` of `total` entries that each take one of `options` values. Its chance
    /// is by the union bound.
    fn of(shared: InCommon, equal: usize, total: usize, options: f64) -> Self {
        let ln = ln_binomial(total as f64, equal as f64) - equal as f64 * options.ln();
        Self {
            shared,
            chance: ln.exp().min(1.0),
        }
    }

    /// The least likely overlap of two queries' Q, or else of their slots.
    pub fn between(earlier: &ServerQuery, later: &ServerQuery) -> Option<Self> {
        let world = |it: &ServerQuery| (it.setting.field, it.setting.shape.messages());
        if world(earlier) != world(later) {
            return None;
        }
        let overlaps = match [earlier, later].map(|it| it.query.functions.vectors()) {
            _ if earlier.setting.shows_parts() || later.setting.shows_parts() => {
                let overlaps = [
                    Self::of_parts(earlier, later),
                    Self::of_slots(earlier, later),
                ];
                overlaps.into_iter().flatten().collect()
            }
            [Some(first), Some(second)] if first == second => {
                let (field, messages) = world(later);
                let options = field.modulus() as f64 - 1.0;
                vec![Self::of(InCommon::Vectors, messages, messages, options)]
            }
            [Some(first), Some(second)] if earlier.setting.grs_step && later.setting.grs_step => {
                let alphas = Self::of_alphas(later, first, second);
                let are_drawn = [earlier, later]
                    .iter()
                    .all(|it| it.setting.shape.combinations() > 1);
                alphas
                    .into_iter()
                    .chain(are_drawn.then(|| Self::of_points(later, first, second)))
                    .collect()
            }
            _ => Vec::from_iter(Self::of_slots(earlier, later)),
        };
        overlaps
            .into_iter()
            .min_by(|left, right| left.chance.total_cmp(&right.chance))
    }

    /// The overlap of two runs of which at least one shows parts: the same Q, or the one part that
    /// both runs fit. A run with the GRS step fits a part if that needs the V which the parts show.
    fn of_parts(earlier: &ServerQuery, later: &ServerQuery) -> Option<Self> {
        let (parted, other) = match later.setting.shows_parts() {
            true => (later, earlier),
            false => (earlier, later),
        };
        let Setting { field, shape, .. } = *parted.setting;
        let vectors = parted.query.functions.vectors()?;
        let other_vectors = other.query.functions.vectors()?;
        let other_shape = other.setting.shape;
        if (other_shape.support(), other_shape.combinations()) != (shape.support(), 1) {
            return None;
        }
        let parts = shown_parts(vectors);
        let count = parts.len() as f64;
        let ln_demands = Outcomes::non_zero(field, shape.support()).ln();
        let overlap = |shared: InCommon, ln_chance: f64| Self {
            shared,
            chance: ln_chance.exp().min(1.0),
        };
        if vectors == other_vectors {
            let partitions = Outcomes::Partitions {
                parts: parts.len(),
                size: shape.support(),
            };
            return Some(overlap(InCommon::Vectors, -ln_demands - partitions.ln()));
        }
        let (fitting, ln_chance): (Vec<Vec<usize>>, f64) = if other.setting.shows_parts() {
            let others = shown_parts(other_vectors);
            let shared = parts.into_iter().filter(|part| others.contains(part));
            let ln_sets = ln_binomial(shape.messages() as f64, shape.support() as f64);
            (shared.collect(), 2.0 * count.ln() - ln_sets)
        } else {
            let weights = shown_weights(vectors);
            let view = View {
                setting: &other.setting,
                queries: &[(other.server, &other.query)],
                coefficients: None,
            };
            let fits = |part: &Vec<usize>| GrsReading::new(view, part).coefficients()[0] == weights;
            (
                parts.into_iter().filter(fits).collect(),
                count.ln() - ln_demands,
            )
        };
        let messages = fitting.into_iter().exactly_one().ok()?;
        Some(overlap(InCommon::Part { messages }, ln_chance))
    }

    /// One overlap for each ratio of a later α to the earlier one, with the messages that have it.
    fn of_alphas(later: &ServerQuery, first: &Matrix, second: &Matrix) -> Vec<Self> {
        let (field, total) = (later.setting.field, first.width());
        let options = field.modulus() as f64 - 1.0;
        let by_ratio = (0..total).into_group_map_by(|&it| field.div(second[0][it], first[0][it]));
        let overlap = |(ratio, messages): (Symbol, Vec<usize>)| {
            let equal = messages.len();
            let found = Self::of(InCommon::Alphas { messages, ratio }, equal, total, options);
            // Any ratio other than 1 would have been reported alike, so allow for all of them.
            let ratios = if ratio == 1 { 1.0 } else { options };
            Self {
                chance: (found.chance * ratios).min(1.0),
                ..found
            }
        };
        by_ratio.into_iter().sorted().map(overlap).collect()
    }

    fn of_points(later: &ServerQuery, first: &Matrix, second: &Matrix) -> Self {
        let (field, total) = (later.setting.field, first.width());
        let [first, second] = [first, second].map(|vectors| shown_points(field, vectors));
        let messages = (0..total)
            .filter(|&it| first[it] == second[it])
            .collect_vec();
        // Points do not repeat, so each has fewer values left than the one before.
        let equal = messages.len();
        let options = (field.modulus() + 1 - messages.len() as u64) as f64;
        Self::of(InCommon::Points { messages }, equal, total, options)
    }

    /// The overlap of two queries' slots. An identical query is only a run sent again, so has none.
    fn of_slots(earlier: &ServerQuery, later: &ServerQuery) -> Option<Self> {
        if earlier.scheme != later.scheme || later.repeats(earlier) {
            return None;
        }
        let (equal, total, options) = match (&earlier.query.slots, &later.query.slots) {
            (Slots::Vectors(first), Slots::Vectors(second)) if first.width() == second.width() => {
                let pairs = first.entries().iter().zip(second.entries());
                let equal = pairs.clone().filter(|(one, other)| one == other).count();
                (equal, pairs.len(), later.setting.field.modulus())
            }
            (Slots::Positions(first), Slots::Positions(second))
                if first.len() == second.len() && later.setting.without.is_empty() =>
            {
                let pairs = first.iter().zip(second);
                let equal = pairs.filter(|(one, other)| one.position == other.position);
                (
                    equal.count(),
                    first.len(),
                    later.setting.block_length as u64 / 2,
                )
            }
            _ => return None,
        };
        let shared = InCommon::Slots { equal, total };
        Some(Self::of(shared, equal, total, options.max(1) as f64))
    }
}

/// The messages shown to be in W when the α of `messages` keep one ratio between two runs.
/// `support` is D and `total` is K. New masks agree only by chance, so `messages` are in W; but
/// more than D of them must include masks, and then it is the other messages that are in W.
pub fn exposed_by_alphas(messages: &[usize], support: usize, total: usize) -> Vec<usize> {
    match messages.len() > support {
        true => complement(messages, total),
        false => messages.to_vec(),
    }
}
