//! The packed queries of earlier releases, with the answers that those releases gave.

use super::*;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::roles::server::Server;

/// Checks that server 1's frozen query gets its frozen answer, and is still what `request` gives.
fn assert_unchanged(folder: &str, scheme: &str, request: Request) {
    let read = |kind| std::fs::read(format!("tests/released/{folder}/network/{scheme}.{kind}"));
    let [query, answer] = ["query", "answer"].map(|kind| read(kind).unwrap());
    let (old, held) = (ServerQuery::unpack(&query).unwrap(), served(1));
    let answered = Server::new(&held.database).answer(&old.query).unwrap();
    assert_eq!(held.info.pack_answer(&answered), answer, "{scheme}");
    let user = User::new(&request.scheme(scheme).seed(9.into())).unwrap();
    let new = ServerQuery::all(&user, old.run).next().unwrap();
    assert_eq!(new.pack(), query, "{scheme}");
}

fn request(servers: usize) -> Request {
    let demand = Demand::parse(Field::new(5).unwrap(), 4, &["X1 + 2X3"]);
    Request::new(servers, demand.unwrap())
}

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
        assert_unchanged("format-2", scheme, request(2));
    }
}

#[test]
fn so_is_a_request_that_allows_for_faults() {
    assert_unchanged("format-3", "compact", request(3).colluding(2));
    assert_unchanged("format-3", "private-computation", request(3).colluding(2));
    assert_unchanged("format-3", "one-shot", request(5).silent(1).lying(1));
}
