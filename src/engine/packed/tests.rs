use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::header::RunTag;
use super::server_query::ServerQuery;
use crate::engine::algebra::Field;
use crate::engine::audit::received::ReceivedAudit;
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::query::{Functions, Query};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::problem::database::Database;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::roles::server::Server;
use crate::engine::runs::request::Request;
use crate::engine::runs::user::User;
use crate::engine::schemes::selection::scheme_names;

const TAG: RunTag = RunTag(*b"\x01\x02\x03\x04\x05\x06\x07\x08");

fn request(scheme: &str, [n, k, d, l]: [usize; 4], q: u64) -> Request {
    let demand = Demand::random(Field::new(q).unwrap(), k, d, l, 3.into()).unwrap();
    Request::new(n, demand).scheme(scheme).seed(3.into())
}

fn first(request: &Request) -> ServerQuery {
    let user = User::new(request).unwrap();
    ServerQuery::all(&user, TAG).next().unwrap()
}

/// Every scheme wherever it fits among some small shapes, and the special cases.
fn all_queries() -> Vec<ServerQuery> {
    let shapes = [
        ([1, 4, 2, 1], 5),
        ([2, 2, 1, 1], 2),
        ([2, 4, 3, 1], 5),
        ([2, 3, 3, 1], 3),
        ([3, 3, 2, 1], (1 << 61) - 1),
        ([2, 4, 3, 2], 7),
        ([2, 5, 2, 2], 101),
        ([3, 3, 1, 1], 5),
    ];
    let mut requests: Vec<Request> =
        itertools::iproduct!(scheme_names().collect::<Vec<_>>(), shapes)
            .map(|(scheme, (shape, q))| request(scheme, shape, q))
            .collect();
    let all_off = [Safeguard::Shuffle, Safeguard::Signs, Safeguard::Masks];
    requests.push(request("modified-grs", [2, 4, 3, 1], 5).without(all_off));
    let not_grs = Demand::parse(Field::new(7).unwrap(), 5, &["X1 + X2", "X3"]).unwrap();
    let named = |scheme| {
        Request::new(2, not_grs.clone())
            .scheme(scheme)
            .seed(3.into())
    };
    requests.extend(["single-server", "auto"].map(named));
    let users = requests.iter().filter_map(|it| User::new(it).ok());
    users
        .flat_map(|user| ServerQuery::all(&user, TAG).collect::<Vec<_>>())
        .collect()
}

fn plain(query: &Query) -> String {
    serde_json::to_string(query).unwrap()
}

#[test]
fn every_scheme_comes_back_the_same_with_the_same_upload() {
    let all_queries = all_queries();
    for name in scheme_names() {
        assert!(all_queries.iter().any(|it| it.scheme.about().name == name));
    }
    for sent in all_queries {
        let what = format!("{} {}", sent.scheme.about().name, sent.setting.shape);
        let got =
            ServerQuery::unpack(&sent.pack()).unwrap_or_else(|error| panic!("{what}: {error}"));
        assert!(got.repeats(&sent) && got.run == TAG, "{what}");
        assert_eq!(got.query.upload(), sent.query.upload(), "{what}");
        assert_eq!(plain(&got.query), plain(&sent.query), "{what}");
    }
}

#[test]
fn a_query_takes_little_more_than_its_bits() {
    for (scheme, shape, q) in [
        ("one-shot", [2, 3000, 2, 1], 3001),
        ("one-shot", [40, 5, 2, 2], 5),
        ("private-computation", [2, 7, 2, 1], 17),
        ("compact", [2, 100, 98, 1], 101),
        ("single-server", [1, 60, 20, 1], (1 << 61) - 1),
        ("modified-grs", [3, 4, 2, 1], 5),
    ] {
        let sent = first(&request(scheme, shape, q));
        let block = sent.setting.block_length as f64;
        let positions = if block > 1.0 {
            sent.query.slots.positions().len()
        } else {
            0
        };
        let symbols = sent.query.upload() - positions;
        let bits = symbols as f64 * (q as f64).log2() + positions as f64 * (2.0 * block).log2();
        let bytes = sent.pack().len() as f64;
        assert!(
            bytes <= 1.04 * bits / 8.0 + 70.0,
            "{scheme}: {bytes} for {bits} bits"
        );
    }
}

#[test]
fn the_format_is_frozen() {
    let mut bytes = b"PLTQ\x01\x01\x02\x03\x04\x05\x06\x07\x08\x05\0\0\0\0\0\0\0".to_vec();
    bytes.extend([2u32, 3, 1, 1, 1].into_iter().flat_map(u32::to_le_bytes));
    bytes.extend(b"\0\x08one-shot");
    bytes.push(4 + 2 * 25);
    let got = ServerQuery::unpack(&bytes).unwrap();
    let rows = r#""rows":[[[1,1,4],[2,1,0],[3,1,2]]]"#;
    assert!(got.server == 1 && plain(&got.query).contains(rows));
    assert_eq!(got.pack(), bytes);
}

