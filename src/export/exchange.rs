//! A handout's queries, answers and decoding.

use itertools::Itertools;

use super::blocks::Block;
use super::blocks::Piece::{self, Maths, Words};
use super::columns::{PrintedColumn, tables};
use super::handout::Handout;
use super::pictures;
use crate::story::notation::formula::{Formula, Letter, Separator};
use crate::story::user::story::UserStory;
use crate::story::{Activity, RowValue, Story};

/// The most single symbols of round 1 that share a line.
const SHARING_A_LINE: usize = 8;
/// The most characters of a row as it is sent that go in a cell, which cannot break across pages.
const LONGEST_CELL: usize = 150;

/// The indices of a server's rows, grouped by round.
fn rounds(story: UserStory, server: usize) -> Vec<Vec<usize>> {
    let rows = (0..story.row_count(story.timeline().last(), server)).collect_vec();
    let round = |row: &usize| story.setting().layout.round_of(*row);
    let rounds = rows.chunk_by(|row, next| round(row) == round(next));
    rounds.map(<[usize]>::to_vec).collect()
}

fn column(header: &str, rounds: &[Vec<usize>], cell: impl Fn(usize) -> Piece) -> PrintedColumn {
    let cells = |rows: &Vec<usize>| rows.iter().copied().map(&cell).collect();
    (Words(header.into()), rounds.iter().map(cells).collect())
}

impl Handout<'_> {
    /// The query tables, set like the paper's Table I: a column for each server, and a first round
    /// of single symbols on one line.
    pub(super) fn query_tables(&mut self) {
        let (story, mut columns) = (self.story, Vec::new());
        let is_single = |label: &Formula| matches!(label, Formula::Name(name) if matches!(name.letter, Letter::Plain(_)));
        for server in 0..story.setting().asked_servers() {
            let label = |row: usize| story.working.narrator().row_label(server, row);
            let (name, rounds) = (format!("S{}", server + 1), rounds(story, server));
            let (header, mut groups) = column(&name, &rounds, |row| Maths(label(row)));
            let first: Vec<Formula> = rounds[0].iter().copied().map(label).collect();
            if first.len() <= SHARING_A_LINE && first.iter().all(is_single) {
                groups[0] = vec![Maths(Formula::Joined(Separator::Commas, first))];
            }
            columns.push((header, groups));
        }
        self.heading("The query tables");
        self.say("These are in the user's secret notation, round by round. No server sees them in this form.");
        self.blocks.extend(tables(&[], columns));
    }

    fn answers(&mut self, server: usize) {
        let story = self.story;
        let (timeline, narrator) = (story.timeline(), story.working.narrator());
        let (name, rounds) = (format!("S{}", server + 1), rounds(story, server));
        let rows = || rounds.iter().flatten().copied();
        // One w stands for another vector at each server, so its definition goes with that server.
        let details = rows().flat_map(|row| narrator.row_details(server, row));
        let details: Vec<Formula> = details.unique().collect();
        if !details.is_empty() {
            self.say(format!("At server {}:", server + 1));
            self.blocks.push(Block::Formulas(details));
        }
        let mut repeated = vec![
            column(&name, &rounds, |row| Maths((row + 1).into())),
            column("row", &rounds, |row| Maths(narrator.row_label(server, row))),
        ];
        // Long vectors are cut short in a row; the lines above give them whole.
        let sent = |row: usize| story.sent_form(server, row);
        let is_long = |form: Formula| form.to_string().chars().count() > LONGEST_CELL;
        let is_whole = !rows().filter_map(sent).any(|form| form.is_cut());
        if is_whole && rows().filter_map(sent).any(is_long) {
            let line =
                |row: usize| Some(Formula::from(format!("row {}", row + 1)).equals(sent(row)?));
            self.say(format!("Server {} gets these rows:", server + 1));
            self.blocks
                .push(Block::Formulas(rows().filter_map(line).collect()));
        } else if is_whole {
            let cell = |row: usize| sent(row).map_or(Words("not sent".into()), Maths);
            repeated.push(column("as sent", &rounds, cell));
        }
        // Show the answers as they arrived, before any repair.
        let repair = timeline.step(Activity::Repair, 0);
        let answered = repair.map_or(timeline.last(), |step| step - 1);
        let answer = |row: usize| match story.row(answered, server, row).value {
            RowValue::Lost => Words("silent".into()),
            RowValue::Answer(symbol) => Maths(symbol.into()),
            _ => Words(String::new()),
        };
        let answers = column("answer", &rounds, answer);
        self.blocks.extend(tables(&repeated, vec![answers]));
    }

    /// The part of the handout from the servers' answers to the rate.
    pub(super) fn working(&mut self) {
        let story = self.story;
        self.heading("Answers");
        for server in 0..story.setting().asked_servers() {
            self.answers(server);
        }
        for section in story.timeline().sections() {
            self.heading(match section.activity {
                Activity::Repair => "The repair",
                Activity::Restore => "The rows not sent",
                Activity::Decode => "Decoding",
                Activity::Assemble => "The result",
                Activity::Solve => "The wanted messages",
                Activity::Rate => "The rate",
                _ => continue,
            });
            let steps = section.start..section.start + section.steps;
            let lines = steps.filter_map(|step| story.note(step).arithmetic.into_iter().next());
            self.blocks.push(Block::Formulas(lines.collect()));
        }
        self.say(story.rate_note().sentence);
        if let Some(saving) = story.walk.saving() {
            self.say(saving.verdict());
        }
        if let Some(links) = &story.walk.links {
            self.say(format!("On the network: {}.", links.traffic().summary()));
        }
        self.blocks.extend(pictures::rate_bars(&story.rate_bars()));
    }
}
