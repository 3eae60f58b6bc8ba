//! Servers that collude, fall silent or lie.

use std::collections::HashMap;

use itertools::{Itertools, iproduct};
use proptest::prelude::*;

use super::{are_independent, direct, direct_from, random_request, run, seeded};
use crate::engine::algebra::Field;
use crate::engine::audit::Observation;
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::runs::user::UserPlan;
use crate::engine::schemes::scheme_plan::SchemePlan;
use crate::{Answer, Database, Demand, Request, Server, Shape, User, rate_bound, scheme_figures};

#[test]
fn decoding_and_counting_give_the_rates_against_colluders() {
    for ([n, t, k, d, l], compact, computation) in [
        ([3, 2, 4, 3, 1], ("3/5", 9), ("27/65", 81)),
        ([4, 2, 4, 3, 1], ("2/3", 8), ("8/15", 32)),
        ([4, 3, 4, 3, 1], ("4/7", 16), ("64/175", 256)),
        ([3, 2, 5, 3, 1], ("9/19", 27), ("81/211", 243)),
        ([4, 2, 6, 3, 1], ("8/15", 32), ("32/63", 128)),
        ([3, 2, 4, 3, 2], ("3/4", 9), ("27/65", 81)),
        ([3, 2, 5, 3, 2], ("3/5", 27), ("81/211", 243)),
    ] {
        let shape = Shape::new(n, k, d, l).unwrap().tolerating(t, 0, 0).unwrap();
        for (scheme, (rate, block)) in [("compact", compact), ("private-computation", computation)]
        {
            let run = run(&random_request(scheme, [n, k, d, l], 11, 3).colluding(t));
            assert_eq!(run.result(), direct(&run), "{scheme} {shape}");
            let counted: usize = run.answers().iter().map(|it| it.symbols().len()).sum();
            assert_eq!(
                (
                    run.rate().to_string(),
                    run.user().block_length(),
                    run.downloaded()
                ),
                (rate.into(), block, counted)
            );
            let figures = scheme_figures(shape)
                .into_iter()
                .find(|it| it.name == scheme)
                .unwrap();
            assert_eq!(
                (figures.rate, figures.block_length, figures.upload),
                (run.rate(), block as f64, run.uploaded() as f64)
            );
        }
        assert_eq!(
            rate_bound(shape).to_string() == compact.0,
            l == 1,
            "{shape}"
        );
        let estimate = crate::engine::capacity::estimates(shape).rates[1].unwrap();
        assert!((estimate - scheme_figures(shape)[0].rate.to_f64()).abs() < 1e-9);
    }
}

#[test]
fn three_servers_have_the_parents_and_weights_worked_out_by_hand() {
    let user = User::new(&random_request("compact", [3, 4, 3, 1], 5, 1).colluding(2)).unwrap();
    let UserPlan::Scheme(plan) = &user.plan else {
        unreachable!()
    };
    let SchemePlan::Compact(plan) = plan.as_ref() else {
        unreachable!()
    };
    let cover = |server| {
        let stage = plan.slots.stages().at(server).last().unwrap();
        plan.slots
            .cover(stage)
            .into_iter()
            .map(|(weight, it)| (it.server + 1, it.number + 1, weight))
            .collect_vec()
    };
    assert_eq!(
        [0, 1, 2].map(cover),
        [
            [(2, 2, 2), (3, 2, 4)],
            [(3, 1, 3), (1, 2, 3)],
            [(1, 1, 4), (2, 1, 2)]
        ]
    );
}

#[test]
fn a_servers_stages_follow_the_groups_that_it_is_not_in() {
    for (servers, colluders) in iproduct!(2..=8, 1..8).filter(|(n, t)| t < n) {
        let shape = Shape::new(servers, 1, 1, 1)
            .unwrap()
            .tolerating(colluders, 0, 0)
            .unwrap();
        let stages = crate::engine::schemes::parts::stages::Stages::new(shape, 3, 1);
        let of_round = |server, size| stages.at(server).filter(move |it| it.size == size);
        for (size, server) in iproduct!(1..3, 0..servers) {
            let dealt = iproduct!(0..of_round(0, size).count(), 0..servers)
                .map(|(number, server)| (server, number))
                .collect_vec();
            let groups = dealt
                .chunks(colluders)
                .sorted()
                .filter(|group| group.iter().all(|it| it.0 != server));
            let parents = of_round(server, size + 1).map(|stage| {
                stages
                    .parents(stage)
                    .map(|it| (it.server, it.number))
                    .collect_vec()
            });
            assert_eq!(parents.collect_vec(), groups.collect_vec(), "{shape}");
        }
    }
}

