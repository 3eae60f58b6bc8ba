//! The stops that show cover at work in the smallest case: two servers, and two lists a and b.

use crate::engine::algebra::Field;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::runs::request::Request;
use crate::engine::runs::user::User;
use crate::engine::wording::counted;
use crate::story::notation::formula::{Bracket, Formula, phrase};
use crate::story::notation::unbroken;
use crate::story::pictures::grid::Accent;
use crate::story::pictures::text_table::{TextRow, TextTable};
use crate::story::steps::note::Note;
use crate::story::steps::stop_content::StopContent;
use crate::story::user::narration::catalogue::narrator;

/// The places of the three rows in each server's table, for a user who wants a.
const WANTED: usize = 0;
const COVER: usize = 1;
const COVERED: usize = 2;

/// A user of the paper's scheme who wants one of two messages.
fn user_wanting(message: &str) -> Option<User> {
    let demand = Demand::parse(Field::new(5).ok()?, 2, &[message]).ok()?;
    let request = Request::new(2, demand)
        .scheme("modified-grs")
        .seed(0.into());
    User::new(&request).ok()
}

fn row(user: &User, server: usize, place: usize) -> Formula {
    narrator(user).row_label(server, place)
}

/// How cover from one server frees a wanted symbol at the other.
pub fn cover() -> Option<StopContent> {
    let user = user_wanting("X1")?;
    let both = |place: usize, purpose: &str| {
        let entries = [row(&user, 0, place), row(&user, 1, place), purpose.into()];
        [TextRow::plain(entries), TextRow::Space]
    };
    let freed = |server: usize| {
        let covered = row(&user, server, COVERED).within(Bracket::Round);
        let symbol = narrator(&user).decoded_label(0, 2 + server);
        phrase![covered, " + ", row(&user, 1 - server, COVER).equals(symbol)]
    };
    let mut rows = Vec::from_iter(
        [
            both(WANTED, "wanted"),
            both(COVER, "cover, for the other server"),
            both(COVERED, "wanted, under cover"),
        ]
        .into_iter()
        .flatten(),
    );
    rows.push(TextRow::of(
        [freed(0), freed(1), "you cancel the cover".into()],
        Accent::Point,
    ));
    let symbols = user.block_length();
    let sentence = format!(
        "To see how to fetch one list unseen, take just two lists, a and b, with symbols a1 to a{symbols} and b1 to b{symbols}. You want a. Each thing that you ask a server for is a row, and costs one symbol. A symbol of b is cover: one server tells you {}, so you can cancel it from the other server's {}.",
        row(&user, 1, COVER),
        unbroken(&row(&user, 0, COVERED)),
    );
    let caption = format!(
        "all {symbols} symbols of a from {}; both lists would take {}",
        counted(user.setting().rows_sent_before(2), "row"),
        2 * symbols
    );
    let table = TextTable::new("A small case: you want a, and not b", rows);
    let picture = table
        .headed(["ask server 1", "ask server 2", ""])
        .captioned(caption);
    Some(StopContent::pictured(
        Note::new("The trick", sentence),
        picture,
    ))
}

/// Why one server's rows look alike whichever list is wanted.
pub fn likeness() -> Option<StopContent> {
    let users = [user_wanting("X1")?, user_wanting("X2")?];
    let both = |place: usize, seen: &str| {
        let entries = [
            row(&users[0], 0, place),
            row(&users[1], 0, place),
            seen.into(),
        ];
        [TextRow::plain(entries), TextRow::Space]
    };
    let rows = [
        both(WANTED, "one a"),
        both(COVER, "one b"),
        both(COVERED, "another a, less another b"),
    ];
    let mut rows = Vec::from_iter(rows.into_iter().flatten());
    rows.pop();
    let sentence = format!(
        "Server 1 sees only its own rows, and they have the same form whichever list you want. It cannot know that you have {} already, as long as the servers do not talk. Only the numbers differ, and you will disguise those.",
        row(&users[0], 1, COVER)
    );
    let table = TextTable::new("The small case: server 1's rows", rows);
    let picture = table.headed(["if you want a", "if you want b", "what it sees, either way"]);
    Some(StopContent::pictured(
        Note::new("Why the trick hides", sentence),
        picture,
    ))
}
