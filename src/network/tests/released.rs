//! The packed queries of the second release, with the answers that it gave.

use super::*;
use crate::packed::server_query::ServerQuery;
use crate::protocol::roles::server::Server;

#[test]
fn the_same_request_is_packed_and_answered_as_it_was() {
    for scheme in [
        "modified-grs",
        "compact",
        "single-server",
        "multi-message",
        "private-computation",
        "one-shot",
    ] {
        let [query, answer] = ["query", "answer"].map(|kind| {
            std::fs::read(format!("tests/released/format-2/network/{scheme}.{kind}")).unwrap()
        });
        let (old, held) = (ServerQuery::unpack(&query).unwrap(), served(1));
        let answered = Server::new(&held.database).answer(&old.query).unwrap();
        assert_eq!(held.info.pack_answer(&answered), answer, "{scheme}");
        let new = ServerQuery::all(&user(scheme, "X1 + 2X3", 9), old.run)
            .next()
            .unwrap();
        assert_eq!(new.pack(), query, "{scheme}");
    }
}
