//! The stops that only the paper's scheme has: its functions, its table and its disguise.

use itertools::Itertools;

use super::grs_stops::mix;
use super::narrator::Narrator;
use crate::engine::algebra::polynomial;
use crate::engine::algebra::subsets::{self, Subset};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::problem::database::Names;
use crate::engine::schemes::modified_grs::plan::ModifiedGrsPlan;
use crate::engine::schemes::parts::grs::roots;
use crate::engine::wording::{count, counted};
use crate::story::notation::formula::{Bracket, Formula, NameRole, Separator, phrase};
use crate::story::notation::{
    coefficient, combination, disguised, equation, function, sum, unbroken,
};
use crate::story::pictures::grid::{Accent, excerpt};
use crate::story::pictures::text_table::{TextRow, TextTable};
use crate::story::steps::idea::Idea;
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;

/// The most functions that are listed.
const MOST_LISTED: usize = 6;

fn letter(function: usize) -> Formula {
    disguised(NameRole::Function(function), None)
}

impl ModifiedGrsPlan {
    pub fn own_stop(&self, idea: Idea, names: &Names) -> Option<StopContent> {
        let note = match idea {
            Idea::OwnMix => return Some(self.own_mix_stop(names)),
            Idea::Functions => return Some(self.functions_stop(names)),
            Idea::FirstRound if self.scales.len() > 1 => self.first_round_note(),
            Idea::WantedRows => self.wanted_rows_note()?,
            Idea::AlikeRows => self.alike_rows_note()?,
            Idea::WholeTable => self.whole_table_note()?,
            Idea::Shuffle => self.shuffle_stop_note()?,
            Idea::Signs => self.signs_stop_note(),
            Idea::Restore => self.restore_stop_note(),
            Idea::FirstDecoded if self.scales.len() > 1 => self.cancelling_note()?,
            Idea::Assemble => self.assemble_stop_note(),
            _ => return None,
        };
        Some(StopContent::in_panes(note, []))
    }

    fn support_of(&self, function: usize) -> Vec<usize> {
        subsets::unrank(function, self.shape.messages(), self.shape.support())
    }

    /// The mix of super-messages that leaves only the messages of a function.
    fn mix_of(&self, function: usize) -> Formula {
        let roots = roots(&self.grs.points, &self.support_of(function));
        mix(self.field, &polynomial::from_roots(self.field, &roots))
    }

    /// A table with a row for each of the first few functions, and for the wanted one.
    fn function_table(&self, title: &str, entries: impl Fn(usize) -> Vec<Formula>) -> TextTable {
        let (wanted, total) = (self.assignment.wanted, self.scales.len());
        let first = excerpt([], total)
            .into_iter()
            .filter(|&other| other != wanted);
        let row = |function: usize| {
            let is_wanted = function == wanted;
            let mut entries = entries(function);
            entries.push(if is_wanted { "yours".into() } else { "".into() });
            TextRow::of(
                entries,
                if is_wanted {
                    Accent::Point
                } else {
                    Accent::Plain
                },
            )
        };
        let listed = first.take(MOST_LISTED - 1).chain([wanted]).sorted();
        let table = TextTable::new(title, listed.map(row).collect());
        match total > MOST_LISTED {
            true => table.captioned(format!("{MOST_LISTED} of {}", count(total))),
            false => table,
        }
    }

    fn own_mix_stop(&self, names: &Names) -> StopContent {
        let giveaway = match self.grs.roots[..] {
            [root] => {
                format!(" The {root} in yours is the point of the message that you left out.")
            }
            _ => String::new(),
        };
        let sentence = format!(
            "You could ask a server for just your mix, {}, and download nothing else. But each W has its own mix, so the server would read W from it.{giveaway}",
            unbroken(&self.mix_of(self.assignment.wanted))
        );
        let entries =
            |function: usize| vec![names.set(&self.support_of(function)), self.mix_of(function)];
        let table = self.function_table("Each W has its own mix", entries);
        let picture = table.headed(["W", "the mix that cancels the rest", ""]);
        StopContent::pictured(Note::new("Why not ask for your mix", sentence), picture)
    }

    fn functions_stop(&self, names: &Names) -> StopContent {
        let wanted = function(self.assignment.wanted);
        let sentence = format!(
            "So you hide your mix among decoys: you list the mix for every possible W. Each is scaled by a random number other than 0, which is easy to undo. These {} sums are called functions. Only {wanted} is of use to you. The task is now to fetch {wanted}, without showing which function you fetch.",
            count(self.scales.len())
        );
        let multiple = Formula::from('Z').equals(Formula::from(self.unscale).times(wanted));
        let entries = |index: usize| {
            let scaled =
                Formula::from(self.scales[index]).times(self.mix_of(index).within(Bracket::Round));
            let coefficients = self.functions.coefficients(self.field, index);
            vec![
                names.set(&self.support_of(index)),
                function(index).equals(scaled),
                names.combination(self.field, &coefficients),
            ]
        };
        let table = self.function_table("One function for each W", entries);
        let picture = table.headed(["W", "its function", "which comes to", ""]);
        let undone = Formula::from(self.unscale).times(self.scales[self.assignment.wanted]);
        let undone = equation(self.field, [undone, 1usize.into()]);
        StopContent::pictured(
            Note::new("The functions", sentence).showing(phrase![multiple, ", as ", undone]),
            picture,
        )
    }

