//! Why nothing beats the bound: any scheme would solve a problem whose cost has a known
//! lower bound.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::engine::algebra::Fraction;
use crate::engine::capacity::{bounding_shape, rate_bound, theta};
use crate::engine::protocol::problem::database::Names;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::wording::counted;
use crate::story::notation::formula::{Formula, Separator, phrase};
use crate::story::notation::joined;

const MOST_BARS: usize = 5;

/// One part of the lower bound on the download, per wanted symbol.
pub struct Share {
    pub reason: String,
    pub cost: Fraction,
}

pub struct Reduction {
    /// What the user of the side-information problem holds and wants.
    pub task: Formula,
    /// What the user of the side-information problem fetches with the scheme.
    pub means: Formula,
    /// How the user of the side-information problem finishes, after the scheme has run.
    pub ending: Formula,
    pub shares: Vec<Share>,
    /// How many further shares are left out, as too small to draw.
    pub more: usize,
    pub bound: Fraction,
}

impl Reduction {
    /// Builds the picture. `roles` is the wanted and the held messages, if the viewer knows W.
    pub fn new(shape: Shape, names: &Names, roles: Option<(&[usize], &[usize])>) -> Self {
        let listed = |messages: &[usize]| {
            joined(
                Separator::Commas,
                messages.iter().map(|&it| names.name(it)),
                3,
            )
        };
        let (wanted, held) = match roles {
            Some((wanted, held)) => (listed(wanted), listed(held)),
            None => (
                counted(shape.combinations(), "other").into(),
                counted(shape.support() - shape.combinations(), "message").into(),
            ),
        };
        let means = match roles {
            Some((wanted, held)) => phrase![
                "fetches random sums of ",
                listed(&wanted.iter().chain(held).copied().sorted().collect_vec())
            ],
            None => "fetches random sums of just those".into(),
        };
        let (task, ending) = match shape.support() == shape.combinations() {
            true => (
                phrase!["Someone who holds nothing wants ", wanted.clone()],
                phrase!["solves for ", wanted],
            ),
            false => (
                phrase![
                    "Someone who holds ",
                    held.clone(),
                    " wants ",
                    wanted.clone()
                ],
                match roles {
                    Some(_) => phrase!["takes away ", held, " and is left with ", wanted],
                    None => "takes away what it holds".into(),
                },
            ),
        };
        let (whole, remainder) = theta(shape);
        let group = if shape.combinations() == 1 {
            "message"
        } else {
            "group"
        };
        let bounding = bounding_shape(shape);
        let share = |place: usize| Share {
            reason: match place {
                0 => format!("the wanted {group}"),
                _ if place == whole => "to hide it among all".into(),
                _ => format!("to hide it among {}", place + 1),
            },
            cost: Fraction::new(
                BigUint::from(bounding.ratio().0).pow(place as u32)
                    * if place == whole {
                        remainder
                    } else {
                        shape.combinations()
                    },
                bounding.power(place) * shape.combinations(),
            ),
        };
        let all = whole + usize::from(remainder > 0);
        let (bound, spare) = (rate_bound(shape), shape.tolerance().spare());
        let shown = all.min(MOST_BARS - spare.min(1));
        let spares = (spare > 0).then(|| Share {
            reason: format!("the {}", counted(spare, "spare server")),
            cost: bound.inverse().times(spare, shape.servers()),
        });
        Self {
            task,
            means,
            ending,
            shares: (0..shown).map(share).chain(spares).collect(),
            more: all - shown,
            bound,
        }
    }
}
