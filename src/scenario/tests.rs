use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Changes, DemandSpec, Scenario, Session, file, to_toml};
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::scenario::FormatDefaults;

fn session(scenario: Scenario) -> Session {
    Session::new(scenario, None, &Progress::default()).unwrap()
}

fn typed(row: &str) -> Option<DemandSpec> {
    Some(DemandSpec::Typed(vec![row.into()]))
}

#[test]
fn a_saved_scenario_replays_exactly() {
    let exchange = |session: &Session| {
        let run = &session.walk.run;
        serde_json::to_string(&(
            run.user().queries().collect::<Vec<_>>(),
            run.answers(),
            run.result(),
        ))
        .unwrap()
    };
    for changes in [
        Changes::default(),
        Changes {
            without: Some([Safeguard::Signs].into()),
            ..Changes::default()
        },
        Changes {
            servers: Some(3),
            want: Some(DemandSpec::Random {
                support: 3,
                combinations: 2,
            }),
            ..Changes::default()
        },
        Changes {
            want: Some(DemandSpec::SideInformation {
                wanted: vec![1],
                held: vec![4],
            }),
            ..Changes::default()
        },
        Changes {
            scheme: Some("one-shot".into()),
            seed: Some(u64::MAX.into()),
            ..Changes::default()
        },
    ] {
        let first = session(Scenario::from_changes(changes).unwrap());
        let text = to_toml(&first.replayable(), Path::new(".")).unwrap();
        assert_eq!(
            exchange(&session(file::parse(&text).unwrap())),
            exchange(&first),
            "{text}"
        );
    }
}

#[test]
fn changing_the_problem_or_the_seed_drops_the_pins() {
    let example = Scenario::example().unwrap();
    let keeps_pins = |changes| example.changed(changes).pins != Pins::default();
    assert!(!keeps_pins(Changes {
        servers: Some(3),
        ..Changes::default()
    }));
    assert!(!keeps_pins(Changes {
        messages: Some(5),
        ..Changes::default()
    }));
    assert!(!keeps_pins(Changes {
        field: Some(7),
        ..Changes::default()
    }));
    assert!(!keeps_pins(Changes {
        want: typed("X1 + X2 + X4"),
        ..Changes::default()
    }));
    assert!(!keeps_pins(Changes {
        seed: Some(2.into()),
        ..Changes::default()
    }));
    assert!(keeps_pins(Changes {
        servers: Some(2),
        want: typed("x3+x2+2*x1"),
        ..Changes::default()
    }));
    assert!(keeps_pins(Changes {
        without: Some([Safeguard::Shuffle].into()),
        ..Changes::default()
    }));
}

#[test]
fn a_secret_seed_is_never_reused_for_another_demand() {
    let first = session(
        Scenario::from_changes(Changes {
            servers: Some(2),
            ..Changes::default()
        })
        .unwrap(),
    );
    assert_eq!(first.scenario.seed.unwrap().number(), None);
    assert_eq!(
        first
            .scenario
            .changed(Changes {
                want: typed("X1"),
                ..Changes::default()
            })
            .seed,
        None
    );
}

#[test]
fn each_mistake_in_a_file_is_named() {
    let sound = "format = 1\nservers = 2\nmessages = 4\ndemand = \"X1\"\n";
    for (text, message) in [
        (format!("{sound}colour = 1"), "line 5: unknown key `colour`"),
        (
            format!("{sound}[pinned]\nmask = [1]"),
            "line 6: unknown key `mask`",
        ),
        (
            format!("{sound}[pinned]\nmasks = [1]"),
            "pinned masks must be a list of 3",
        ),
        (
            format!("{sound}[pinned]\ndatabase = [[1], [2], [3], [9]]"),
            "message 4 must be",
        ),
        (
            format!("{sound}without = [\"locks\"]"),
            "line 5: no safeguard is called \"locks\"",
        ),
        (
            format!("{sound}[random_demand]\nsupport = 2"),
            "more than one of",
        ),
        (
            sound.replace("format = 1", "format = 6\ncolour = 1"),
            "upgrade plt",
        ),
        (sound.replace("format = 1", ""), "start it with format = 5"),
        (sound.replace("servers = 2", "servers = \"two\""), "line 2"),
        (sound.replace("servers = 2", ""), "it has no N"),
    ] {
        let outcome = file::parse(&text)
            .and_then(|scenario| Session::new(scenario, None, &Progress::default()));
        let refusal = outcome.err().unwrap().to_string();
        assert!(refusal.contains(message), "{refusal}");
    }
}

