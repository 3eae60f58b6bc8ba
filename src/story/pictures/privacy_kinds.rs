//! Individual and joint privacy side by side: what each leaves a server, and what it costs.

use super::grid::Accent;
use super::text_table::{TextRow, TextTable};
use crate::engine::algebra::subsets::rough_binomial;
use crate::engine::capacity::Bound;
use crate::engine::protocol::exchange::promise::Privacy;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::wording::{count, magnitude};

/// The comparison at a shape that `partition` takes.
pub fn privacy_kinds(shape: Shape) -> TextTable {
    let sets = |known: usize| {
        magnitude(rough_binomial(
            shape.messages() - known,
            shape.support() - known,
        ))
    };
    let capacity = |privacy: Privacy| Bound::of(privacy, shape).rate.brief();
    let rows = vec![
        TextRow::plain(["stays level", "each message", "each set"]),
        TextRow::Space,
        TextRow::plain(["sets left for W".into(), count(shape.parts()), sets(0)]),
        TextRow::plain(["with one member known".into(), count(1), sets(1)]),
        TextRow::Space,
        TextRow::plain([
            "super-messages".into(),
            count(shape.parts()),
            count(shape.super_messages()),
        ]),
        TextRow::of(
            [
                "capacity".into(),
                capacity(Privacy::Individual),
                capacity(Privacy::Joint),
            ],
            Accent::Point,
        ),
    ];
    TextTable::new("Two kinds of privacy", rows)
        .headed(["", "individual", "joint"])
        .captioned("partition, against the paper's scheme")
}