    fn first_round_note(&self) -> Note {
        let (functions, basis) = (self.scales.len(), self.shape.super_messages());
        let wanted = self.wanted_letter();
        let table = match self.shape.servers() {
            1 => "You write the server a table of rows, each of which costs one symbol. To hide your letter from a lone server, you need them all.".into(),
            _ => format!("You write each server a table of rows, in stages called rounds, numbered at the left. Round 1 is one symbol of each letter. All but {wanted} will serve as cover."),
        };
        let sentence = format!(
            "Now your real task. Write a for Y1, b for Y2 and so on; you want {wanted}. {table}"
        );
        let note = Note::new("Round 1", sentence);
        if functions == basis {
            return note;
        }
        let free = |function: usize| {
            letter(function).equals(combination(
                self.field,
                &self.redundancy.mix(function),
                letter,
            ))
        };
        let examples = (basis..functions).take(2).map(free).collect();
        let examples = Formula::Joined(Separator::Commas, examples);
        note.showing(format!(
            "Every letter is a mix of the same {}, so the later ones follow from the first {basis}. Whatever you want, you need not send them:",
            counted(basis, "super-message")
        ))
        .showing(examples)
    }

    /// Server 1's first row that joins the wanted letter to `others` more, then its cover, and the
    /// server that gives that cover.
    fn covered_row(&self, others: usize) -> Option<(Formula, Formula, usize)> {
        let (stages, wanted) = (&self.assignment.stages, self.assignment.wanted);
        let stage = stages.at(0).find(|stage| stage.size == others + 1)?;
        let cover = Subset::of(
            (0..stages.functions)
                .filter(|&other| other != wanted)
                .take(others),
        );
        let parent = stages.parent(stage);
        Some((
            self.row_label(0, stages.row(stage, 0, cover.with(wanted))),
            self.row_label(parent.server, stages.row(parent, 0, cover)),
            parent.server,
        ))
    }

    /// Server 1's first row of round 2 that is not sent, if there is one.
    fn unsent_pair(&self) -> Option<Formula> {
        let (stages, basis) = (&self.assignment.stages, self.shape.super_messages());
        let stage = stages.at(0).find(|stage| stage.size == 2)?;
        let pair = (basis + 1 < stages.functions).then(|| Subset::of([basis, basis + 1]))?;
        Some(self.row_label(0, stages.row(stage, 0, pair)))
    }

    fn wanted_rows_note(&self) -> Option<Note> {
        let (row, cover, giver) = self.covered_row(1)?;
        let sentence = format!(
            "This is the trick of the small case. Server 1's row {} puts a new symbol of {} under the cover {cover}. Server {} gives you {cover} in round 1, so you can cancel it. Every other symbol of cover is used in the same way.",
            unbroken(&row),
            self.wanted_letter(),
            giver + 1
        );
        let note = Note::new("Round 2, the wanted rows", sentence);
        Some(match self.unsent_pair() {
            Some(_) => note.showing(
                "A plus would cancel as well. The minus will save you a row at the next stop.",
            ),
            None => note,
        })
    }

    fn alike_rows_note(&self) -> Option<Note> {
        let (stages, wanted) = (&self.assignment.stages, self.assignment.wanted);
        let stage = stages.at(0).find(|stage| stage.size == 2)?;
        let others = (0..stages.functions).filter(|&other| other != wanted);
        let (first, second) = others.take(2).collect_tuple()?;
        let partner = |other: usize| {
            let (index, _) = self.assignment.signed_index(stage, Subset::of([other]));
            self.decoded_label(0, index)
        };
        let sentence = format!(
            "So far every pair has {wanted} in it, which a server would notice. So the other pairs get rows too, as cover for round 3. They reuse numbers: {} was paired with {} and {} with {}, and each takes the other's number, which gives {}.",
            letter(first),
            partner(first),
            letter(second),
            partner(second),
            unbroken(&self.row_label(0, stages.row(stage, 0, Subset::of([first, second])))),
            wanted = self.wanted_letter()
        );
        let note = Note::new("Round 2, the other rows", sentence);
        Some(match self.unsent_pair() {
            Some(unsent) => note.showing(format!(
                "With these numbers and signs, {} turns out to be a weighted sum of the rows above it, so it is not sent. You will work it out when you decode.",
                unbroken(&unsent)
            )),
            None => note,
        })
    }

