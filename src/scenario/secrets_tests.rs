//! Tests of which secrets change with each part of a run, and which stay the same.

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::secrets::SeedBinding;
use super::{Changes, DemandSpec, Prepared, Scenario, file};
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::query::Slots;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::random::Seed;
use crate::network::address::Code;
use crate::scenario::FormatDefaults;

fn bound(seed: [u8; 32], scheme: &str, demand: &str) -> Scenario {
    let text = format!(
        "format = 3\nservers = 2\nmessages = 3\nfield = 2305843009213693951\ndemand = '{demand}'\nscheme = '{scheme}'"
    );
    Scenario {
        seed: Some(Seed::from_key(seed)),
        binding: Some(SeedBinding::Sending(Seed::from_key([9; 32]))),
        ..file::parse(&text).unwrap()
    }
}

fn servers() -> SeedBinding {
    SeedBinding::Servers([b"a", b"b"].map(|it| Code::fingerprint(it)).into())
}

fn prepared(scenario: &Scenario) -> Prepared {
    Prepared::new(scenario.clone(), None, &Progress::default()).unwrap()
}

/// The seed of Step 4, and every symbol in the slots of its queries.
fn step_4(scenario: &Scenario) -> (Seed, HashSet<u64>) {
    let user = prepared(scenario).user;
    let source = scenario.secrets(scenario.seed.unwrap());
    let symbols = user.queries().flat_map(|query| match &query.slots {
        Slots::Vectors(vectors) => vectors.entries().to_vec(),
        Slots::Positions(_) => Vec::new(),
    });
    (
        source.query_seeds(user.setting(), user.demand()).slots,
        symbols.collect(),
    )
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn changing_any_one_part_of_a_request_changes_all_of_step_4(
        seed: [u8; 32],
        scheme in "modified-grs|compact|multi-message|private-computation|one-shot",
        weight in 1..1000u64,
    ) {
        let base = bound(seed, &scheme, &format!("X1 + {weight}X2"));
        let other = if scheme == "compact" { "private-computation" } else { "compact" };
        let typed = |row: String| DemandSpec::Typed(vec![row]);
        // Each change is paired with whether Q must stay the same.
        type Change<'a> = &'a dyn Fn(&mut Scenario);
        let changes: [(Change, bool); 10] = [
            (&|it| it.seed = it.seed.map(Seed::next), false),
            (&|it| it.messages = Some(4), false),
            (&|it| it.field = Some(1_000_000_000_000_000_003), false),
            (&|it| it.want = typed(format!("X1 + {}X2", weight + 1)), false),
            (&|it| it.want = typed(format!("X1 + {weight}X3")), false),
            (&|it| it.pins.masks = Some(vec![1]), false),
            (&|it| it.servers = 3, true),
            (&|it| it.scheme = other.into(), true),
            (&|it| it.binding = Some(SeedBinding::Sending(Seed::from_key([8; 32]))), true),
            (&|it| it.binding = Some(servers()), true),
        ];
        let (slots, symbols) = step_4(&base);
        prop_assert_eq!(step_4(&base), (slots, symbols.clone()));
        let vectors = |it: &Scenario| prepared(it).user.queries[0].functions.vectors().cloned();
        for (change, keeps_q) in changes {
            let mut changed = base.clone();
            change(&mut changed);
            let (other_slots, other_symbols) = step_4(&changed);
            prop_assert!(other_slots != slots && other_symbols.is_disjoint(&symbols), "{changed:?}");
            if let Some((before, after)) = vectors(&base).zip(vectors(&changed)) {
                prop_assert_eq!(before == after, keeps_q);
                prop_assert!(keeps_q || before[0][2] != after[0][2], "the mask is new");
            }
        }
        if scheme == "modified-grs" {
            let weakened = Scenario { without: [Safeguard::Signs].into(), ..base.clone() };
            prop_assert_ne!(step_4(&weakened).0, slots);
        }
    }
}

#[test]
fn drawn_demands_of_other_sizes_share_no_coefficient() {
    let random = |support, combinations| DemandSpec::Random {
        support,
        combinations,
    };
    let side = |wanted: &[usize], held: &[usize]| DemandSpec::SideInformation {
        wanted: wanted.into(),
        held: held.into(),
    };
    let mut seen = HashSet::new();
    for (messages, want) in [
        (3, random(2, 1)),
        (3, random(2, 2)),
        (3, random(3, 1)),
        (4, random(2, 1)),
        (3, side(&[1], &[2])),
        (3, side(&[2], &[1])),
        (3, side(&[1], &[3])),
        (4, side(&[1], &[2])),
    ] {
        let scenario = Scenario {
            messages: Some(messages),
            want,
            ..bound([7; 32], "compact", "X1")
        };
        let demand = prepared(&scenario).user.demand;
        assert!(
            demand
                .matrix()
                .entries()
                .iter()
                .all(|&entry| seen.insert(entry)),
            "{scenario:?}"
        );
        assert_eq!(
            prepared(&Scenario {
                servers: 3,
                ..scenario
            })
            .user
            .demand,
            demand
        );
    }
}

/// The expected hashes were computed with Python's `hmac` and `json`.
#[test]
fn the_hashes_of_formats_3_and_4_are_frozen() {
    let sent = Scenario {
        defaults: FormatDefaults::Second,
        ..bound([7; 32], "compact", "X1 + 2X3")
    };
    let older = Scenario {
        binding: Some(servers()),
        ..sent.clone()
    };
    assert_eq!(
        [&older, &sent].map(|it| step_4(it).0.to_string()),
        [
            "790a27fbc32e98b1ad454a4dc8dda5bbbf55cbf42fe24ac992b0291070c80d9e",
            "abdaf93521766534efec4ae70931336b575a807e4f3b9059f1221cd00874cb14"
        ]
    );
    for (scenario, format) in [(older, "format = 3\n"), (sent, "format = 4\n")] {
        let saved = file::to_toml(&scenario, "".as_ref()).unwrap();
        assert!(saved.starts_with(format), "{saved}");
        assert_eq!(file::parse(&saved).unwrap(), scenario);
    }
}

#[test]
fn a_damaged_sending_key_is_refused() {
    let key = "5a".repeat(32);
    for (keys, cause) in [
        ("sending_key = '7'".into(), "not 64 hexadecimal digits"),
        (format!("sending_key = '{}x'", &key[1..]), "not 64 hex"),
        (
            format!("sending_key = '{key}'\nfingerprints = ['0000-0000-0000-0000']"),
            "both",
        ),
    ] {
        let text = format!("format = 4\nservers = 2\nmessages = 2\ndemand = 'X1'\n{keys}");
        let refusal = file::parse(&text).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn another_t_u_or_b_gets_other_noise_from_the_same_secret_seed() {
    let noise = |[colluding, silent, lying]: [usize; 3]| {
        let changes = Changes {
            servers: Some(6),
            colluding: Some(colluding),
            silent: Some(silent),
            lying: Some(lying),
            field: Some(1_000_003),
            scheme: Some("one-shot".into()),
            ..Changes::default()
        };
        let scenario = Scenario {
            seed: Some(Seed::from(1).next()),
            binding: Some(servers()),
            ..Scenario::from_changes(changes).unwrap()
        };
        prepared(&scenario).user.queries[0].slots.vector(0)[0]
    };
    let firsts = [[1, 0, 0], [2, 0, 0], [1, 1, 0], [1, 0, 1], [1, 2, 0]].map(noise);
    assert!(
        itertools::Itertools::all_unique(&mut firsts.iter()),
        "{firsts:?}"
    );
}
