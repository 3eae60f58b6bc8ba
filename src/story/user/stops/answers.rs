//! The stops that get the answers and decode them. Each works one step out as its example.

use itertools::Itertools;

use crate::engine::protocol::contract::plan::Operand;
use crate::engine::protocol::roles::conduct::Conduct;
use crate::engine::wording::counted;
use crate::story::pictures::Picture;
use crate::story::steps::activity::Activity;
use crate::story::steps::note::Note;
use crate::story::steps::stop::Stop;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::story::Story;
use crate::story::user::story::UserStory;

impl UserStory<'_> {
    /// The note of step `example`, in the scheme's own words for the stop if it has any. A run
    /// that has lost answers keeps the step's words, which say what is lost.
    fn example_note(&self, stop: Stop, example: usize) -> Note {
        let step = self.note(example);
        match self.narrated(stop).filter(|_| self.losses().is_none()) {
            Some(own) => Note {
                title: own.note.title,
                sentence: own.note.sentence,
                arithmetic: [own.note.arithmetic, step.arithmetic].concat(),
                ..step
            },
            None => step,
        }
    }

    /// The stop on the first answer, or `None` if its server is faulty, which its step tells.
    pub fn first_answer(&self, stop: Stop) -> Option<StopContent> {
        let (server, place) = self.setting().answerer(0);
        if self.conduct(server) != Conduct::Honest {
            return None;
        }
        let row = self.setting().layout.sent()[place] as usize;
        let sentence = format!(
            "Server {} works out its first row from the messages, and returns that one symbol. Only you know the row as {}.",
            server + 1,
            self.working.narrator().row_label(server, row)
        );
        let note = Note {
            title: "The first answer".into(),
            sentence,
            ..self.note(stop.at())
        };
        Some(StopContent::in_panes(note, self.own_picture(stop.at())))
    }

    pub fn other_answers(&self) -> StopContent {
        let last = self.timeline().last();
        let symbols: usize = self
            .servers()
            .map(|server| self.traffic(last, server).1)
            .sum();
        let scope = match self.timeline().blocks {
            1 => "in all",
            _ => "for the first block",
        };
        let mut sentence = format!(
            "The other rows are answered in the same way, with one symbol each. So you download {} {scope}.",
            counted(symbols, "symbol")
        );
        if self
            .walk
            .conducts
            .iter()
            .any(|&conduct| conduct != Conduct::Honest)
        {
            sentence += &format!(" This run has faults: {}.", self.walk.faulty_servers());
        }
        StopContent::in_panes(Note::new("All the answers", sentence), [])
    }

    /// The stop on the repair. Its example is the first row with a lie in it, if there is one.
    pub fn repair_stop(&self, stop: Stop) -> StopContent {
        let rows = stop.steps().len();
        let with_lie = (0..rows).find(|&place| !self.liars_at(place).is_empty());
        let example = stop.start + with_lie.unwrap_or(0);
        let note = self.note(example).followed_by(rows - 1);
        StopContent::in_panes(note, self.own_picture(example))
    }

    pub fn restore_stop(&self, stop: Stop) -> StopContent {
        let mut note = self.example_note(stop, stop.start);
        // A row of round 1 is an easy case, so the first row of round 2 is worked out as well.
        let layout = &self.setting().layout;
        let mut rounds = layout
            .restored()
            .iter()
            .map(|&row| layout.round_of(row as usize));
        if let Some(step) = rounds.position(|round| round == 1).filter(|&step| step > 0) {
            note.arithmetic.extend(self.restoring_equation(step));
        }
        StopContent::in_panes(note, self.restoring_sum(0).map(Picture::Grid))
    }

    /// How many servers' answers go into the symbol that step `at` decodes.
    fn servers_read(&self, at: usize) -> usize {
        let (_, recipe) = self.decoding(self.timeline().locate(at).1);
        let servers = recipe.iter().filter_map(|&(_, source)| match source {
            Operand::Row { server, .. } => Some(server),
            Operand::Decoded { .. } => None,
        });
        servers.unique().count()
    }

    /// The stop on the first symbols. Its example is one whose cover comes from another server.
    pub fn first_decoded(&self, stop: Stop) -> StopContent {
        let example = stop
            .steps()
            .max_by_key(|&at| self.servers_read(at))
            .unwrap_or(stop.at());
        StopContent::in_panes(self.example_note(stop, example), self.own_picture(example))
    }

    pub fn other_decoded(&self, stop: Stop) -> StopContent {
        let mut note = self.note(stop.at());
        if self.losses().is_none() {
            note.title = "All the symbols".into();
            note.sentence = format!(
                "The rest come out in the same way, which makes {}. Here is the last.",
                counted(
                    self.timeline().done(Activity::Decode, stop.at()),
                    "decoded symbol"
                )
            );
        }
        StopContent::in_panes(note, self.own_picture(stop.at()))
    }

    pub fn assemble_stop(&self, stop: Stop) -> StopContent {
        let mut note = self.example_note(stop, stop.start);
        // The secrets that the step reads have letters that no stop has explained.
        note.reads.retain(|cell| !self.disguises().contains(cell));
        let plot = self.plot(stop.at()).map(Picture::Plot);
        StopContent::in_panes(note.followed_by(stop.steps().len() - 1), plot)
    }
}
