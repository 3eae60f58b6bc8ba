//! Whatever the user did before, two sendings that hide V have no more in common than chance.

use itertools::Itertools;
use rand::{RngExt, SeedableRng};

use super::servers::{ShownServer, connect, connect_with};
use super::*;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::exchange::query::Slots;
use crate::table::TableFile;

const DEMANDS: [&str; 4] = ["a", "a+b", "a+2*b", "c-d"];

fn received(server: &ShownServer) -> Vec<ServerQuery> {
    let inbox = server.shared_inbox.collect().unwrap_or_default();
    let queries = inbox.queries.iter();
    queries
        .filter_map(|it| it.served.asked.server_query().cloned())
        .collect()
}

/// Plays a random series of deeds, and returns every query that the second server got.
fn play(scheme: &str, series: u64) -> Vec<ServerQuery> {
    let mut rng = rand::rngs::ChaCha8Rng::seed_from_u64(series);
    let folder = tempfile::tempdir().unwrap();
    let [table, saved] = ["table.csv", "saved.toml"].map(|name| folder.path().join(name));
    let serve = |finer: usize| {
        let row = (0..4).map(|column| if column == finer { "1.5" } else { "1" });
        std::fs::write(&table, format!("a,b,c,d\n{}\n", row.format(","))).unwrap();
        [(); 2].map(|()| {
            ShownServer::served(Changes {
                data: Some(TableFile {
                    file: table.clone(),
                    ..TableFile::default()
                }),
                ..Changes::default()
            })
        })
    };
    let (mut servers, mut queries) = (serve(0), Vec::new());
    let mut app = connect(
        &servers,
        Changes {
            scheme: Some(scheme.into()),
            ..Changes::default()
        },
    );
    let save = |app: &mut App| {
        let _ = std::fs::remove_file(&saved);
        app.keys(&format!("w⌧{}\n", saved.display())).shows("Wrote");
    };
    save(&mut app);
    for _ in 0..40 {
        match rng.random_range(0..7) {
            0 | 1 => drop(app.keys(&format!("e↓↓↓↓⌧{}\n", DEMANDS[rng.random_range(0..4)]))),
            2 => drop(app.keys("u")),
            3 => drop(app.keys("U")),
            4 => save(&mut app),
            deed => {
                if deed == 6 {
                    queries.extend(received(&servers[1]));
                    servers = serve(rng.random_range(0..4));
                }
                let scenario = crate::scenario::load(&saved).unwrap();
                app = connect_with(&servers, Some(scenario), Changes::default());
            }
        }
        assert!(app.keys("⇲").session.walk.run.is_answered());
    }
    queries.into_iter().chain(received(&servers[1])).collect()
}

#[test]
fn no_two_sendings_share_a_tag_or_more_entries_than_chance() {
    for (series, scheme) in (1..).zip(["one-shot", "private-computation", "multi-message"]) {
        let queries = play(scheme, series);
        assert!(queries.len() >= 20, "{scheme}: {}", queries.len());
        assert!(queries.iter().map(|it| it.run).all_unique(), "{scheme}");
        let (mut equal, mut by_chance) = (0, 0.0);
        for [one, other] in queries.iter().array_combinations() {
            match (&one.query.slots, &other.query.slots) {
                // Among 2^61 − 1 symbols, chance repeats none.
                (Slots::Vectors(first), Slots::Vectors(second)) => {
                    let mut entries = first.entries().iter();
                    assert!(entries.all(|it| !second.entries().contains(it)), "{scheme}");
                }
                (Slots::Positions(first), Slots::Positions(second)) => {
                    let blocks = [one, other].map(|it| it.setting.block_length);
                    let pairs = first.iter().zip(second);
                    by_chance += pairs.len() as f64 / blocks[0].max(blocks[1]) as f64;
                    equal += pairs.filter(|(a, b)| a.position == b.position).count();
                }
                _ => panic!("{scheme} sent slots of two kinds"),
            }
        }
        assert!(equal as f64 <= 1.4 * by_chance, "{equal} for {by_chance}");
    }
}
