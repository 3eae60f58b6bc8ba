//! What the client must never do, and how it names each fault.

use super::*;
use crate::engine::packed::server_query::ServerQuery;
use crate::engine::protocol::roles::server::Server;
use crate::engine::runs::run::Run;
use crate::network::client::sender::QuerySender;
use crate::network::link_state::LinkState;
use crate::network::server::request_record::RequestOutcome;

const DEMAND: &str = "2X1 + X2 + X3";

fn honest_answer(served: &ServedDatabase, query: &[u8]) -> Vec<u8> {
    let answer = Server::new(&served.database).answer(&ServerQuery::unpack(query).unwrap().query);
    served.info.pack_answer(&answer.unwrap())
}

fn queries_among(records: &Receiver<RequestRecord>) -> Vec<ServerQuery> {
    let server_query = |record: RequestRecord| match record.outcome {
        RequestOutcome::Query(served) => served.asked.server_query().cloned(),
        _ => None,
    };
    records.try_iter().filter_map(server_query).collect()
}

/// The error message of a run whose first server is honest and whose second is `impostor`.
fn failure_with(impostor: &MockServer) -> String {
    let (honest, _) = serve(served(1));
    let run = connect(&[&honest.address, &impostor.address]).and_then(|group| {
        QuerySender::new(group, &user("modified-grs", DEMAND, 1), TAG)?.send(&Progress::default())
    });
    let message = run.unwrap_err().to_string();
    let name = format!("server 2 ({}) ", impostor.address.place());
    assert!(message.starts_with(&name), "{message}");
    message
}

#[test]
fn one_server_is_known_under_any_spelling_and_gets_no_query() {
    let (server, records) = serve(served(1));
    let respelled = |host: &str| Address {
        host: host.into(),
        ..server.address.clone()
    };
    let mut behind_relay = MockServer::of(&served(1), |_, _| None);
    behind_relay.address.key = server.address.key;
    for other in [
        respelled("127.0.0.1"),
        respelled("LOCALHOST"),
        behind_relay.address,
    ] {
        let refusal = connect(&[&server.address, &other]).unwrap_err().to_string();
        assert!(refusal.contains("are the same server"), "{refusal}");
    }
    assert!(queries_among(&records).is_empty());
}

#[test]
fn a_retry_is_the_same_bytes_to_the_same_server() {
    let flaky = MockServer::of(&served(1), |query, before| {
        let whole = http("200 OK", &honest_answer(&served(1), query));
        Some(match before {
            0 => whole[..whole.len() - 2].to_vec(),
            1 => http("429 Too Many Requests", b"{}"),
            _ => whole,
        })
    });
    let ((honest, records), user) = (serve(served(1)), user("modified-grs", DEMAND, 1));
    let sender = QuerySender::new(
        connect(&[&honest.address, &flaky.address]).unwrap(),
        &user,
        TAG,
    )
    .unwrap();
    let answers = sender.send(&Progress::default()).unwrap();
    assert_eq!(
        answers,
        Run::new(user, served(1).database.clone())
            .unwrap()
            .answers()
    );
    let queries = flaky.queries();
    assert!(queries.len() == 3 && queries.iter().all(|it| *it == queries[0]));
    assert_eq!(queries_among(&records).len(), 1);
}

#[test]
fn a_silent_servers_query_goes_to_no_other_and_stays_the_same() {
    let (silent, (honest, records)) = (MockServer::of(&served(1), |_, _| None), serve(served(1)));
    let group = connect(&[&silent.address, &honest.address]).unwrap();
    let sender = QuerySender::new(group, &user("one-shot", DEMAND, 1), TAG).unwrap();
    for round in 1..=2 {
        let progress = Progress::default();
        std::thread::scope(|scope| {
            let sending = scope.spawn(|| sender.send(&progress));
            // The second answers while the first is still awaited, so they are asked at once.
            while silent.queries().len() < round
                || sender.states() != [LinkState::Waiting, LinkState::Answered]
            {
                assert!(!sending.is_finished());
                std::thread::sleep(Duration::from_millis(2));
            }
            assert!(progress.current().1 < 1.0, "an answer is still to come");
            progress.cancel();
            assert_eq!(
                sending.join().unwrap().unwrap_err().to_string(),
                "cancelled"
            );
        });
    }
    let (ignored, answered) = (silent.queries(), queries_among(&records));
    assert!(ignored.len() == 2 && ignored[0] == ignored[1]);
    assert!(answered.len() == 2 && answered.iter().all(|it| it.server == 1));
    assert_eq!(answered[0].pack(), answered[1].pack());
}

