//! Two users with different W, side by side, above the one query that both send.

use crate::engine::protocol::problem::database::Names;
use crate::engine::runs::user::User;
use crate::story::notation::formula::{Formula, phrase};
use crate::story::pictures::grid::Accent;
use crate::story::pictures::text_table::{TextRow, TextTable};
use crate::story::steps::topic::{DEMAND, VECTORS};
use crate::story::user::working::UserWorking;

/// The most rows that are searched for one that the two users write differently.
const ROWS_SEARCHED: usize = 64;

/// A table of what two users keep secret, and what they send to `server`.
pub fn twins(users: [&User; 2], headings: [&str; 2], server: usize, names: &Names) -> TextTable {
    let setting = users[0].setting();
    let workings = users.map(|user| UserWorking {
        user,
        names,
        outputs: &[],
    });
    let both = |accent: Accent, text: &dyn Fn(&UserWorking) -> Formula| {
        TextRow::of(workings.iter().map(text), accent)
    };
    let label = |working: &UserWorking, row: usize| working.narrator().row_label(server, row);
    let sent = setting.layout.sent();
    let rows = sent.iter().take(ROWS_SEARCHED).map(|&row| row as usize);
    let differing = rows
        .clone()
        .find(|&row| label(&workings[0], row) != label(&workings[1], row));
    let row = differing.unwrap_or(sent[0] as usize);

    let mut rows = vec![
        TextRow::Heading("In secret, they differ".into()),
        both(Accent::Plain, &|working| {
            working.line(DEMAND, setting.shape.combinations(), 1)
        }),
        both(Accent::Plain, &|working| working.line(DEMAND, 0, 1)),
    ];
    rows.extend(differing.map(|row| {
        both(Accent::Plain, &|working| {
            phrase!["writes the row ", label(working, row)]
        })
    }));
    rows.push(TextRow::Space);
    rows.push(TextRow::Heading(format!(
        "What server {} gets is the same",
        server + 1
    )));
    if setting.about().sends_vectors() {
        rows.push(both(Accent::Point, &|working| working.line(VECTORS, 0, 1)));
    }
    let opening = if differing.is_some() {
        "that row, as "
    } else {
        "the row "
    };
    rows.push(both(Accent::Point, &|working| {
        phrase![opening, working.sent_form(server, row)]
    }));
    TextTable::new("Two users, one query", rows).headed(headings)
}
