//! A server's screens depend on its query, and on no secret.

use super::{App, COLOUR, Changes, DemandSpec, Scenario, Session, random, session};
use crate::engine::audit::Observation;
use crate::engine::progress::Progress;
use crate::engine::runs::run::Run;
use crate::engine::schemes::selection::scheme_names;
use crate::story::{Eyes, Labels, Walkthrough};

/// A run with another W, V and title that gives this server the same query.
fn twin(real: &Session, server: usize) -> Session {
    let (user, progress) = (real.walk.run.user(), Progress::default());
    let audit = Observation::new(user, &[server], false)
        .unwrap()
        .audit(&progress)
        .unwrap();
    let other = audit
        .candidates
        .iter()
        .rfind(|candidate| candidate.support != user.demand().support())
        .unwrap();
    let witness = audit
        .observation
        .witness(&other.support, &progress)
        .unwrap()
        .unwrap();
    let run = Run::new(witness.user, real.walk.run.database().unwrap().clone())
        .unwrap()
        .transcript;
    let scenario = Scenario {
        title: Some("Other".into()),
        want: DemandSpec::Typed(vec![]),
        seed: None,
        ..real.scenario.clone()
    };
    Session {
        scenario,
        walk: Walkthrough::new(run, Labels::default(), None),
        table: None,
        remote: None,
    }
}

#[test]
fn two_demands_with_one_query_give_a_server_identical_screens_at_every_stop_and_step() {
    let others = scheme_names()
        .skip(1)
        .map(|scheme| random(scheme, [2, 3, 2, 2]));
    for (changes, server) in itertools::iproduct!(
        others.chain([Changes::default(), random("multi-message", [2, 3, 1, 1])]),
        0..2
    ) {
        let real = session(changes);
        let mut apps = [App::new(twin(&real, server)), App::new(real)];
        assert_eq!(
            apps[0].session.walk.timeline.last(),
            apps[1].session.walk.timeline.last()
        );
        assert_ne!(apps[0].keys("→").screen(), apps[1].keys("→").screen());
        for app in &mut apps {
            assert_eq!(
                app.keys("⇱")
                    .keys(&"v".repeat(server + 1))
                    .screens
                    .steps
                    .viewpoint
                    .eyes,
                Eyes::Server(server)
            );
        }
        let timeline = &apps[0].session.walk.timeline;
        let by_stops = vec!["⎋→"; timeline.stops.all().len()];
        let by_steps = vec!["⎋>"; timeline.last() + 2];
        for onward in [by_stops, vec!["⎋⇱"], by_steps].concat() {
            for keys in ["", "\t↓", "\t", "⎋z", "⎋i", "⎋g", "⎋:", "⎋a↓", onward] {
                let [first, second] = apps
                    .each_mut()
                    .map(|app| app.keys(keys).buffer(80, 24, COLOUR));
                assert_eq!(first, second);
            }
            let [first, second] = apps.each_ref().map(|app| app.buffer(160, 45, COLOUR));
            assert_eq!(first, second);
        }
    }
}