#[test]
fn any_text_gives_a_correct_run_or_a_message() {
    let config = Config {
        cases: 6000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let runs = std::cell::Cell::new([0; 3]);
    proptest!(config, |(
        format in 1..=3usize,
        sizes in "servers = [0-3]\nmessages = [0-3]\n(field = (0|2|4|5|9223372036854775807)\n)?(hide_coefficients = true\n)?",
        scheme in "(scheme = \"(compact|one-shot|multi-message|single-server|x)\"\n)?",
        want in "demand = \\[(\"[0-5]?X[0-3]( ?[+-] ?X[1-3])?\",){0,3}\\]\n|random_demand = \\{ support = [0-4], combinations = [0-3] \\}\n|side_information = \\{ want = \\[([0-4],){0,2}\\], have = \\[([0-4],){0,2}\\] \\}\n",
        rest in "|\\PC{0,12}|\\[pinned\\]\n(points|masks|scales|signs|shuffles|database|matrices) = (\\[(-?[0-4],){0,4}\\]|\\[(\\[([0-4],){0,4}\\],){0,3}\\]|\\[(\\[(\\[([0-4],){0,2}\\],){0,3}\\],){0,2}\\])",
    )| {
        let text = format!("format = {format}\nseed = 1\n{sizes}{scheme}{want}{rest}");
        match file::parse(&text).and_then(|scenario| Session::new(scenario, None, &Progress::default())) {
            Ok(session) => {
                prop_assert_eq!(session.walk.run.mismatches(), Some(0));
                runs.set(std::array::from_fn(|it| runs.get()[it] + usize::from(it + 1 == format)));
            }
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    });
    assert!(
        runs.get().iter().all(|&count| count >= 10),
        "too few texts ran: {runs:?}"
    );
}

#[test]
fn a_tables_options_survive_saving_but_standard_input_cannot() {
    let old = "format = 1\nservers = 2\ndemand = 'x'\n[data]\nfile = 't.csv'\n";
    let keys = "delimiter = 'space'\nmissing = ['-999']\nkeep = ['id']\nround = 2\n";
    let refusal = file::parse(&format!("{old}{keys}")).unwrap_err();
    assert!(refusal.to_string().contains("write format = 2"));
    let new = file::parse(&format!("{old}{keys}").replace("format = 1", "format = 2")).unwrap();
    let with = |data| {
        file::parse(old).unwrap().changed(Changes {
            data,
            ..Changes::default()
        })
    };
    let saved = to_toml(&with(new.data.clone()), Path::new(".")).unwrap();
    let latest = Scenario {
        defaults: FormatDefaults::Third,
        ..new.clone()
    };
    assert_eq!(file::parse(&saved).unwrap(), latest);
    let piped = new.data.map(|data| crate::table::TableFile {
        file: "-".into(),
        ..data
    });
    let refusal = to_toml(&with(piped), Path::new(".")).unwrap_err();
    assert!(refusal.to_string().contains("standard input"));
}

#[test]
fn a_tables_marks_are_named_in_any_letter_case() {
    let with = |keys: &str| {
        file::parse(&format!(
            "format = 2\nservers = 2\ndemand = 'x'\n[data]\nfile = 't.csv'\n{keys}"
        ))
    };
    assert_eq!(
        with("decimal = 'Comma'\ndelimiter = 'TAB '").unwrap(),
        with("decimal = 'comma'\ndelimiter = 'tab'").unwrap()
    );
    let refusal = with("decimal = 'dot'").unwrap_err();
    assert_eq!(refusal.to_string(), "line 6: use point or comma");
}

#[test]
fn a_scheme_that_older_releases_lack_is_saved_in_format_5() {
    for (keys, format) in [
        ("scheme = 'partition'\n[pinned]\nparts = [[2, 4]]", 5),
        ("scheme = 'compact'\nsilent = 1", 5),
        ("scheme = 'one-shot'\nsilent = 1", 3),
    ] {
        let text = format!("format = 5\nservers = 3\nmessages = 4\ndemand = 'X1 + X3'\n{keys}");
        let scenario = super::file::parse(&text).unwrap();
        let saved = super::file::to_toml(&scenario, std::path::Path::new("")).unwrap();
        assert!(saved.starts_with(&format!("format = {format}")), "{saved}");
        assert_eq!(super::file::parse(&saved).unwrap(), scenario);
    }
}
