//! `plt capacity`.

use std::io;

use serde_json::{Map, Value, json};

use super::{JSON_FORMAT, console};
use crate::capacity::{self, Standing, rate_bound};
use crate::protocol::problem::shape::Shape;
use crate::story::bounds::{self, HEADINGS};

pub fn capacity(shape: Shape, json: bool) -> io::Result<()> {
    let standings = capacity::standings(shape);
    if json {
        console::print_json(&to_json(shape, &standings))
    } else {
        console::print(&text(shape, &standings))
    }
}

fn text(shape: Shape, standings: &[Standing]) -> Vec<String> {
    let mut lines = [vec![shape.to_string()], bounds::statements(shape)].concat();
    lines.extend([capacity::tightness(shape).reason().into(), String::new()]);
    let rows = bounds::table(shape, standings);
    for [name, rate, block, upload, remark] in
        std::iter::once(HEADINGS.map(String::from)).chain(rows)
    {
        lines.push(format!(
            "{name:<20} {rate:>13} {block:>12} {upload:>11}  {remark}"
        ));
    }
    lines.push(String::new());
    lines.extend(standings.iter().filter_map(Standing::refusal));
    lines.push(bounds::FOOTNOTE.into());
    lines
}

fn to_json(shape: Shape, standings: &[Standing]) -> Value {
    let (mut rates, mut schemes) = (Map::new(), Map::new());
    for Standing {
        about,
        figures,
        obstacle,
    } in standings
    {
        let mut entry = json!({ "runs": obstacle.is_none(), "obstacle": obstacle });
        if let Some((rate, size)) = figures {
            rates.insert(about.name.into(), rate.to_string().into());
            entry["exact"] = rate.is_exact().into();
            // Past 2^53 a float is no longer an exact count.
            let whole = |size: f64| (size < 9e15).then_some(size.round() as u64);
            (entry["block_length"], entry["upload"]) =
                (whole(size.block).into(), whole(size.upload).into());
        }
        schemes.insert(about.name.into(), entry);
    }
    let tightness = capacity::tightness(shape);
    json!({
        "format": JSON_FORMAT,
        "bound": rate_bound(shape).to_string(),
        "tight": tightness.is_tight(),
        "reason": tightness.reason(),
        "rates": rates,
        "repeated": capacity::repeated_rate(shape).to_string(),
        "schemes": schemes,
    })
}