#[test]
fn any_t_servers_vectors_are_independent_and_any_more_are_not() {
    for (n, t, scheme) in
        iproduct!(2..=6, 1..6, ["compact", "private-computation"]).filter(|(n, t, _)| t < n)
    {
        let sizes = if scheme == "compact" {
            [n, 4, 2, 1]
        } else {
            [n, 2, 1, 1]
        };
        let user = User::new(&random_request(scheme, sizes, 7, 5).colluding(t)).unwrap();
        for servers in (0..n).combinations(t).chain((0..n).combinations(t + 1)) {
            assert_eq!(
                are_independent(&user, &servers),
                servers.len() == t,
                "{scheme} N={n} {servers:?}"
            );
        }
    }
}

#[test]
fn the_audit_finds_nothing_for_t_servers_and_w_for_more_and_each_witness_is_exact() {
    let progress = Progress::default();
    for (scheme, [n, t, u, b], l) in [
        ("compact", [3, 2, 0, 0], 1),
        ("compact", [4, 2, 0, 0], 2),
        ("compact", [5, 3, 0, 0], 1),
        ("private-computation", [4, 2, 0, 0], 2),
        ("private-computation", [4, 3, 0, 0], 1),
        ("one-shot", [5, 2, 0, 0], 2),
        ("one-shot", [6, 2, 1, 1], 1),
        ("one-shot", [5, 1, 0, 1], 2),
    ] {
        let user = User::new(
            &random_request(scheme, [n, 3, 2, l], 101, 2)
                .colluding(t)
                .silent(u)
                .lying(b),
        )
        .unwrap();
        for servers in (0..n).powerset().skip(1) {
            let audit = Observation::new(&user, &servers, false)
                .unwrap()
                .audit(&progress)
                .unwrap();
            let expected = if servers.len() <= t {
                (3, 0.0)
            } else {
                (1, 3f64.log2())
            };
            assert_eq!(
                (audit.remaining(), audit.leaked_bits),
                expected,
                "{scheme} N={n} {servers:?}"
            );
            for candidate in audit.candidates.iter().filter(|it| it.verdict.is_ok()) {
                assert!(servers.len() <= t || candidate.support == user.demand.support());
                let witness = audit
                    .observation
                    .witness(&candidate.support, &progress)
                    .unwrap();
                assert!(
                    witness.ok().unwrap().identical,
                    "{scheme} N={n} {servers:?}"
                );
            }
        }
    }
}

#[test]
fn the_audit_of_a_tiny_one_shot_agrees_with_a_count_of_all_views() {
    let field = Field::new(3).unwrap();
    let users = iproduct!(["X1", "2X1", "X2", "2X2"], 0..81u64).map(|(row, noise)| {
        let table = |digits: u64| vec![vec![digits % 3], vec![digits / 3 % 3]];
        let pins = Pins {
            matrices: Some(vec![table(noise), table(noise / 9)]),
            ..Pins::default()
        };
        let request = Request::new(3, Demand::parse(field, 2, &[row]).unwrap());
        User::new(&request.scheme("one-shot").colluding(2).pins(pins)).unwrap()
    });
    let users = users.collect_vec();
    for servers in (0..3).powerset().skip(1) {
        let view = |user: &User| {
            servers
                .iter()
                .map(|&it| serde_json::to_string(&*user.queries[it]).unwrap())
                .join("")
        };
        let mut counts: HashMap<String, [u32; 2]> = HashMap::new();
        users
            .iter()
            .for_each(|user| counts.entry(view(user)).or_default()[user.demand.support()[0]] += 1);
        for user in &users {
            let [first, second] = counts[&view(user)];
            assert_eq!(first == second, servers.len() <= 2);
            let posterior = user.view(&servers).unwrap().audit().unwrap();
            assert_eq!(
                posterior.candidates().next().unwrap().1.to_f64(),
                f64::from(first) / f64::from(first + second)
            );
        }
    }
}