    fn whole_table_note(&self) -> Option<Note> {
        let (row, cover, giver) = self.covered_row(2)?;
        let sentence = format!(
            "Each round adds a letter. The cover in {} is server {}'s row {}. Now all {} of {} are there, and each table has every set of letters, so no letter stands out.",
            unbroken(&row),
            giver + 1,
            unbroken(&cover),
            counted(self.signs.len(), "symbol"),
            self.wanted_letter()
        );
        Some(Note::new("The whole table", sentence))
    }

    fn shuffle_stop_note(&self) -> Option<Note> {
        let (row, ..) = self.covered_row(1)?;
        let cure = match self.without.contains(&Safeguard::Shuffle) {
            true => "A shuffle of the positions would hide that, but it is OFF in this run.",
            false => {
                "So you shuffle: one secret random order, for all letters, says which real position each of your numbers stands for. Now any W, with some shuffle of its own, could send what you send."
            }
        };
        let sentence = format!(
            "Your numbers would still give you away. In {} the wanted symbol is newer than its cover, so it has the higher number. {cure}",
            unbroken(&row)
        );
        let index = self.shape.servers();
        let position = self.shuffle.position(index);
        let wanted = function(self.assignment.wanted);
        Some(Note::new("The shuffle", sentence).showing(phrase![
            "Your ",
            self.decoded_label(0, index),
            " stands for ",
            wanted.clone().at(position),
            format!(", the symbol at position {} of ", position + 1),
            wanted,
            "."
        ]))
    }

    fn signs_stop_note(&self) -> Note {
        let cure = match self.without.contains(&Safeguard::Signs) {
            true => {
                "A random sign for each position would hide that, but signs are OFF in this run."
            }
            false => {
                "So you toss a secret coin for each position, and on tails you flip the sign of every symbol there. Now any W, with some tosses of its own, could send your signs."
            }
        };
        let leak = match self.covered_row(2) {
            Some((row, ..)) => format!(
                "In {} the two letters of the cover have opposite signs, which narrows down the letter you want.",
                unbroken(&row)
            ),
            None => {
                "With more letters, the signs of a row would narrow down the one you want.".into()
            }
        };
        let note = Note::new("The signs", format!("{leak} {cure}"));
        let Some(index) = self.signs.iter().position(|&sign| sign < 0) else {
            return note;
        };
        let position = self.shuffle.position(index) + 1;
        note.showing(phrase![
            format!("Position {position} came up tails, so your "),
            self.meaning(index),
            "."
        ])
    }

    /// A clause on what a symbol of the wanted letter is, as in `a4 stands for -Y1[6]`.
    fn meaning(&self, index: usize) -> Formula {
        let real = function(self.assignment.wanted).at(self.shuffle.position(index));
        let signed = sum([(self.signs[index].into(), real)]);
        phrase![self.decoded_label(0, index), " stands for ", signed]
    }

    fn restore_stop_note(&self) -> Note {
        let sentence = format!(
            "Now you work out the rows that were not sent, and write their values in brackets. All {} letters are mixes of the same {}, so each such row is a weighted sum of the others in its round:",
            count(self.scales.len()),
            counted(self.shape.super_messages(), "super-message")
        );
        Note::new("The rows not sent", sentence)
    }

    fn cancelling_note(&self) -> Option<Note> {
        let (row, cover, giver) = self.covered_row(1)?;
        let sentence = format!(
            "Round 1 gave you {} of {} with no cover. The next is in server 1's row {}, and server {} has told you {cover}. Together they leave the wanted symbol.",
            counted(self.shape.servers(), "symbol"),
            self.wanted_letter(),
            unbroken(&row),
            giver + 1
        );
        Some(Note::new("The cover cancels", sentence))
    }

    fn assemble_stop_note(&self) -> Note {
        let wanted = function(self.assignment.wanted);
        let sentence = format!(
            "Your symbols of {} are in your shuffled order. You put each back at its real position, and flip its sign back if it was flipped. That gives {wanted}. As you saw, Z is {} times {wanted}.",
            self.wanted_letter(),
            self.unscale
        );
        let index = self.shuffle.index(0);
        let factor = i64::from(self.signs[index]) * coefficient(self.field, self.unscale);
        Note::new("The disguise comes off", sentence).showing(phrase![
            "Your ",
            self.meaning(index),
            ", so its factor is ",
            equation(
                self.field,
                [
                    Formula::Number(factor.into()),
                    self.field.symbol(factor.into()).into()
                ]
            ),
            ":"
        ])
    }
}