#[test]
fn different_databases_are_never_asked_or_decoded() {
    let [(stale, records), (second, _), (third, _)] = [2, 1, 1].map(|seed| serve(served(seed)));
    let refusal = connect(&[&stale.address, &second.address, &third.address]).unwrap_err();
    let version = |server: usize, address: &Address, seed| {
        let digest = served(seed).info.short_digest().to_owned();
        format!("server {server} ({}) has digest {digest}", address.place())
    };
    let refusal = refusal.to_string();
    for part in [version(1, &stale.address, 2), version(3, &third.address, 1)] {
        assert!(refusal.contains(&part), "{refusal}");
    }
    assert!(refusal.ends_with("use --silent 1."), "{refusal}");
    assert!(queries_among(&records).is_empty());

    let turncoat = MockServer::of(&served(1), |query, _| {
        Some(http("200 OK", &honest_answer(&served(2), query)))
    });
    let group = connect(&[&second.address, &turncoat.address]).unwrap();
    let sender = QuerySender::new(group, &user("modified-grs", DEMAND, 1), TAG).unwrap();
    let refusal = sender.send(&Progress::default()).unwrap_err().to_string();
    for part in [
        version(1, &second.address, 1),
        version(2, &turncoat.address, 2),
    ] {
        assert!(refusal.contains(&part), "{refusal}");
    }
}

#[test]
fn a_redirect_is_not_followed() {
    let (elsewhere, records) = serve(served(1));
    let Address { port, key, .. } = elsewhere.address;
    let redirect = http(
        &format!("307 Temporary Redirect\r\nlocation: https://127.0.0.1:{port}/{key}/v1/query"),
        b"",
    );
    let at_info = MockServer::start(redirect.clone(), |_, _| None);
    let at_query = MockServer::of(&served(1), move |_, _| Some(redirect.clone()));
    for impostor in [at_info, at_query] {
        assert!(failure_with(&impostor).contains("redirect"));
    }
    assert_eq!(records.try_iter().count(), 0);
}

