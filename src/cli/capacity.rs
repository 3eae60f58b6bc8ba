//! `plt capacity`.

use std::io::{self, BufWriter, Write};

use clap::Args;
use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::console::{self, JSON_FORMAT};
use super::failure::Outcome;
use super::sweep::{Sweep, Sweeps};
use crate::engine::capacity::{self, SchemeRating, rate_bound};
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::schemes::catalogue::hiding_support;
use crate::files::blocking;
use crate::story::bounds::{self, HEADINGS};

#[derive(Debug, Args)]
pub struct CapacityOptions {
    /// The number of servers; like K, D and L, it may be a range such as 1..4 or a list such as 2,4,8
    #[arg(short = 'N', long, value_name = "N")]
    servers: Sweep,
    /// The number of messages
    #[arg(short = 'K', long, value_name = "K")]
    messages: Sweep,
    /// The number of messages that are combined
    #[arg(short = 'D', value_name = "D")]
    support: Sweep,
    /// The number of combinations
    #[arg(short = 'L', value_name = "L", default_value = "1")]
    combinations: Sweep,
    /// How many servers may pool their queries; it may be a range too
    #[arg(long, value_name = "T", default_value = "1")]
    colluding: Sweep,
    /// How many servers may give no answer
    #[arg(long, value_name = "U", default_value = "0")]
    silent: Sweep,
    /// How many more may answer wrongly
    #[arg(long, value_name = "B", default_value = "0")]
    lying: Sweep,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    /// Print the rates as CSV, a row for each setting
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

pub fn capacity(options: CapacityOptions) -> Outcome {
    let sweeps = Sweeps([
        options.servers,
        options.messages,
        options.support,
        options.combinations,
        options.colluding,
        options.silent,
        options.lying,
    ]);
    let (shapes, one) = (sweeps.shapes()?, !sweeps.has_range());
    Ok(match shapes[..] {
        _ if options.csv => write_csv(&shapes),
        [shape] if one && options.json => console::print_json(&to_json(shape)),
        [shape] if one => console::print(&text(shape, &capacity::ratings(shape))),
        _ if options.json => console::print_json(&Findings {
            format: JSON_FORMAT,
            settings: &shapes,
        }),
        _ => print_survey(&shapes),
    }?)
}

/// Prints a line for each setting, as soon as it is worked out.
fn print_survey(shapes: &[Shape]) -> io::Result<()> {
    let print = |[n, k, d, l, bound, rate, scheme]: [&str; 7]| {
        let line = format!("{n:>4} {k:>5} {d:>5} {l:>5} {bound:>13} {rate:>13}  {scheme}");
        console::print(&[line])
    };
    print(["N", "K", "D", "L", "bound", "best rate", "scheme"])?;
    for &shape in shapes {
        let (ratings, bound) = (capacity::ratings(shape), rate_bound(shape));
        let Some((place, rate)) = capacity::best(&ratings) else {
            continue;
        };
        let meets = if *rate == bound { " = bound" } else { "" };
        let tolerance = match shape.tolerance() {
            Tolerance::NONE => String::new(),
            tolerance => format!(", at{tolerance}"),
        };
        let scheme = format!("{}{meets}{tolerance}", ratings[place].about.name);
        let [n, k, d, l] = &sizes(shape);
        print([n, k, d, l, &bound.brief(), &rate.brief(), &scheme])?;
    }
    console::print(&[
        String::new(),
        "Rates are for V in GRS form, with a block of any size.".into(),
    ])
}

fn sizes(shape: Shape) -> [String; 4] {
    [
        shape.servers(),
        shape.messages(),
        shape.support(),
        shape.combinations(),
    ]
    .map(|size| size.to_string())
}

/// Prints a CSV row for each setting. Numbers, truth values and scheme names need no quotes.
fn write_csv(shapes: &[Shape]) -> io::Result<()> {
    let mut out = BufWriter::new(blocking::stdout());
    let schemes = hiding_support().map(|scheme| scheme.about().name).join(",");
    // The columns for T, U and B come only when asked for, so that older scripts still work.
    let has_tolerance = shapes.iter().any(|it| it.tolerance() != Tolerance::NONE);
    let ending = |text: String| if has_tolerance { text } else { String::new() };
    writeln!(
        out,
        "N,K,D,L,bound,tight,best,best_scheme,{schemes},repeated_not_private{}",
        ending(",T,U,B".into())
    )?;
    for &shape in shapes {
        let ratings = capacity::ratings(shape);
        let Some((place, best)) = capacity::best(&ratings) else {
            continue;
        };
        let mut rates = ratings.iter().map(|it| match &it.figures {
            Some((rate, _)) => rate.to_f64().to_string(),
            None => String::new(),
        });
        let Tolerance {
            colluding,
            silent,
            lying,
        } = shape.tolerance();
        writeln!(
            out,
            "{},{},{},{},{},{},{}{}",
            sizes(shape).join(","),
            rate_bound(shape).to_f64(),
            capacity::tightness(shape).is_tight(),
            best.to_f64(),
            ratings[place].about.name,
            rates.join(","),
            capacity::repeated_rate(shape).to_f64(),
            ending(format!(",{colluding},{silent},{lying}")),
        )?;
    }
    out.flush()
}

#[derive(Serialize)]
struct Findings<'a> {
    format: u32,
    #[serde(serialize_with = "one_at_a_time")]
    settings: &'a [Shape],
}

fn one_at_a_time<S: Serializer>(shapes: &[Shape], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(shapes.iter().copied().map(to_json))
}

fn text(shape: Shape, ratings: &[SchemeRating]) -> Vec<String> {
    let mut lines = [vec![shape.to_string()], bounds::statements(shape)].concat();
    lines.extend([bounds::tightness_reason(shape), String::new()]);
    let rows = bounds::table(shape, ratings);
    for [name, rate, block, upload, remark] in
        std::iter::once(HEADINGS.map(String::from)).chain(rows)
    {
        lines.push(format!(
            "{name:<20} {rate:>13} {block:>12} {upload:>11}  {remark}"
        ));
    }
    lines.push(String::new());
    lines.extend(ratings.iter().filter_map(SchemeRating::refusal));
    lines.extend([bounds::footnote(shape), bounds::SOURCES.into()]);
    lines
}

fn to_json(shape: Shape) -> Value {
    let (mut rates, mut schemes) = (Map::new(), Map::new());
    for SchemeRating {
        about,
        figures,
        obstacle,
    } in &capacity::ratings(shape)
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
    json!({
        "format": JSON_FORMAT,
        "servers": shape.servers(),
        "messages": shape.messages(),
        "support": shape.support(),
        "combinations": shape.combinations(),
        "tolerates": shape.tolerance(),
        "bound": rate_bound(shape).to_string(),
        "tight": capacity::tightness(shape).is_tight(),
        "reason": bounds::tightness_reason(shape),
        "rates": rates,
        "individual": capacity::individual_rate(shape).map(|rate| rate.to_string()),
        "repeated": capacity::repeated_rate(shape).to_string(),
        "schemes": schemes,
    })
}
