//! The audit by message, and the stops of `partition`.

use super::servers::{connect, two_shown_servers};
use super::{example, random, session};
use crate::explorer::app::App;
use crate::scenario::{Changes, DemandSpec};

fn pair(scheme: &str) -> Changes {
    Changes {
        want: Some(DemandSpec::Typed(vec!["2X1 + 3X3".into()])),
        ..random(scheme, [2, 4, 2, 1])
    }
}

#[test]
fn partitions_audit_opens_by_message_and_one_known_member_gives_the_rest() {
    let mut app = App::new(session(pair("partition")));
    app.keys("a")
        .shows("Each message is in W with chance 1/2")
        .shows("4 others");
    insta::assert_snapshot!("members", app.screen());
    app.keys("↓\n")
        .shows("If X2 is known to be in W, W must be {2,4}");
    app.keys("2").shows("The query shows that X2 is not in W");
    app.keys("\n").shows("from 0 for X2 to 1 for X3");
    app.keys("\t").shows("2.58 of 2.58 bits leaked");
}

#[test]
fn any_schemes_audit_turns_to_the_messages_unless_it_is_a_sample() {
    let mut app = example();
    app.keys("a")
        .click("Tab: by message")
        .keys("")
        .shows("Each message is in W with chance 3/4");
    app.keys("\n")
        .shows("3 sets are left. The query rules out none besides");
    App::new(session(random("one-shot", [2, 40, 20, 1])))
        .keys("a\t")
        .shows("only sampled");
}

#[test]
fn no_stop_of_partition_promises_to_hide_w() {
    let mut app = App::new(session(pair("partition")));
    let mut told = String::new();
    for _ in 0..app.stop_count() {
        told += &app.words();
        app.keys("→");
    }
    for idea in [
        "The parts.",
        "One is yours.",
        "2 of 6 sets remain",
        "W must be {1,3}",
        "the capacity is 4/7",
        "not joint privacy",
    ] {
        assert!(told.contains(idea), "{idea}");
    }
    for promise in [
        "No server may learn W",
        "never learn which",
        "learns nothing about W",
        "used W",
    ] {
        assert!(!told.contains(promise), "{promise}");
    }
    example().keys("⇲").shows("Joint privacy");
}

#[test]
fn a_real_server_sees_the_parts_and_can_suppose_a_member() {
    let mut servers = two_shown_servers();
    let changes = Changes {
        seed: None,
        ..pair("partition")
    };
    connect(&servers, changes)
        .keys("⇲")
        .shows("Individual privacy");
    servers[0].shows("a", "Each message is in W with chance 1/2");
    servers[0].shows("\n", "W must be {1,3}");
}
