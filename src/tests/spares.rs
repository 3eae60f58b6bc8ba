//! `compact` and `private-computation` with spare servers.

use std::collections::HashMap;

use itertools::{Itertools, iproduct};

use super::{are_independent, direct, direct_from, random_request, run, vectors};
use crate::engine::algebra::{Field, Matrix};
use crate::engine::audit::Observation;
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::runs::user::UserPlan;
use crate::engine::schemes::scheme_plan::SchemePlan;
use crate::{Answer, Database, Demand, Request, Server, Shape, User, rate_bound, scheme_figures};

const SCHEMES: [&str; 2] = ["compact", "private-computation"];

fn request(scheme: &str, sizes: [usize; 4], [t, u, b]: [usize; 3], q: u64) -> Request {
    let request = random_request(scheme, sizes, q, 3);
    request.colluding(t).silent(u).lying(b)
}

#[test]
fn decoding_and_counting_give_the_rates_with_spare_servers() {
    for (sizes, faults, rate, block, bound, one_shot) in [
        ([4, 4, 3, 1], [1, 0, 1], "1/3", 4, "1/3", "1/4"),
        ([3, 4, 3, 1], [1, 1, 0], "4/9", 4, "4/9", "1/3"),
        ([4, 4, 1, 1], [1, 0, 1], "4/15", 16, "4/15", "1/4"),
        ([6, 5, 3, 1], [2, 1, 1], "9/38", 27, "9/38", "1/6"),
        ([6, 4, 3, 1], [3, 0, 1], "8/21", 16, "8/21", "1/6"),
        ([4, 4, 3, 2], [1, 0, 1], "2/5", 4, "2/5", "1/4"),
        ([3, 6, 3, 2], [1, 1, 0], "32/81", 16, "16/39", "1/3"),
    ] {
        let ([n, k, d, l], [t, u, b]) = (sizes, faults);
        let shape = Shape::new(n, k, d, l).unwrap().tolerating(t, u, b).unwrap();
        assert_eq!(rate_bound(shape).to_string(), bound);
        let [compact, computation, auto] = ["compact", "private-computation", "auto"]
            .map(|scheme| run(&request(scheme, sizes, faults, 7)));
        for run in [&compact, &computation, &auto] {
            assert_eq!(run.result(), direct(run), "{shape}");
            let counted: usize = run.answers().iter().map(|it| it.symbols().len()).sum();
            assert_eq!(run.downloaded(), counted);
            let mut figures = scheme_figures(shape).into_iter();
            let figures = figures.find(|it| it.name == run.user().scheme()).unwrap();
            assert_eq!(figures.rate, run.rate(), "{shape}");
            assert_eq!(figures.block_length, run.user().block_length() as f64);
            assert_eq!(figures.upload, run.uploaded() as f64, "{shape}");
        }
        assert_eq!(compact.rate().to_string(), rate);
        assert_eq!(compact.user().block_length(), block);
        assert_eq!(computation.rate().to_string() == bound, d == 1, "{shape}");
        assert_eq!(auto.user().scheme(), "one-shot");
        assert_eq!(auto.rate().to_string(), one_shot);
    }
}

#[test]
fn the_covers_are_the_differences_worked_out_by_hand() {
    let user = User::new(&request("compact", [4, 4, 3, 1], [2, 1, 0], 5)).unwrap();
    let UserPlan::Scheme(plan) = &user.plan else {
        unreachable!()
    };
    let SchemePlan::Compact(plan) = plan.as_ref() else {
        unreachable!()
    };
    let cover = |server| {
        let stage = plan.slots.stages().at(server).last().unwrap();
        let terms = plan.slots.cover(stage).into_iter();
        terms
            .map(|(weight, it)| (it.number + 1, it.server + 1, weight))
            .collect_vec()
    };
    // Stage i at servers 1, 2 and 3 has the weights 1, 3 and 1 in d_i. Server 3 has 4·d_1 + 2·d_2.
    assert_eq!(cover(0), [(1, 1, 1), (1, 2, 3), (1, 3, 1)]);
    assert_eq!(cover(1), [(2, 1, 1), (2, 2, 3), (2, 3, 1)]);
    assert_eq!(
        cover(2),
        [
            (1, 1, 4),
            (1, 2, 2),
            (1, 3, 4),
            (2, 1, 2),
            (2, 2, 1),
            (2, 3, 2)
        ]
    );
}

/// Independent vectors are uniform under a uniform invertible matrix, whatever W is.
#[test]
fn for_every_w_any_t_servers_vectors_are_independent_and_any_more_are_not() {
    let shapes = iproduct!(3..=7usize, 1..=4, 1..=3).filter(|(n, t, spare)| t + spare < *n);
    for ((n, t, spare), scheme) in iproduct!(shapes, SCHEMES) {
        // The smallest field is the likeliest to make vectors dependent.
        let field = Field::new([3, 5, 5, 7, 7][n - 3]).unwrap();
        for demand in ["X1", "X2", "X3"] {
            let demand = Demand::parse(field, 3, &[demand]).unwrap();
            let request = Request::new(n, demand).scheme(scheme).seed(1.into());
            let user = User::new(&request.colluding(t).silent(spare)).unwrap();
            for servers in (0..n)
                .combinations(t)
                .chain((0..n).combinations(t + 1).take(3))
            {
                assert_eq!(
                    are_independent(&user, &servers),
                    servers.len() == t,
                    "{scheme} N={n} U={spare} {servers:?}"
                );
            }
        }
    }
}

