//! Tests of what the server refuses, and that it goes on serving afterwards.

use std::net::IpAddr;

use serde_json::{Value, json};

use super::*;
use crate::engine::packed::server_query::ServerQuery;
use crate::network::byte_counter::while_moving;
use crate::network::limits::{MAX_BODY, MAX_CONNECTIONS, MAX_REQUESTS};
use crate::network::server::listener::reachable;

const FIRST_MESSAGE: &str =
    r#"{"field":5,"block_length":1,"functions":[[1,0,0,0]],"rows":[[[1,1,1]]]}"#;

fn head(length: usize) -> String {
    format!("POST /KEY/v1/query HTTP/1.1\r\nHOST\r\ncontent-length: {length}\r\n\r\n")
}

fn post(address: &Address, body: &str) -> (u16, String) {
    status_and_body(call(address, &head(body.len()), body.as_bytes()))
}

#[track_caller]
fn assert_serves(address: &Address) {
    let (status, body) = post(address, FIRST_MESSAGE);
    let expected = json!({ "rows": 1, "symbols": served(1).database.message(0) });
    assert_eq!((status, body.parse::<Value>().unwrap()), (200, expected));
}

#[track_caller]
fn assert_refusal((status, body): (u16, String), expected: u16, cause: &str) {
    let error = body.parse::<Value>().unwrap()["error"]
        .as_str()
        .unwrap()
        .to_owned();
    assert!(
        status == expected && error.contains(cause),
        "{status} {error}"
    );
}

#[test]
fn each_bad_request_gets_a_4xx_with_its_cause() {
    let (server, records) = serve(served(1));
    let address = &server.address;
    for (line, status, cause) in [
        ("GET /v1/info", 403, "key is wrong"),
        ("GET /0000-0000-0000-0000/v1/info", 403, "key is wrong"),
        ("GET /KEY/v2/info", 404, "use GET"),
        ("GET /KEY/v1/query", 405, "use GET"),
    ] {
        let reply = status_and_body(call(
            address,
            &format!("{line} HTTP/1.1\r\nHOST\r\n\r\n"),
            b"",
        ));
        assert_refusal(reply, status, cause);
    }
    for (from, to, cause) in [
        ("{", "", "post JSON"),
        (":5", ":7", "database has 4 mod 5"),
        ("1,0,0,0", "1,0", "for 2 messages"),
        ("1,1,1", "2,1,1", "out of range"),
    ] {
        assert_refusal(post(address, &FIRST_MESSAGE.replace(from, to)), 400, cause);
    }
    let announced = status_and_body(call(address, &head(MAX_BODY + 1), b"{"));
    assert_refusal(announced, 413, "over 32 MiB");
    assert_serves(address);
    let key = address.key.to_string();
    assert!(
        records
            .try_iter()
            .all(|record| !record.line().contains(&key))
    );
}

#[test]
fn it_speaks_http_as_the_standard_asks() {
    let (server, _) = serve(served(1));
    let reply = |head: &str, body: &[u8]| {
        let mut reply = Vec::new();
        call(&server.address, &format!("{head}\r\n\r\n"), body)
            .read_to_end(&mut reply)
            .unwrap();
        String::from_utf8_lossy(&reply).into_owned()
    };
    for (head, status, part) in [
        (
            "GET /KEY/v1/query HTTP/1.1\r\nHOST",
            "405",
            "allow: POST\r\n",
        ),
        (
            "PUT /KEY/v1/info HTTP/1.1\r\nHOST",
            "405",
            "allow: GET, HEAD\r\n",
        ),
        ("GET /KEY/v1/info HTTP/1.1", "400", "one Host"),
        (
            "GET /KEY/v1/info HTTP/1.1\r\nHOST\r\nHOST",
            "400",
            "one Host",
        ),
        ("GET /KEY/v1/info HTTP/1.0", "200", "digest"),
    ] {
        let reply = reply(head, b"");
        assert!(&reply[9..12] == status && reply.contains(part), "{reply}");
    }
    let [whole, head] =
        ["GET", "HEAD"].map(|it| reply(&format!("{it} /KEY/v1/info HTTP/1.1\r\nHOST"), b""));
    let length = format!(
        "content-length: {}\r\n",
        whole.split_once("\r\n\r\n").unwrap().1.len()
    );
    assert!(
        &head[9..12] == "200" && head.contains(&length) && head.ends_with("\r\n\r\n"),
        "{head}"
    );

    let query = ServerQuery::all(&user("one-shot", "X1", 1), TAG)
        .next()
        .unwrap()
        .pack();
    for kind in [
        "Application/VND.plt.Packed",
        "application/vnd.plt.packed ; v=1",
    ] {
        let head = format!(
            "POST /KEY/v1/query HTTP/1.1\r\nHOST\r\ncontent-type: {kind}\r\ncontent-length: {}",
            query.len()
        );
        assert!(reply(&head, &query).contains("\r\n\r\nPLTA"), "{kind}");
    }
}

