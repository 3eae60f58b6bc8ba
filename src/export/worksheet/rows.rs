//! A worksheet's rows: some to write by the rule, and enough to send and decode for two symbols.

use std::cmp::Reverse;

use itertools::Itertools;

use super::part::{Line, Part};
use crate::engine::protocol::contract::plan::{Operand, Recipe};
use crate::engine::protocol::exchange::layout::RowKind;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::{indexed, symbols, vector};
use crate::story::user::story::UserStory;
use crate::story::{Activity, Story};

/// A row of the tables, as its server and its index there.
type Row = (usize, usize);

/// A symbol that the user decodes from sent rows alone.
#[derive(Clone)]
struct Target {
    /// Its place in the order of decoding.
    place: usize,
    symbol: Operand,
    rows: Vec<Row>,
}

pub fn by_rule(story: UserStory) -> Vec<Part> {
    let Some(exercise) = story.working.narrator().rule_exercise() else {
        return Vec::new();
    };
    let asked = |row: Formula| Line::asked(row.sides()[0].clone(), row, 1);
    vec![
        Part::Heading("Rows by the rule".into()),
        Part::Words(exercise.rule),
        Part::Lines(exercise.positions.into_iter().map(Line::Given).collect()),
        Part::Lines(exercise.rows.into_iter().map(asked).collect()),
    ]
}

/// The symbol whose cover is cancelled with the fewest rows, and the one that then needs the fewest
/// more. Later servers are preferred, as the rule's exercise is about server 1.
fn targets(story: UserStory) -> Vec<Target> {
    let is_sent = |row: usize| matches!(story.setting().layout.kind(row), RowKind::Sent(_));
    let target = |place: usize| {
        let (symbol, recipe) = story.decoding(place);
        let rows =
            recipe
                .iter()
                .filter(|(weight, _)| *weight != 0)
                .map(|&(_, source)| match source {
                    Operand::Row { server, row } if is_sent(row) => Some((server, row)),
                    _ => None,
                });
        let rows = rows.collect::<Option<Vec<Row>>>()?;
        Some(Target {
            place,
            symbol,
            rows,
        })
    };
    let places = story
        .timeline()
        .find(Activity::Decode.key())
        .map_or(0, |it| it.steps);
    let all: Vec<Target> = (0..places).filter_map(target).collect();
    let cancels = |it: &Target| !it.rows.iter().map(|&(server, _)| server).all_equal();
    let last_row = |it: &Target| {
        it.rows
            .iter()
            .map(|&(server, row)| (row, Reverse(server)))
            .max()
    };
    let first = all
        .iter()
        .min_by_key(|it| (!cancels(it), it.rows.len(), last_row(it)));
    let Some(first) = first else { return all };
    let further = |it: &&Target| {
        it.rows
            .iter()
            .filter(|row| !first.rows.contains(row))
            .count()
    };
    let second = all
        .iter()
        .filter(|it| it.place != first.place)
        .min_by_key(further);
    [first]
        .into_iter()
        .chain(second)
        .sorted_by_key(|it| it.place)
        .cloned()
        .collect()
}

pub fn two_symbols(story: UserStory) -> Vec<Part> {
    let (targets, run) = (targets(story), &story.walk.run);
    let rows = targets.iter().flat_map(|it| it.rows.clone());
    let rows: Vec<Row> = rows.sorted().dedup().collect();
    let is_faulty = !(run.lying.is_empty() && run.silent().is_empty());
    // A student cannot work out a lie, or any answer with no database.
    let gives_answers = is_faulty || run.database().is_none();
    let mut parts = vec![
        Part::Heading("Send and answer".into()),
        Part::Words(format!(
            "You need only these rows. Write each as it is sent, with none of your secret names{}.",
            if gives_answers {
                ""
            } else {
                ", and work out what its server answers"
            }
        )),
    ];
    for (number, &(server, row)) in (1..).zip(&rows) {
        let (narrator, name) = (story.working.narrator(), row_name((server, row)));
        let (label, sent) = (
            narrator.row_label(server, row),
            story.working.sent_form(server, row),
        );
        let is_asked = sent != label && !sent.is_cut();
        let givens = [name.clone().equals(label)]
            .into_iter()
            .chain(narrator.row_details(server, row));
        let mut lines: Vec<Line> = givens.map(Line::Given).collect();
        let ask = |what: &str, answer: Formula| {
            Line::asked(
                format!("row {number} {what}"),
                Formula::from(what).equals(answer),
                1,
            )
        };
        lines.extend(is_asked.then(|| ask("as sent", sent)));
        lines.extend(
            (!gives_answers)
                .then(|| ask("answer", story.value(Operand::Row { server, row }).into())),
        );
        parts.push(Part::Lines(lines));
    }
    if gives_answers {
        parts.extend(answers(story, &rows, is_faulty));
    }
    parts.extend(decoding(story, &targets));
    parts
}

