//! A server's screen, which must outlast whatever the server answers.

use rand::{RngExt, SeedableRng};
use serde::Deserialize;
use serde_json::json;

use super::servers::{ShownServer, connect, two_shown_servers};
use super::*;
use crate::engine::packed::header::RunTag;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::roles::server::Server;
use crate::engine::schemes::selection::scheme_names;
use crate::network::server::request_record::{
    AnsweredQuery, ReceivedQuery, RequestOutcome, RequestRecord,
};
use crate::table::TableFile;

fn hand(post: &ShownServer, asked: ReceivedQuery) {
    let opening = Server::new(&post.served.database)
        .answer(asked.query())
        .unwrap();
    let served = AnsweredQuery {
        conduct: Default::default(),
        symbols: opening.symbols().len(),
        opening,
        asked,
    };
    post.shared_inbox.post(RequestRecord::bare(
        ([127, 0, 0, 1], 1).into(),
        RequestOutcome::Query(served),
    ));
}

fn plain(
    field: u64,
    block: usize,
    functions: serde_json::Value,
    rows: serde_json::Value,
) -> ReceivedQuery {
    let query =
        json!({ "field": field, "block_length": block, "functions": functions, "rows": rows });
    ReceivedQuery::Plain(Query::deserialize(query).unwrap().into())
}

#[test]
fn a_plain_query_shows_as_rows_with_their_answers() {
    let mut post = ShownServer::served(Changes::default());
    hand(
        &post,
        plain(
            5,
            8,
            json!([[1, 0, 0, 0], [0, 1, 1, 0]]),
            json!([[[1, 2, 1]], [[2, 1, 2], [1, 4, 1]], []]),
        ),
    );
    // In Example 1's database, X1 has 2 and 0 at positions 2 and 10.
    post.shows("", "= X2 + X3")
        .shows("", "1[2] 2 0")
        .shows("a", "nothing to audit");
    let data = Some(TableFile {
        file: "assets/people.csv".into(),
        ..TableFile::default()
    });
    let mut post = ShownServer::served(Changes {
        data,
        ..Changes::default()
    });
    // With no rows, a query need not fit the database.
    for functions in [json!([]), json!([[]]), json!([[1, 1, 1, 1, 1, 1]])] {
        hand(&post, plain(7, 1, functions, json!([])));
        post.shows("", "0 rows in").keys("↓⇲g");
    }
}

#[test]
fn a_query_arrives_with_all_its_rows_in_sight() {
    let mut posts = two_shown_servers();
    connect(&posts, Changes::default()).keys("⇲");
    posts[1]
        .shows("", "SERVER 2")
        .shows("", "12 rows in (71 bytes)")
        .shows("", "each has the chance 1/4");
    assert!(
        !posts[1].keys("").contains(['↑', '↓']),
        "{}",
        posts[1].keys("")
    );
}

/// `PLT_FORGERIES` sets how many forged queries of each scheme are tried.
#[test]
fn a_forged_query_is_told_and_audited_like_any_other() {
    let each = std::env::var("PLT_FORGERIES").map_or(3, |it| it.parse().unwrap());
    let mut post = ShownServer::served(Changes::default());
    let mut rng = rand::rngs::ChaCha8Rng::seed_from_u64(1);
    let mut forged_schemes = std::collections::BTreeSet::new();
    for (name, combinations) in itertools::iproduct!(scheme_names(), [1, 2]) {
        let scenario = Scenario::from_changes(random(name, [2, 4, 3, combinations])).unwrap();
        let Ok(honest) = Session::new(scenario, None, &Progress::default()) else {
            continue;
        };
        let sound = ServerQuery::all(honest.walk.run.user(), RunTag([7; 8]))
            .last()
            .unwrap()
            .pack();
        let forgeries = (0..2000 * each).filter_map(|_| {
            let mut bytes = sound.clone();
            let from = rng.random_range(41..bytes.len());
            let length = rng.random_range(1..30);
            let byte = rng.random::<u8>() >> rng.random_range(0..8);
            bytes[from..]
                .iter_mut()
                .take(length)
                .for_each(|it| *it = byte);
            ServerQuery::unpack(&bytes).ok().filter(|_| bytes != sound)
        });
        let forgeries = Vec::from_iter(forgeries.take(each));
        if forgeries.len() == each {
            forged_schemes.insert(name);
        }
        for (number, forged) in forgeries.into_iter().enumerate() {
            hand(&post, ReceivedQuery::Packed(forged));
            let latest = post.keys("").contains("The query.");
            assert!(latest, "{name} {number}");
            for keys in ["←", "←", "\t", "⎋⇞", "⇞", "⇞", "a", "↓", "⎋m"] {
                post.keys(keys);
            }
        }
    }
    assert_eq!(forged_schemes, scheme_names().collect());
}

#[test]
fn a_servers_screens_fit_any_size_and_take_any_key() {
    let mut posts = two_shown_servers();
    posts[0].shows("amn\n↓g", "Waiting for the first");
    connect(&posts, Changes::default()).keys("⇲");
    for key in "v?⎋g⎋\t↓⎋zb⎋ia↓→ \n1?⎋⎋p→⎋⎋⎋↑\nM".chars() {
        assert!(!posts[1].keys(&key.to_string()).contains("the real W"));
        for (width, height) in [(1, 1), (40, 12), (41, 30), (200, 13), (160, 45)] {
            posts[1].screen(width, height);
        }
    }
    posts[1]
        .shows("v", "only its own queries")
        .shows("", "SERVER 2");
}