#[test]
fn work_and_memory_are_bounded_before_they_are_spent() {
    let database = Database::random(Field::new(5).unwrap(), 4, 1 << 18, 1.into()).unwrap();
    let (server, _) = serve(ServedDatabase::new(database.into(), None, Vec::new()).into());
    let query = |block: usize, functions: usize, rows: Vec<Vec<[usize; 3]>>| {
        let functions = vec![[1, 1, 1, 1]; functions];
        json!({ "field": 5, "block_length": block, "functions": functions, "rows": rows })
            .to_string()
    };
    let (long_row, rows) = (vec![vec![[1, 1, 1]; 140_000]], vec![vec![]; 500]);
    assert_refusal(
        post(&server.address, &query(2, 1, long_row)),
        413,
        "multiplications",
    );
    assert_refusal(
        post(&server.address, &query(1, 1, rows)),
        413,
        "MiB (the limit",
    );
    let wide = post(&server.address, &query(1 << 20, 64, vec![vec![]]));
    assert_eq!(wide, (200, r#"{"rows":1,"symbols":[0]}"#.into()));
}

#[test]
fn idle_strangers_cannot_shut_out_a_client_with_the_key() {
    let (server, records) = serve(served(1));
    let connect = |_| TcpStream::connect(server.address.place()).unwrap();
    let _idle: Vec<TcpStream> = (0..MAX_CONNECTIONS + 5).map(connect).collect();
    assert_serves(&server.address);
    assert!(
        records
            .try_iter()
            .any(|record| record.line().contains("too many connections"))
    );
}

#[test]
fn stalled_queries_delay_no_other_until_every_seat_is_taken() {
    let (server, _) = serve(served(1));
    // The server asks for the body once the request holds one of the `MAX_REQUESTS` permits.
    let stall = |_| {
        let head = head(100).replace("\r\n\r\n", "\r\nexpect: 100-continue\r\n\r\n");
        let mut stream = call(&server.address, &head, b"");
        let mut status = [0; 12];
        stream.read_exact(&mut status).unwrap();
        (&status == b"HTTP/1.1 100").then_some(stream)
    };
    let mut stalled: Vec<_> = (0..MAX_REQUESTS - 1).map(|at| stall(at).unwrap()).collect();
    assert_serves(&server.address);
    stalled.extend((0..1000).find_map(stall));
    assert_refusal(post(&server.address, FIRST_MESSAGE), 429, "busy");
    drop(stalled);
    assert!((0..1000).any(|_| post(&server.address, FIRST_MESSAGE).0 == 200));
}

#[test]
fn a_reply_is_given_up_only_once_it_stands_still() {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build();
    let looks = std::cell::Cell::new(0);
    let count = || {
        looks.set(looks.get() + 1);
        (looks.get() > 20).then(|| looks.get().min(40))
    };
    let watched = while_moving(
        std::future::pending::<()>(),
        Duration::from_millis(8),
        count,
    );
    assert_eq!(runtime.unwrap().block_on(watched), None);
    assert!(
        looks.get() > 40,
        "it had no count for 20 looks, and moved for 20 more"
    );
}

#[test]
fn every_interface_is_named_by_one_that_others_can_reach() {
    let ip = |text: &str| text.parse::<IpAddr>().unwrap();
    let interfaces = || {
        ["127.0.0.1", "fe80::1", "169.254.0.9", "192.0.2.7"]
            .map(ip)
            .to_vec()
    };
    for (bound, shown) in [
        ("0.0.0.0", "192.0.2.7"),
        ("::", "::1"),
        ("127.0.0.1", "127.0.0.1"),
    ] {
        assert_eq!(reachable(ip(bound), interfaces), ip(shown));
    }
}
