//! The stops that send the tables, and show what a server can tell from its query.

use itertools::Itertools;

use crate::engine::audit::posterior::Audit;
use crate::engine::wording::{count, counted, magnitude};
use crate::story::audit::chances::{chances, known_member};
use crate::story::audit::twins::twins;
use crate::story::pictures::text_table::{TextRow, TextTable};
use crate::story::server::stops::first_lines;
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;
use crate::story::steps::story::Story;
use crate::story::user::story::UserStory;

impl UserStory<'_> {
    fn support(&self) -> &[usize] {
        self.working.user.demand.support()
    }

    pub fn tables_sent(&self) -> StopContent {
        let (layout, narrator) = (&self.setting().layout, self.working.narrator());
        let sent = layout.sent();
        let disguised = self.server(0).first_rows();
        let written = first_lines(sent.len(), disguised.len(), |place| {
            narrator.row_label(0, sent[place] as usize)
        });
        let rows = written
            .into_iter()
            .zip(disguised)
            .map(|(written, disguised)| TextRow::plain([written, disguised]));
        let table = TextTable::new("Server 1's rows", rows.collect());
        let unsent = match layout.restored().len() {
            0 => String::new(),
            rows => format!(
                " You keep back the {} marked \"not sent\".",
                counted(rows, "row")
            ),
        };
        let sentence = format!(
            "Each server gets its own {}, with real functions, positions and signs in place of your letters.{unsent}",
            counted(sent.len(), "row")
        );
        let picture = table.headed(["you write", "server 1 gets"]);
        StopContent::pictured(Note::new("The tables go out", sentence), picture)
    }

    pub fn server_view(&self) -> StopContent {
        let sentence = "This is all that server 1 knows of you, and it is called your query. The server knows the whole method too. Can it tell which messages you want?";
        StopContent::pictured(
            Note::new("What a server sees", sentence),
            self.server(0).query_picture(),
        )
    }

    pub fn twin_stop(&self) -> Option<StopContent> {
        let quick = self.walk.users_audit()?;
        let mut witnesses = quick.witnesses.iter().filter(|witness| witness.identical);
        let Some(twin) =
            witnesses.find(|witness| witness.user.demand().support() != self.support())
        else {
            return Some(self.no_twin());
        };
        let observers = match self.setting().shape.colluders() {
            1 => "server 1".into(),
            colluders => format!("the first {colluders} servers"),
        };
        let sentence = format!(
            "Here is another user, who wants other messages and made other random draws. Run by the same method, your twin sends {observers} the very same query, in every number of every row. So the query cannot show which of you sent it."
        );
        let users = [self.working.user, &twin.user];
        let picture = twins(users, ["you", "your twin"], 0, self.working.names);
        Some(StopContent::pictured(
            Note::new("A twin", sentence),
            picture,
        ))
    }

    /// The stop for a query that only the real W could have sent, with the leak if it can be drawn.
    fn no_twin(&self) -> StopContent {
        let note = Note::new(
            "No twin",
            "No user with another W could have sent this query, so it gives W away.",
        );
        let mut missing = self.setting().without.iter();
        match missing.find_map(|&safeguard| self.walk.leak_picture(safeguard)) {
            Some(leak) => StopContent::pictured(note, leak.clone()),
            None => StopContent::pictured(note, self.server(0).query_picture()),
        }
    }

    /// The sentence that names all that W's privacy rests on.
    fn conditions_sentence(&self) -> String {
        let conditions = self.walk.provenance.conditions(self.setting());
        format!("That holds if {}.", conditions.iter().format("; and if "))
    }

    fn chances_note(&self, audit: &Audit) -> Note {
        let setting = self.setting();
        if audit.is_as_promised() && !audit.is_level() {
            let sentence = format!(
                "Only the parts have a twin, so {} of {} sets remain. But each message is in just one part, and so is as likely to be in W as before. That is called individual privacy. {}",
                count(audit.remaining()),
                magnitude(audit.total),
                self.conditions_sentence()
            );
            return Note::new("What it learns", sentence);
        }
        if setting.is_flawed() || !audit.is_level() || !audit.causes().is_empty() {
            return Note::new("What it learns", audit.conclusion(&setting.scheme_claim()));
        }
        let secrets = match setting.rests_on_coefficients() {
            true => "weights and draws",
            false => "draws",
        };
        let sentence = format!(
            "Every other W has such a twin. Each needs its own {secrets} to give this query, and as those are random, no twin is likelier than you. So all {} sets stay equally likely, and the server learns nothing about W. {}",
            count(audit.candidates.len()),
            self.conditions_sentence()
        );
        let mut note = Note::new("It learns nothing", sentence);
        if let Some(guess) = audit.guess(self.working.names, Some(self.support())) {
            note.title = "What it learns".into();
            note = note.showing(format!("But your weights were typed, not drawn. {guess}"));
        } else if setting.rests_on_coefficients() {
            note = note.showing("A server that knew your weights could pick out your W.");
        }
        note
    }

    pub fn known_member_stop(&self) -> Option<StopContent> {
        let audit = &self.walk.users_audit()?.audit;
        known_member(
            audit,
            self.working.names,
            self.support()[0],
            Some(self.support()),
        )
    }

    pub fn chances_stop(&self) -> StopContent {
        let Some(quick) = self.walk.users_audit() else {
            let sentence = format!(
                "Press a for the audit, which works out the chance of each W from this query. At these sizes that takes a moment. {}",
                self.walk.provenance.claim(self.setting())
            );
            let note = Note::new("What it learns", sentence);
            return StopContent::pictured(note, self.server(0).query_picture());
        };
        let picture = chances(&quick.audit, self.working.names, Some(self.support()));
        StopContent::pictured(self.chances_note(&quick.audit), picture)
    }
}