#[test]
fn no_reply_is_trusted() {
    type AnswerMaker = fn(Vec<u8>) -> Vec<u8>;
    let forgeries: [(AnswerMaker, &str); 7] = [
        (
            |sound| http("200 OK", &[&sound[..], &[0]].concat()),
            "does not fit",
        ),
        (
            |sound| http("200 OK", &sound[..sound.len() - 1]),
            "does not fit",
        ),
        (
            |sound| http("200 OK", &[&sound[..sound.len() - 4], &[255; 4]].concat()),
            "does not fit",
        ),
        (
            |_| b"HTTP/1.1 200 OK\r\ncontent-length: 99999999999\r\n\r\n".to_vec(),
            "does not fit",
        ),
        (|_| b"hello".to_vec(), "does not fit"),
        (|sound| http("200 OK", &sound)[..60].to_vec(), "broke off"),
        (
            |_| http("400 Bad", br#"{"error":"no\u001b[2J\nway"}"#),
            "refused: no\u{fffd}[2J way",
        ),
    ];
    for (forge, cause) in forgeries {
        let liar = MockServer::of(&served(1), move |query, _| {
            Some(forge(honest_answer(&served(1), query)))
        });
        let message = failure_with(&liar);
        assert!(message.contains(cause), "{message}");
    }
    let sound = serde_json::to_value(&served(1).info).unwrap();
    for (field, value) in [
        ("field", 6u64),
        ("messages", 0),
        ("length", 1 << 40),
        ("digest", 1),
    ] {
        let mut info = sound.clone();
        info[field] = value.into();
        let liar = MockServer::start(http("200 OK", info.to_string().as_bytes()), |_, _| None);
        assert!(failure_with(&liar).contains("does not fit"), "{field}");
    }
}

#[test]
fn a_server_that_takes_too_long_is_named() {
    let slow = MockServer::of(&served(1), |_, _| None);
    let demand = Demand::parse(Field::new(5).unwrap(), 4, &["X1"]).unwrap();
    let group = ServerGroup::connect(
        vec![slow.address.clone()],
        crate::Shape::new(1, 1, 1, 1).unwrap(),
        Duration::from_secs(2),
        &Progress::default(),
    );
    let user = User::new(&Request::new(1, demand)).unwrap();
    let sender = QuerySender::new(group.unwrap().into(), &user, TAG).unwrap();
    let message = sender.send(&Progress::default()).unwrap_err().to_string();
    assert!(message.contains("did not answer within 2 s"), "{message}");
    assert_eq!(
        (sender.states(), slow.queries().len()),
        (vec![LinkState::Failed], 1)
    );
}

#[test]
fn a_server_with_the_right_certificate_and_the_wrong_key_is_refused() {
    use tokio_rustls::rustls::ServerConfig;
    use tokio_rustls::rustls::pki_types::PrivateKeyDer;
    use tokio_rustls::rustls::sign::{CertifiedKey, SingleCertAndKey};

    // Anyone who has spoken to a server has its certificate.
    let (real, provider) = (Identity::fresh(0).unwrap(), tls::provider());
    let other = PrivateKeyDer::Pkcs8(rcgen::KeyPair::generate().unwrap().serialize_der().into());
    let other = provider.key_provider.load_private_key(other).unwrap();
    let stolen = CertifiedKey::new(vec![real.certificate().into()], other);
    let config = ServerConfig::builder_with_provider(provider.into())
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_cert_resolver(Arc::new(SingleCertAndKey::from(stolen)));
    let info = http("200 OK", &serde_json::to_vec(&served(1).info).unwrap());
    let answer = |query: &[u8], _| Some(http("200 OK", &honest_answer(&served(1), query)));
    let thief = MockServer::posing(
        Arc::new(config).into(),
        real.fingerprint(),
        info.clone(),
        answer,
    );
    assert!(failure_with(&thief).contains("nothing was sent to it"));
    assert!(thief.queries().is_empty());

    let owner = MockServer::posing(real.acceptor().unwrap(), real.fingerprint(), info, answer);
    assert!(connect(&[&owner.address]).is_ok());
}

#[test]
fn an_answer_of_the_wrong_length_counts_as_silence() {
    let database = served(1);
    let servers = [(); 2].map(|()| serve(database.clone()).0);
    let demand = Demand::parse(Field::new(5).unwrap(), 4, &["X2"]).unwrap();
    let user = User::new(&Request::new(3, demand).silent(1)).unwrap();
    let length = database.info.length;
    for symbols in [0, length - 3, length + 3] {
        let bytes = database.info.pack_answer(&crate::Answer {
            rows: 1,
            symbols: vec![0; symbols],
        });
        let odd = MockServer::of(&database, move |_, _| Some(http("200 OK", &bytes)));
        let group = connect(&[&odd.address, &servers[0].address, &servers[1].address]).unwrap();
        let sender = QuerySender::new(group, &user, RunTag([0; 8])).unwrap();
        let answers = sender.send(&Progress::default()).unwrap();
        assert_eq!(
            user.decoder().decode(&answers, length).unwrap(),
            [database.database.message(1)]
        );
        assert!(sender.warnings().1[0].contains("does not fit the request"));
    }
}
