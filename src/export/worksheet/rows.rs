//! The part of a worksheet that sends, answers and decodes just enough for two symbols.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use itertools::Itertools;

use super::blank::Blank;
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

/// The rows that the recipe of this decoding step reads.
fn read_rows(story: UserStory, step: usize) -> Option<Rows> {
    let (_, recipe) = story.decoding(step);
    let row = |&(_, source): &(_, Operand)| match source {
        Operand::Row { server, row } => Some((server, row)),
        _ => None,
    };
    recipe.iter().filter(|it| it.0 != 0).map(row).collect()
}

/// The sent rows that the symbol decoded at this step is made of. In a sheet with the rule, a lone
/// symbol that is not sent is made of those that are. Any other such row gives `None`.
fn sent_rows(story: UserStory, step: usize, has_rule: bool) -> Option<Rows> {
    let (layout, mut rows) = (&story.setting().layout, Rows::new());
    for (server, row) in read_rows(story, step)? {
        match layout.kind(row) {
            RowKind::Sent(_) => _ = rows.insert((server, row)),
            RowKind::Restored(_) if has_rule && layout.round_of(row) == 0 => {
                let sources = story.working.user.plan.recipes().restoring(row);
                rows.extend(sources.into_iter().map(|(_, source)| (server, source)));
            }
            RowKind::Restored(_) => return None,
        }
    }
    Some(rows)
}

fn is_one_server(rows: &Rows) -> bool {
    rows.iter().map(|it| it.0).all_equal()
}

/// Two steps of the decoding, with their rows: the first that cancels one server's cover with
/// another's answer, and the one that then needs the fewest further rows. In a sheet with the rule
/// both cancel, which takes as many rows whatever is wanted.
fn choose_steps(story: UserStory) -> Option<(Vec<usize>, Rows)> {
    let steps = 0..story.timeline().find(Activity::Decode.key())?.steps;
    let has_rule = story.working.narrator().rule_exercise().is_some();
    let with_rows = |step: usize| Some((step, sent_rows(story, step, has_rule)?));
    let mut all: Vec<(usize, Rows)> = steps.filter_map(with_rows).collect();
    // Server 1's rows after round 1 are the answers of the rule's exercise, and must not be printed.
    let is_asked =
        |&(server, row): &(usize, usize)| server == 0 && story.setting().layout.round_of(row) > 0;
    all.retain(|(_, rows)| !(has_rule && rows.iter().any(is_asked)));
    all.sort_by_cached_key(|(_, rows)| {
        let last = rows.iter().map(|&(server, row)| (row, Reverse(server)));
        (is_one_server(rows), rows.len(), last.max())
    });
    let ((first, rows), others) = all.split_first()?;
    let (mut steps, mut rows) = (vec![*first], rows.clone());
    let cost = |(_, more): &&(usize, Rows)| (has_rule && is_one_server(more), (more - &rows).len());
    if let Some((second, more)) = others.iter().min_by_key(cost) {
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
                let room = self.rooms.row(story.setting().layout.terms(row).len());
                self.ask(
                    Blank::of(format!("row {number} as sent"), "as sent", sent).with_room(room),
                );
            }
            if asks_answers {
                let answer = story.value(Operand::Row { server, row });
                self.ask(Blank::of(format!("row {number} answer"), "answer", answer));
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
                self.ask(Blank::of(
                    &name,
                    name.as_str(),
                    vector(story.servers().map(truth)),
                ));
            }
            liars.extend(lying);
        }
        if !liars.is_empty() {
            let numbers = liars.iter().map(|it| it + 1).join(" ");
            self.ask(Blank::of("liar", "the server that lied", numbers).boxed_if(true));
        }
    }

    /// Gives the sum that restores each row which this step reads and which is not sent.
    fn restored_rows(&mut self, story: UserStory, step: usize) {
        let layout = &story.setting().layout;
        for (server, row) in read_rows(story, step).unwrap_or_default() {
            if let RowKind::Restored(place) = layout.kind(row)
                && let Some(sum) =
                    story.restoring_equation(server * layout.restored().len() + place as usize)
            {
                self.give(Formula::Equation(sum.sides().to_vec(), None));
            }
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
        self.restored_rows(story, step);
        // A symbol that is a row by itself has no recipe, and its answer is known already.
        let has_recipe = last.sides().get(1).is_some_and(Formula::has_names);
        if has_recipe {
            let decoded = Blank::new(format!("{column} decoded"), last.clone());
            self.ask(decoded.with_recipe().boxed_if(true));
        }
        let mut name = last.sides()[0].clone();
        if let Some(step) = assembly {
            let (place, position) = (phrase!["place of ", name], step % story.first_block() + 1);
            self.ask(Blank::of(format!("{column} place"), place, position));
            name = phrase![
                story.working.result_name(step / story.first_block()),
                " there"
            ];
            last = worked(story.assemble_note(step));
            let sides = [&[name.clone()], last.sides()].concat();
            let in_result = Blank::new(format!("{column} in Z"), Formula::Equation(sides, None));
            self.ask(in_result.boxed_if(!has_recipe));
        }
        if let (Some(value), Some(_)) = (last.sides().last(), story.walk.run.database()) {
            let directly = Blank::of(
                format!("{column} directly"),
                phrase![name, " directly"],
                value.clone(),
            );
            self.ask(directly.boxed_if(!has_recipe && assembly.is_none()));
        }
    }
}
