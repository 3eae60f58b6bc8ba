//! The last stops: the rate, and a recap with its limits.

use crate::engine::protocol::exchange::promise::Privacy;
use crate::engine::protocol::problem::tolerance::Tolerance;
use crate::engine::wording::{count, sentence};
use crate::story::overview::plan;
use crate::story::pictures::Picture;
use crate::story::pictures::text_table::{TextRow, TextTable};
use crate::story::steps::note::Note;
use crate::story::steps::stop::Stop;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::story::Story;
use crate::story::user::story::UserStory;

const WAYS_ON: &str = "Press m for the course of lessons, v and Home to see this run through a server's eyes, or o to open other runs";

impl UserStory<'_> {
    /// Why the paper's scheme downloads what it does, if the run has cover and no padding.
    fn download_reason(&self) -> Option<String> {
        let (run, setting) = (&self.walk.run, self.setting());
        self.working.narrator().wanted_function()?;
        let cover = run.downloaded() - run.wanted();
        let is_plain =
            setting.asked_servers() > 1 && self.length().is_multiple_of(setting.block_length);
        let unsent = match setting.asked_servers()
            * setting.layout.restored().len()
            * self.timeline().blocks
        {
            0 => String::new(),
            rows => format!(", and you worked out {} more yourself", count(rows)),
        };
        let elsewhere = match setting.asked_servers() {
            2 => "at the other",
            _ => "at all the others",
        };
        (is_plain && cover > 0).then(|| {
            format!(
                "Of your {} answers, {} each bring a wanted symbol. The other {} are cover. You need so few because each is asked of one server and used again {elsewhere}{unsent}.",
                count(run.downloaded()),
                count(run.wanted()),
                count(cover)
            )
        })
    }

    /// How the run's rate stands against the best that is possible.
    fn standing(&self) -> String {
        let bound = &self.walk.bound.rate;
        let name = self.walk.bound_name();
        let (rivals, terms) = (self.walk.rivals(), self.walk.bound_terms());
        // Against faulty servers the bound is an argument of our own, and no published theorem.
        let opening = match self.setting().shape.tolerance() {
            Tolerance::NONE => "A theorem says that no",
            _ => "No",
        };
        let mut standing = match self.walk.run.rate() == *bound {
            true => format!(
                "{opening} {rivals} can do better. That limit, {}, is called the {name}{terms}.",
                bound.brief()
            ),
            false => format!(
                "No {rivals} can pass {}, a limit called the {name}{terms}.",
                bound.brief()
            ),
        };
        standing.extend(self.walk.joint_capacity().map(|joint| format!(" {joint}")));
        standing
    }

    /// A sentence on why counting symbols flatters a run on a table, with a space before it.
    fn symbol_price(&self) -> Option<String> {
        let numbers = self.setting().shape.messages() * self.walk.result_rows();
        let each = self.walk.labels.table_bits? as f64 / numbers as f64;
        Some(format!(
            " But the bars count symbols, of {} bits each, and this table's own numbers need {each:.0} on average.",
            self.setting().symbol_bits()
        ))
    }

    pub fn rate_stop(&self, stop: Stop) -> StopContent {
        let mut note = self.note(stop.at());
        // The last line is the privacy claim, which the recap puts in plainer words.
        note.arithmetic.pop();
        if self.walk.trouble().is_none() {
            let reason = self.download_reason().unwrap_or_else(|| {
                "It is the symbols that you wanted, over those that you downloaded.".into()
            });
            note.sentence = format!("{reason} {}", self.standing());
            note.sentence.extend(self.symbol_price());
        }
        StopContent::pictured(note, Picture::RateBars(self.rate_bars()))
    }

    /// The rows of the recap on privacy: what it rests on, or why there is none.
    fn limits(&self) -> Vec<TextRow> {
        let (setting, provenance) = (self.setting(), self.walk.provenance);
        if setting.is_flawed() || setting.shape.unwanted() == 0 {
            return vec![
                TextRow::Heading("Privacy".into()),
                TextRow::plain([setting.scheme_claim()]),
            ];
        }
        let conditions = provenance
            .conditions(setting)
            .into_iter()
            .map(|clause| sentence(&clause));
        let caveats = provenance
            .caveats(setting)
            .into_iter()
            .filter(|_| !provenance.is_example);
        let (heading, given_away) = match setting.privacy() {
            Privacy::Joint => (
                "Joint privacy: no server learns anything of the set W, on these terms",
                None,
            ),
            Privacy::Individual => (
                "Individual privacy: each message is hidden, on these terms",
                Some(format!(
                    "It is not joint privacy: a server learns that W is one of {} sets.",
                    count(setting.shape.parts())
                )),
            ),
        };
        let lines = conditions
            .chain(caveats)
            .chain(given_away)
            .map(|line| TextRow::plain([line]));
        [TextRow::Heading(heading.into())]
            .into_iter()
            .chain(lines)
            .collect()
    }

    pub fn recap(&self) -> StopContent {
        let setting = self.setting();
        let parts = plan(setting, self.timeline()).into_iter();
        let mut rows = vec![TextRow::Heading("The method".into())];
        rows.extend(parts.map(|(_, part)| TextRow::plain([part])));
        rows.push(TextRow::Space);
        rows.extend(self.limits());

        let outcome = match self.walk.trouble() {
            Some(trouble) => sentence(&trouble),
            None => format!("You got Z at rate {}.", self.walk.run.rate().brief()),
        };
        let source = match self.working.narrator().wanted_function() {
            Some(_) => "Kazemi and Sprintson's scheme, here",
            None => "the scheme",
        };
        let sentence = format!(
            "{outcome} This method is {source} called {}.",
            setting.about().name
        );
        let note = Note::new("In short", sentence);
        let note = match self.walk.saving() {
            Some(saving) => note
                .showing(saving.verdict())
                .showing(format!("{WAYS_ON}.")),
            None => note.showing(format!("{WAYS_ON}, such as a real table of wines.")),
        };
        StopContent::full_screen(note, vec![TextTable::new("Recap", rows).into()])
    }
}