#[test]
fn each_flaw_is_refused_with_its_cause() {
    let sound = first(&request("modified-grs", [2, 4, 3, 1], 5)).pack();
    let refusal = |bytes: &[u8]| ServerQuery::unpack(bytes).err().unwrap().to_string();
    for (place, byte, cause) in [
        (0, b'{', "not a packed query"),
        (4, 3, "format 3"),
        (13, 6, "not prime"),
        (13, 3, "contradicts itself"),
        (21, 0, "N = 0"),
        (21, 200, "needs a block of"),
        (21, 20, "not a query of"),
        (29, 5, "D = 5"),
        (33, 2, "only L = 1"),
        (37, 2, "contradicts itself"),
        (41, 0, "contradicts itself"),
        (41, 65, "this plt lacks"),
        (43, b'x', "this plt lacks"),
    ] {
        let mut bytes = sound.clone();
        bytes[place] = byte;
        assert!(
            refusal(&bytes).contains(cause),
            "{place}: {}",
            refusal(&bytes)
        );
    }
    assert!((0..sound.len()).all(|length| ServerQuery::unpack(&sound[..length]).is_err()));
    assert!(refusal(&[&sound[..], &[0]].concat()).contains("not a query of"));
}

#[test]
fn a_query_cannot_borrow_the_name_of_a_scheme_that_did_not_build_it() {
    let echelon = Demand::parse(Field::new(7).unwrap(), 5, &["X1 + X2", "X3"]).unwrap();
    for (request, in_beta) in [
        (request("modified-grs", [2, 4, 3, 1], 5), true),
        (request("single-server", [1, 5, 2, 1], 7), false),
        (Request::new(1, echelon).scheme("single-server"), false),
    ] {
        let mut forged = first(&request);
        let (field, mut query) = (forged.setting.field, Query::clone(&forged.query));
        let table = match std::sync::Arc::make_mut(&mut query.functions) {
            Functions::Combined { beta, .. } if in_beta => beta,
            Functions::SuperMessages(vectors) => vectors,
            _ => unreachable!(),
        };
        table[2][0] = field.add(table[2][0], 1);
        forged.query = query.into();
        assert!(ServerQuery::unpack(&forged.pack()).is_err());
    }
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` turn this into a long fuzzing run.
#[test]
fn damaged_bytes_are_refused_or_else_answered_and_audited() {
    let sound: Vec<Vec<u8>> = all_queries().iter().map(ServerQuery::pack).collect();
    let mut config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    if config.rng_seed == RngSeed::Random {
        (config.rng_seed, config.cases) = (RngSeed::Fixed(1), 1500);
    }
    let byte = prop_oneof![0..8u8, any::<u8>()];
    let edits = prop::collection::vec((prop_oneof![13..56usize, 0..4000usize], byte), 1..4);
    let [refused, answered, audited] = [(); 3].map(|()| Cell::new(0));
    let cases = config.cases;
    proptest!(config, |(sample in 0..sound.len(), edits in edits, resize in -12..3isize)| {
        let mut bytes = sound[sample].clone();
        for (place, byte) in edits {
            let place = place % bytes.len();
            bytes[place] = byte;
        }
        if resize > -3 {
            bytes.resize(bytes.len().saturating_add_signed(resize), 0);
        }
        let unpacked = ServerQuery::unpack(&bytes);
        refused.update(|count| count + u32::from(unpacked.is_err()));
        if let Ok(got) = unpacked && bytes != sound[sample] {
            answered.update(|count| count + 1);
            prop_assert_eq!(got.pack(), bytes);
            let (field, messages) = (got.setting.field, got.setting.shape.messages());
            let database = Database::random(field, messages, 3, 1.into()).unwrap();
            prop_assert!(Server::new(&database).answer(&got.query).is_ok());
            if let Ok(ReceivedAudit { audit, .. }) = ReceivedAudit::new(&[vec![got]], 1, false, false, &Progress::default()) {
                audited.update(|count| count + 1);
                let sum: f64 = audit.candidates.iter().map(|it| it.probability.to_f64()).sum();
                prop_assert!(audit.is_sample() || (sum - 1.0).abs() < 1e-9);
            }
        }
    });
    let counts = [refused, answered, audited].map(Cell::into_inner);
    assert!(
        counts.iter().all(|&count| count > cases / 100),
        "{counts:?}"
    );
}