fn row_name((server, row): Row) -> Formula {
    phrase![indexed('S', server), format!(" row {}", row + 1)]
}

/// What every server said to the rows that are needed or lied about, and the blanks that mend it.
/// All servers stand alike, so that the layout does not give a liar away.
fn answers(story: UserStory, needed: &[Row], is_faulty: bool) -> Vec<Part> {
    let (layout, servers) = (&story.setting().layout, story.servers());
    let lies = |server: usize, place: usize, row: usize| {
        is_faulty
            && story
                .said(server, place)
                .is_some_and(|said| said != story.mended(server, row))
    };
    let sent = layout.sent().iter().map(|&row| row as usize).enumerate();
    let shown: Vec<(usize, usize)> = sent
        .filter(|&(place, row)| {
            needed.iter().any(|it| it.1 == row) || servers.clone().any(|it| lies(it, place, row))
        })
        .collect();
    let said = |&(place, row): &(usize, usize)| {
        let each = servers
            .clone()
            .map(|it| story.said(it, place).map_or("none".into(), Formula::from));
        Line::Given(Formula::from(format!("said to row {}", row + 1)).equals(vector(each)))
    };
    let mut lines: Vec<Line> = shown.iter().map(said).collect();
    let mut words = String::from("The servers answer as follows, in order.");
    if is_faulty {
        words += &format!(
            " As the server's number goes up, the true answers to a row follow {}. Find them.",
            match story.setting().shape.essential_servers() {
                2 => "a line: they go up by the same step each time".into(),
                fixed_by => format!("a polynomial of degree at most {}", fixed_by - 1),
            }
        );
        lines.extend(shown.iter().map(|&(_, row)| {
            let truth = symbols(
                &servers
                    .clone()
                    .map(|it| story.mended(it, row))
                    .collect_vec(),
            );
            let name = format!("true for row {}", row + 1);
            Line::asked(&name, Formula::from(name.as_str()).equals(truth), 1)
        }));
    }
    let liars = servers
        .clone()
        .filter(|&it| shown.iter().any(|&(place, row)| lies(it, place, row)));
    let liars = liars.map(|it| it + 1).join(" ");
    lines.extend((!liars.is_empty()).then(|| {
        Line::asked(
            "liar",
            Formula::from("the server that lied").equals(liars.as_str()),
            1,
        )
    }));
    let heading = if liars.is_empty() {
        "The answers"
    } else {
        "Find the liar"
    };
    vec![
        Part::Heading(heading.into()),
        Part::Words(words),
        Part::Lines(lines),
    ]
}

/// The blanks that decode the targets, put them in the result where they suffice, and check them.
fn decoding(story: UserStory, targets: &[Target]) -> Vec<Part> {
    let (timeline, first_block) = (story.timeline(), story.first_block());
    let assembled = timeline
        .find(Activity::Assemble.key())
        .map_or(0, |it| it.steps);
    let line = |(number, target): (usize, &Target)| {
        let is_multiple = |&step: &usize| {
            let mut recipe = Recipe::new();
            story
                .working
                .user
                .plan
                .assembling(step / first_block, step % first_block, &mut recipe);
            recipe
                .iter()
                .all(|&(weight, source)| weight == 0 || source == target.symbol)
        };
        let assembly = (0..assembled)
            .find(is_multiple)
            .map(|step| ("in Z", story.assemble_note(step)));
        let notes = [("decoded", story.decode_note(target.place))]
            .into_iter()
            .chain(assembly);
        let worked =
            notes.filter_map(|(what, note)| Some((what, note.arithmetic.into_iter().next()?)));
        let (mut lines, mut direct): (Vec<Line>, Option<Formula>) = (Vec::new(), None);
        for (what, equation) in worked {
            let sides = equation.sides();
            let name = phrase![sides[0].clone(), " directly"];
            direct = sides.last().map(|value| name.equals(value.clone()));
            // A symbol that is a row by itself has no recipe, and its answer is known already.
            if sides.get(1).is_some_and(Formula::has_names) {
                lines.push(Line::asked(format!("symbol {number} {what}"), equation, 2));
            }
        }
        let direct = direct.filter(|_| story.walk.run.database().is_some());
        lines.extend(direct.map(|it| Line::asked(format!("symbol {number} directly"), it, 1)));
        Part::Lines(lines)
    };
    let check = story.walk.run.database().map_or(
        "",
        |_| " Then check directly, from the messages, which a real user could not do.",
    );
    let words = format!("Decode from the true answers.{check}");
    let opening = [Part::Heading("Decode".into()), Part::Words(words)];
    opening
        .into_iter()
        .chain((1..).zip(targets).map(line))
        .collect()
}