/// Each column of the matrix gives one column of a server's vectors, by the same linear map. So the
/// 81 values of one column stand for the whole matrix, which has 24 million.
#[test]
fn every_server_sees_each_column_equally_often_for_every_w() {
    let field = Field::new(3).unwrap();
    let columns = std::iter::repeat_n(0..3u64, 4).multi_cartesian_product();
    let matrices = columns.filter_map(|column| {
        let pivot = column.iter().position(|&it| it != 0)?;
        let units = (0..4).filter(|&it| it != pivot);
        let units = units.map(|unit| (0..4).map(|it| u64::from(it == unit)).collect_vec());
        Some(
            Matrix::from_rows([column].into_iter().chain(units))
                .transposed()
                .to_rows(),
        )
    });
    let matrices = matrices.collect_vec();
    for scheme in SCHEMES {
        let views = |demand: &str| {
            let mut counts: HashMap<(usize, Vec<u64>), usize> = HashMap::new();
            for matrix in &matrices {
                let pins = Pins {
                    matrices: Some(vec![matrix.clone()]),
                    ..Pins::default()
                };
                let request = Request::new(3, Demand::parse(field, 2, &[demand]).unwrap());
                let user = User::new(&request.scheme(scheme).silent(1).pins(pins)).unwrap();
                for server in 0..3 {
                    let column = vectors(&user, server).transposed()[0].to_vec();
                    *counts.entry((server, column)).or_default() += 1;
                }
            }
            counts
        };
        assert_eq!(views("X1").len(), 3 * 27);
        assert_eq!(views("X1"), views("X2"), "{scheme}");
    }
}

#[test]
fn the_audit_finds_nothing_for_t_servers_and_w_for_more_and_each_witness_is_exact() {
    let progress = Progress::default();
    let cases = [
        (4, [1, 0, 1], 1),
        (4, [1, 1, 0], 2),
        (5, [2, 0, 1], 1),
        (5, [2, 1, 0], 2),
    ];
    for (scheme, (n, faults, l)) in iproduct!(SCHEMES, cases) {
        let user = User::new(&request(scheme, [n, 3, 2, l], faults, 101)).unwrap();
        for servers in (0..n).powerset().skip(1) {
            let observation = Observation::new(&user, &servers, false).unwrap();
            let audit = observation.audit(&progress).unwrap();
            let is_private = servers.len() <= faults[0];
            assert_eq!(audit.is_level(), is_private, "{scheme} N={n} {servers:?}");
            let fitting = audit.candidates.iter().filter(|it| it.verdict.is_ok());
            let fitting = fitting.map(|it| &it.support[..]).collect_vec();
            assert!(
                is_private || fitting == [user.demand.support()],
                "{scheme} {servers:?}"
            );
            for support in fitting {
                let witness = audit.observation.witness(support, &progress).unwrap();
                assert!(
                    witness.ok().unwrap().identical,
                    "{scheme} N={n} {servers:?}"
                );
            }
        }
    }
}

#[test]
fn every_choice_of_silent_and_lying_servers_gives_the_result_and_names_the_liars() {
    let field = Field::new(7).unwrap();
    let cases = [
        (4, [1, 0, 1], 1),
        (4, [1, 2, 0], 2),
        (6, [2, 1, 1], 2),
        (6, [1, 0, 2], 1),
    ];
    for (scheme, (n, [t, u, b], l)) in iproduct!(SCHEMES, cases) {
        let user = User::new(&request(scheme, [n, 3, 2, l], [t, u, b], 7)).unwrap();
        let length = user.block_length() + 1;
        let [database, invented] =
            [1, 2].map(|it| Database::random(field, 3, length, it.into()).unwrap());
        let [truth, false_curve] = [&database, &invented].map(|held| {
            let answers = user
                .queries()
                .map(|it| Server::new(held).answer(it).unwrap());
            answers.collect_vec()
        });
        for silent in (0..n).powerset().take_while(|it| it.len() <= u) {
            let others = (0..n).filter(|it| !silent.contains(it));
            let liars = others.powerset().take_while(|it| it.len() <= b);
            for (liars, work_together) in iproduct!(liars, [false, true]) {
                let mut answers = truth.clone();
                for &server in &silent {
                    answers[server] = Answer::silence();
                }
                for &liar in &liars {
                    // Alone, each liar changes one symbol, and in a row of its own.
                    let place = (3 * liar + silent.len()) % truth[liar].symbols.len();
                    match work_together {
                        true => answers[liar] = false_curve[liar].clone(),
                        false => {
                            answers[liar].symbols[place] = field.add(truth[liar].symbols[place], 1)
                        }
                    }
                }
                let decoder = user.decoder();
                assert_eq!(
                    decoder.decode(&answers, length).unwrap(),
                    direct_from(&user, &database)
                );
                assert_eq!(decoder.lying_servers(&answers, length).unwrap(), liars);
            }
        }
    }
}

#[test]
fn liars_count_over_all_rows_together() {
    let user = User::new(&request("compact", [4, 4, 3, 1], [1, 0, 1], 7)).unwrap();
    let database = Database::random(Field::new(7).unwrap(), 4, 4, 1.into()).unwrap();
    let answers = user
        .queries()
        .map(|it| Server::new(&database).answer(it).unwrap());
    let mut answers = answers.collect_vec();
    for (row, liar) in answers.iter_mut().enumerate().take(2) {
        liar.symbols[row] = (liar.symbols[row] + 1) % 7;
    }
    assert!(user.decoder().decode(&answers, 4).is_err());
}
