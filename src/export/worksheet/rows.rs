//! The part of a worksheet that sends, answers and decodes just enough for two symbols.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use itertools::Itertools;

use super::draft::Worksheet;
use crate::engine::protocol::contract::plan::Operand;
use crate::engine::protocol::exchange::layout::RowKind;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::notation::{indexed, vector};
use crate::story::steps::note::Note;
use crate::story::user::story::UserStory;
use crate::story::{Activity, Story};

/// Rows of the tables, each as its server and its index there.
type Rows = BTreeSet<(usize, usize)>;

/// The rows that the symbol decoded at this step is made of, if all of them are sent.
fn sent_rows(story: UserStory, step: usize) -> Option<Rows> {
    let (layout, (_, recipe)) = (&story.setting().layout, story.decoding(step));
    let sent = |&(_, source): &(_, Operand)| match source {
        Operand::Row { server, row } if matches!(layout.kind(row), RowKind::Sent(_)) => {
            Some((server, row))
        }
        _ => None,
    };
    recipe.iter().filter(|it| it.0 != 0).map(sent).collect()
}

/// Two steps of the decoding, with their rows: the first that cancels one server's cover with
/// another's answer, and the one that then needs the fewest further rows.
fn choose_steps(story: UserStory) -> Option<(Vec<usize>, Rows)> {
    let steps = 0..story.timeline().find(Activity::Decode.key())?.steps;
    let with_rows = |step: usize| Some((step, sent_rows(story, step)?));
    let mut all: Vec<(usize, Rows)> = steps.filter_map(with_rows).collect();
    // Server 1 comes last, as the rule's exercise is about its rows.
    all.sort_by_cached_key(|(_, rows)| {
        let last = rows.iter().map(|&(server, row)| (row, Reverse(server)));
        (
            rows.iter().map(|it| it.0).all_equal(),
            rows.len(),
            last.max(),
        )
    });
    let ((first, rows), others) = all.split_first()?;
    let (mut steps, mut rows) = (vec![*first], rows.clone());
    if let Some((second, more)) = others.iter().min_by_key(|it| (&it.1 - &rows).len()) {
        steps.push(*second);
        rows.extend(more);
    }
    Some((steps, rows))
}

impl Worksheet {
    pub(super) fn two_symbols(&mut self, story: UserStory) {
        let (steps, rows) = choose_steps(story).unwrap_or_default();
        let (run, narrator) = (&story.walk.run, story.working.narrator());
        let is_faulty = !(run.lying.is_empty() && run.silent().is_empty());
        // A student cannot work out a lie, or any answer with no database.
        let asks_answers = !is_faulty && run.database().is_some();
        self.heading("Send and answer");
        self.say("You need only these rows. To send one, put in the values of all your secrets, so that only public names and numbers are left.");
        for (number, &(server, row)) in (1..).zip(&rows) {
            let label = narrator.row_label(server, row);
            let sent = story.working.sent_form(server, row);
            self.new_line();
            let place = phrase![indexed('S', server), format!(" row {}", row + 1)];
            self.give(place.clone().equals(label.clone()));
            self.add_to_key(place.equals(label.clone()));
            for detail in narrator.row_details(server, row) {
                self.give(detail);
            }
            if sent != label && !sent.is_cut() {
                self.ask(&format!("row {number} as sent"), "as sent", sent);
            }
            if asks_answers {
                let answer = story.value(Operand::Row { server, row });
                self.ask(&format!("row {number} answer"), "answer", answer.into());
            }
        }
        if !asks_answers {
            self.given_answers(story, &rows, is_faulty);
        }
        self.heading("Decode");
        self.say(match run.database() {
            Some(_) => "Decode from the true answers. Then check directly, from the messages, which a real user could not do.",
            None => "Decode from the true answers.",
        });
        if narrator.wanted_function().is_some() {
            self.say(
                "Undo π to find a symbol's place in Z, and undo σ and the scale to find Z there.",
            );
        }
        for (number, step) in (1..).zip(steps) {
            self.decoding(story, step, &format!("symbol {number}"));
        }
    }

    /// What every server said to the rows that are needed or lied about, and the blanks that mend
    /// it. All servers stand alike, so that the layout does not give a liar away.
    fn given_answers(&mut self, story: UserStory, needed: &Rows, is_faulty: bool) {
        let has_liar = !story.walk.run.lying.is_empty();
        self.heading(if has_liar {
            "Find the liar"
        } else {
            "The answers"
        });
        self.say("The servers answer as follows, in order.");
        if is_faulty {
            let curve = match story.setting().shape.essential_servers() {
                2 => "a line: they go up by the same step each time".into(),
                fixed_by => format!("a polynomial of degree at most {}", fixed_by - 1),
            };
            self.say(format!("As the server's number goes up, the true answers to a row follow {curve}, mod q. Find them from the answers alone."));
        }
        let mut liars: BTreeSet<usize> = BTreeSet::new();
        for (place, &row) in story.setting().layout.sent().iter().enumerate() {
            let (row, number) = (row as usize, row + 1);
            let said = |server: usize| story.said(server, place);
            let truth = |server: usize| story.mended(server, row);
            let lies =
                |&server: &usize| has_liar && said(server).is_some_and(|it| it != truth(server));
            let lying: Vec<usize> = story.servers().filter(lies).collect();
            if lying.is_empty() && needed.iter().all(|it| it.1 != row) {
                continue;
            }
            let each = story
                .servers()
                .map(|it| said(it).map_or("none".into(), Formula::from));
            self.give(Formula::from(format!("said to row {number}")).equals(vector(each)));
            if is_faulty {
                let name = format!("true for row {number}");
                self.ask(&name, name.as_str(), vector(story.servers().map(truth)));
            }
            liars.extend(lying);
        }
        if !liars.is_empty() {
            let numbers = liars.iter().map(|it| it + 1).join(" ");
            self.ask("liar", "the server that lied", numbers.into());
        }
    }

    /// The blanks that decode one symbol, put it in the result if it suffices there, and check it.
    fn decoding(&mut self, story: UserStory, step: usize, column: &str) {
        let (symbol, _) = story.decoding(step);
        let assembling = story.timeline().find(Activity::Assemble.key());
        let assembly = (0..assembling.map_or(0, |it| it.steps)).find(|&step| {
            let recipe = story.assembling(step);
            recipe
                .iter()
                .all(|&(weight, source)| weight == 0 || source == symbol)
        });
        let worked = |mut note: Note| note.arithmetic.swap_remove(0);
        let mut last = worked(story.decode_note(step));
        self.new_line();
        // A symbol that is a row by itself has no recipe, and its answer is known already.
        if last.sides().get(1).is_some_and(Formula::has_names) {
            self.ask_last_side(&format!("{column} decoded"), last.clone(), 2);
        }
        let mut name = last.sides()[0].clone();
        if let Some(step) = assembly {
            let (place, position) = (phrase!["place of ", name], step % story.first_block() + 1);
            self.ask(&format!("{column} place"), place, position.into());
            name = phrase![
                story.working.result_name(step / story.first_block()),
                " there"
            ];
            last = worked(story.assemble_note(step));
            let sides = [&[name.clone()], last.sides()].concat();
            self.ask_last_side(&format!("{column} in Z"), Formula::Equation(sides, None), 1);
        }
        if let (Some(value), Some(_)) = (last.sides().last(), story.walk.run.database()) {
            self.ask(
                &format!("{column} directly"),
                phrase![name, " directly"],
                value.clone(),
            );
        }
    }
}