#[test]
fn four_answers_lie_on_a_line_whose_slope_is_z() {
    let field = Field::new(5).unwrap();
    let pins = Pins {
        matrices: Some(vec![vec![vec![4], vec![1]]]),
        ..Pins::default()
    };
    let user = User::new(
        &Request::new(4, Demand::parse(field, 2, &["2X1 + X2"]).unwrap())
            .lying(1)
            .pins(pins),
    )
    .unwrap();
    let tables = user
        .queries()
        .map(|it| [it.slots.vector(0)[0], it.slots.vector(1)[0]]);
    assert_eq!(tables.collect_vec(), [[4, 1], [1, 2], [3, 3], [0, 4]]);
    let database = Database::new(field, vec![vec![1], vec![2]]).unwrap();
    let mut answers = user
        .queries()
        .map(|it| Server::new(&database).answer(it).unwrap())
        .collect_vec();
    assert_eq!(
        answers.iter().map(|it| it.symbols[0]).collect_vec(),
        [1, 0, 4, 3]
    );
    answers[2].symbols[0] = 1;
    assert_eq!(user.decoder().decode(&answers, 1).unwrap(), [[4]]);
    assert_eq!(user.decoder().lying_servers(&answers, 1).unwrap(), [2]);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn with_at_most_b_liars_the_result_is_right_or_none_and_no_honest_server_is_named(
        (t, u, b, extra) in (1..3usize, 0..2usize, 1..3usize, 0..2usize),
        seed in 0..1000u64,
    ) {
        let (n, length, field) = (t + u + 2 * b + 1 + extra, 5, Field::new(11).unwrap());
        let user = User::new(&random_request("auto", [n, 3, 2, 2], 11, seed).colluding(t).silent(u).lying(b)).unwrap();
        let [database, invented] = [seed, seed + 1].map(|it| Database::random(field, 3, length, it.into()).unwrap());
        let [truth, false_curve] = [&database, &invented].map(|held| user.queries().map(|it| Server::new(held).answer(it).unwrap()).collect_vec());
        for silent in (0..n).powerset() {
            let others = (0..n).filter(|it| !silent.contains(it));
            for (liars, agree) in iproduct!(others.powerset().take_while(|it| it.len() <= b), [false, true]) {
                let mut answers = truth.clone();
                silent.iter().for_each(|&server| answers[server] = Answer::silence());
                for &liar in &liars {
                    let place = (seed as usize + liar) % truth[liar].symbols.len();
                    match agree {
                        true => answers[liar] = false_curve[liar].clone(),
                        false => answers[liar].symbols[place] = field.add(truth[liar].symbols[place], 1 + seed % 10),
                    }
                }
                let lied = liars.iter().copied().filter(|&it| answers[it] != truth[it]).collect_vec();
                let is_enough = n - silent.len() - lied.len() >= n - u - b;
                let decoded = user.decoder().decode(&answers, length).ok();
                prop_assert_eq!(decoded, is_enough.then(|| direct_from(&user, &database)));
                prop_assert_eq!(user.decoder().lying_servers(&answers, length).ok(), is_enough.then_some(lied));
            }
        }
    }
}

#[test]
fn a_promise_that_cannot_be_kept_is_refused_with_its_cure() {
    let request = |scheme, servers, q| random_request(scheme, [servers, 4, 3, 1], q, 1);
    for (request, cure) in [
        (
            request("auto", 4, 7).colluding(2).lying(1),
            "need 5 servers",
        ),
        (request("compact", 2, 7).colluding(2), "needs 3 servers"),
        (request("modified-grs", 3, 7).colluding(2), "try compact"),
        (request("multi-message", 3, 7).colluding(2), "(T = 1)"),
        (request("single-server", 3, 7).silent(1), "try one-shot"),
        (request("auto", 6, 5).silent(1), "a prime of at least N"),
        (request("auto", 3, 7).colluding(0), "out of range"),
        (request("auto", 3, 7).lying(usize::MAX), "out of range"),
    ] {
        let refusal = User::new(&request).err().unwrap().to_string();
        assert!(refusal.contains(cure), "{refusal}");
    }
    assert_eq!(
        User::new(&request("auto", 2, 7).colluding(2))
            .unwrap()
            .scheme(),
        "single-server"
    );
}

#[test]
fn if_every_server_may_collude_hiding_v_downloads_everything_from_one() {
    for ([n, k, d, l], t) in [([2, 4, 3, 1], 2), ([3, 5, 2, 2], 3), ([2, 5, 1, 1], 7)] {
        let request = random_request("auto", [n, k, d, l], 11, 3).colluding(t);
        let run = run(&request.hide_coefficients(true));
        assert_eq!(run.result(), direct(&run));
        assert_eq!(
            (run.user().scheme(), run.downloaded()),
            ("multi-message", k)
        );
        assert!(run.user().queries().skip(1).all(|it| it.row_count() == 0));
        let everyone = run.user().view(&Vec::from_iter(0..n)).unwrap();
        assert_eq!(everyone.audit().unwrap().leaked_bits(), 0.0);
    }
}
