//! Every random choice of a tiny case goes through the real query builder. The counts of each view
//! are the truth that the audit's posterior must match.

use std::collections::HashMap;

use itertools::{Itertools, iproduct};

use super::Observation;
use super::members::Expectation;
use crate::engine::algebra::{Field, Fraction, Matrix};
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::contract::likelihood::Outcomes;
use crate::engine::protocol::exchange::query::{Functions, Query, Slots};
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::problem::demand::{Demand, find_grs_form};
use crate::engine::runs::request::Request;
use crate::engine::runs::user::User;
use crate::engine::schemes::single_server::likelihood::is_grs_code;

fn tuples<T: Clone>(options: impl IntoIterator<Item = T>, length: usize) -> Vec<Vec<T>> {
    std::iter::repeat_n(options.into_iter().collect_vec(), length)
        .multi_cartesian_product()
        .collect()
}

fn matrices(q: u64, height: usize, width: usize) -> Vec<Vec<Vec<u64>>> {
    tuples(tuples(0..q, width), height)
}

struct Case {
    scheme: &'static str,
    servers: usize,
    messages: usize,
    support: usize,
    q: u64,
    without: Vec<Safeguard>,
}

type Seen = (Vec<(Functions, Slots)>, Option<Matrix>);

impl Case {
    fn new(scheme: &'static str, servers: usize, messages: usize, support: usize, q: u64) -> Self {
        Self {
            scheme,
            servers,
            messages,
            support,
            q,
            without: Vec::new(),
        }
    }

    /// One user for each W, V and choice, with the index of its W in lexicographic order.
    fn users(&self, coefficients: &[Vec<Vec<u64>>], choices: &[Pins]) -> Vec<(usize, User)> {
        let supports = (0..self.messages).combinations(self.support).enumerate();
        let build =
            |((place, support), rows, pins): ((usize, Vec<usize>), &Vec<Vec<u64>>, &Pins)| {
                let demand = Demand::from_matrix(
                    Field::new(self.q).unwrap(),
                    self.messages,
                    support,
                    Matrix::from_rows(rows),
                );
                let request = Request::new(self.servers, demand)
                    .scheme(self.scheme)
                    .without(self.without.clone());
                (place, User::new(&request.pins(pins.clone())).unwrap())
            };
        iproduct!(supports, coefficients, choices)
            .map(build)
            .collect()
    }

    fn one_row_users(&self, choices: &[Pins]) -> Vec<(usize, User)> {
        self.users(&tuples(tuples(1..self.q, self.support), 1), choices)
    }

    fn modified_grs_users(&self, functions: usize) -> Vec<(usize, User)> {
        let block = self.servers.pow(functions as u32);
        let unless = |safeguard, count: usize| {
            if self.without.contains(&safeguard) {
                1
            } else {
                count
            }
        };
        let masks = tuples(1..self.q, self.messages - self.support)
            .into_iter()
            .take(unless(Safeguard::Masks, usize::MAX));
        let shuffles = (1..=block as u32)
            .permutations(block)
            .take(unless(Safeguard::Shuffle, usize::MAX));
        let signs = tuples([1, -1], block)
            .into_iter()
            .take(unless(Safeguard::Signs, usize::MAX));
        let choices = iproduct!(masks, tuples(1..self.q, functions), shuffles, signs).map(
            |(masks, scales, shuffle, signs)| Pins {
                masks: Some(masks),
                scales: Some(scales),
                shuffles: Some(vec![shuffle]),
                signs: Some(signs),
                ..Pins::default()
            },
        );
        self.one_row_users(&choices.collect_vec())
    }
}

/// Whether every W gives each view equally often. Also checks each view's audit against the counts.
fn is_private(users: &[(usize, User)], observers: &[usize], knows_coefficients: bool) -> bool {
    let candidates = users.last().unwrap().0 + 1;
    let mut views: HashMap<Seen, (&User, Vec<usize>)> = HashMap::new();
    for (place, user) in users {
        let queries = observers.iter().map(|&server| &user.queries[server]);
        let queries = queries
            .map(|query| ((*query.functions).clone(), query.slots.clone()))
            .collect();
        let seen = (
            queries,
            knows_coefficients.then(|| user.demand.matrix().clone()),
        );
        views.entry(seen).or_insert((user, vec![0; candidates])).1[*place] += 1;
    }
    for (user, counts) in views.values() {
        let audit = Observation::new(user, observers, knows_coefficients)
            .unwrap()
            .audit(&Progress::default())
            .unwrap();
        let total: usize = counts.iter().sum();
        let counted = counts
            .iter()
            .map(|&count| Fraction::new(count, total))
            .collect_vec();
        let shape = user.setting.shape;
        let sets = (0..shape.messages())
            .combinations(shape.support())
            .collect_vec();
        let listed = |set: &Vec<usize>| audit.candidates.iter().find(|it| it.support == *set);
        let chance = |set| listed(set).map_or(Fraction::new(0, 1), |it| it.probability.clone());
        assert_eq!(sets.iter().map(chance).collect_vec(), counted);
        let member = |message: usize| {
            let holders = sets
                .iter()
                .zip(counts)
                .filter(|(set, _)| set.contains(&message));
            Fraction::new(holders.map(|(_, count)| count).sum::<usize>(), total)
        };
        let members = audit
            .member_chances(Expectation::Random, None)
            .unwrap()
            .members;
        assert_eq!(members, (0..shape.messages()).map(member).collect_vec());
    }
    views.values().all(|(_, counts)| counts.iter().all_equal())
}

#[test]
fn modified_grs_gives_each_server_the_same_views_for_every_w() {
    let users = Case::new("modified-grs", 2, 2, 1, 3).modified_grs_users(2);
    assert_eq!(users.len(), 2 * 2 * 2 * 4 * 24 * 16);
    assert!(is_private(&users, &[0], false));
    assert!(is_private(&users, &[1], false));
    assert!(!is_private(&users, &[0, 1], false));
    assert!(!is_private(&users, &[0], true));
}

#[test]
fn with_safeguards_off_the_counts_agree_with_the_audit() {
    use Safeguard::{Masks, Shuffle, Signs};
    // With two functions the table's own signs are the same for both, so they leak nothing.
    for (without, private) in [
        (vec![Shuffle], false),
        (vec![Signs], true),
        (vec![Masks], false),
        (vec![Shuffle, Signs, Masks], false),
    ] {
        let users = Case {
            without,
            ..Case::new("modified-grs", 2, 2, 1, 3)
        }
        .modified_grs_users(2);
        assert_eq!(is_private(&users, &[0], false), private);
        assert_eq!(is_private(&users, &[1], false), private);
        assert!(!is_private(&users, &[0, 1], false));
    }
    let users = Case {
        without: vec![Shuffle, Signs],
        ..Case::new("modified-grs", 2, 3, 2, 3)
    }
    .modified_grs_users(3);
    assert!(!is_private(&users, &[0], false));
}

#[test]
fn with_three_functions_the_signs_alone_give_w_away() {
    // Q and β are independent of the slots and private by themselves, so only the shuffle varies.
    let case = Case {
        without: vec![Safeguard::Signs],
        ..Case::new("modified-grs", 2, 3, 2, 3)
    };
    let shuffles = (1..=8).permutations(8).map(|shuffle| Pins {
        shuffles: Some(vec![shuffle]),
        ..Pins::default()
    });
    let users = case.users(&[vec![vec![1, 1]]], &shuffles.collect_vec());
    let mut counts: HashMap<&Slots, [usize; 3]> = HashMap::new();
    for (place, user) in &users {
        counts.entry(&user.queries[0].slots).or_default()[*place] += 1;
    }
    for (_, user) in users.iter().step_by(101) {
        let counts = counts[&user.queries[0].slots];
        let audit = Observation::new(user, &[0], false)
            .unwrap()
            .audit(&Progress::default())
            .unwrap();
        let counted = counts.map(|count| Fraction::new(count, counts.iter().sum::<usize>()));
        assert_eq!(
            audit
                .candidates
                .into_iter()
                .map(|candidate| candidate.probability)
                .collect_vec(),
            counted
        );
    }
    assert!(counts.values().any(|counts| !counts.iter().all_equal()));
}

fn invertible(q: u64, size: usize) -> Vec<Pins> {
    let field = Field::new(q).unwrap();
    let invertible = matrices(q, size, size)
        .into_iter()
        .filter(|rows| Matrix::from_rows(rows).rank(field) == size);
    invertible
        .map(|rows| Pins {
            matrices: Some(vec![rows]),
            ..Pins::default()
        })
        .collect()
}

#[test]
fn compact_and_private_computation_are_private_over_every_matrix() {
    let choices = invertible(2, 4);
    assert_eq!(choices.len(), 20_160);
    for scheme in ["compact", "private-computation"] {
        let users = Case::new(scheme, 2, 2, 1, 2).one_row_users(&choices);
        assert!(is_private(&users, &[0], false));
        assert!(is_private(&users, &[1], false));
        assert!(!is_private(&users, &[0, 1], false));
    }
}

/// Every way to cut `messages` into parts of `size`.
fn partitions(messages: &[usize], size: usize) -> Vec<Vec<Vec<usize>>> {
    let orders = messages.iter().copied().permutations(messages.len());
    let cut = |order: Vec<usize>| {
        let parts = order
            .chunks(size)
            .map(|part| part.iter().copied().sorted().collect_vec());
        parts.sorted().collect_vec()
    };
    orders.map(cut).unique().collect()
}

/// A user of `partition` for each W, V, way to cut the other messages, and one of `matrices`.
fn partition_users(case: &Case, matrices: &[Pins]) -> Vec<(usize, User)> {
    let field = Field::new(case.q).unwrap();
    let mut users = Vec::new();
    for (place, support) in (0..case.messages).combinations(case.support).enumerate() {
        let outside = (1..=case.messages).filter(|it| !support.contains(&(it - 1)));
        let cuts = partitions(&outside.collect_vec(), case.support);
        let formula = Outcomes::Partitions {
            parts: case.messages / case.support - 1,
            size: case.support,
        };
        assert_eq!(formula.count(), cuts.len().into());
        assert!((formula.ln() - (cuts.len() as f64).ln()).abs() < 1e-9);
        for (row, parts, pins) in iproduct!(tuples(1..case.q, case.support), cuts, matrices) {
            let demand = Demand::from_matrix(
                field,
                case.messages,
                support.clone(),
                Matrix::from_rows([row]),
            );
            let pins = Pins {
                parts: Some(parts),
                ..pins.clone()
            };
            let request = Request::new(case.servers, demand)
                .scheme(case.scheme)
                .pins(pins);
            users.push((place, User::new(&request).unwrap()));
        }
    }
    users
}

/// Whether, among the users who give one server each view, every message is in W for D/K of them.
fn hides_each_message(users: &[(usize, User)], server: usize, knows_coefficients: bool) -> bool {
    let shape = users[0].1.setting.shape;
    let by_view = users
        .iter()
        .map(|(_, user)| user)
        .into_group_map_by(|user| {
            let query = &user.queries[server];
            (
                &*query.functions,
                &query.slots,
                knows_coefficients.then(|| user.demand.matrix()),
            )
        });
    iproduct!(by_view.values(), 0..shape.messages()).all(|(alike, message)| {
        let holders = alike
            .iter()
            .filter(|user| user.demand.support().contains(&message));
        holders.count() * shape.messages() == alike.len() * shape.support()
    })
}

#[test]
fn partition_leaves_each_message_at_d_over_k_even_for_a_known_v_but_not_each_set() {
    for (case, block) in [
        (Case::new("partition", 1, 6, 2, 3), 1),
        (Case::new("partition", 1, 6, 3, 3), 1),
        (Case::new("partition", 2, 4, 2, 2), 4),
    ] {
        let users = partition_users(&case, &invertible(case.q, block));
        for (server, knows_coefficients) in iproduct!(0..case.servers, [false, true]) {
            assert!(hides_each_message(&users, server, knows_coefficients));
        }
        assert!(!is_private(&users, &[case.servers - 1], false));
    }
    let unmasked = Case {
        without: vec![Safeguard::Masks],
        ..Case::new("single-server", 1, 3, 2, 5)
    };
    assert!(!hides_each_message(
        &unmasked.one_row_users(&[Pins::default()]),
        0,
        false
    ));
}

#[test]
fn one_shot_is_private_even_from_a_server_that_knows_v() {
    let choices = matrices(3, 3, 2).into_iter().map(|rows| Pins {
        matrices: Some(vec![rows]),
        ..Pins::default()
    });
    let users = Case::new("one-shot", 3, 3, 2, 3).one_row_users(&choices.collect_vec());
    for server in 0..3 {
        assert!(is_private(&users, &[server], false));
        assert!(is_private(&users, &[server], true));
    }
    assert!(!is_private(&users, &[1, 2], false));
}

#[test]
fn multi_message_is_private_over_every_shuffle() {
    let choices = tuples((1..=4).permutations(4), 2)
        .into_iter()
        .map(|orders| Pins {
            shuffles: Some(orders),
            ..Pins::default()
        });
    let users = Case::new("multi-message", 2, 2, 1, 3).one_row_users(&choices.collect_vec());
    assert!(is_private(&users, &[0], true));
    assert!(is_private(&users, &[1], false));
    assert!(!is_private(&users, &[0, 1], false));
}

#[test]
fn single_server_is_private_for_a_uniform_v_in_grs_form() {
    let field = Field::new(5).unwrap();
    let case = Case::new("single-server", 1, 3, 2, 5);
    let mut users = Vec::new();
    for (points, multipliers, mask) in iproduct!((0..5).permutations(3), tuples(1..5, 2), 1..5) {
        for (place, support) in (0..3).combinations(2).enumerate() {
            let inside = support.iter().map(|&member| points[member]).collect_vec();
            let rows = Matrix::generalised_vandermonde(field, 2, &multipliers, &inside);
            let pins = Pins {
                points: Some(points.clone()),
                masks: Some(vec![mask]),
                ..Pins::default()
            };
            let request =
                Request::new(1, Demand::from_matrix(field, 3, support, rows)).scheme(case.scheme);
            users.push((place, User::new(&request.pins(pins)).unwrap()));
        }
    }
    assert!(is_private(&users, &[0], false));
    assert!(!is_private(&users, &[0], true));
}

/// A user for each W and each two-row V that could be typed and takes the echelon construction.
fn echelon_users(q: u64, messages: usize, support: usize) -> Vec<(usize, User)> {
    let field = Field::new(q).unwrap();
    let is_possible = |rows: &Vec<Vec<u64>>| {
        let matrix = Matrix::from_rows(rows);
        let is_used = |column: usize| rows.iter().any(|row| row[column] != 0);
        (0..support).all(is_used)
            && matrix.rank(field) == 2
            && find_grs_form(field, &matrix).is_none()
    };
    let possible = matrices(q, 2, support)
        .into_iter()
        .filter(is_possible)
        .collect_vec();
    let formula = Outcomes::Demands {
        modulus: q,
        rows: 2,
        columns: support,
        not_grs: true,
    };
    assert_eq!(formula.count(), possible.len().into());
    Case::new("single-server", 1, messages, support, q).users(&possible, &[Pins::default()])
}

#[test]
fn the_echelon_form_leaks_just_what_counting_every_user_gives() {
    let users = echelon_users(5, 4, 3);
    assert_eq!(users.len(), 4 * 9600);
    assert!(!is_private(&users, &[0], false));
}

#[test]
fn the_bases_of_a_span_are_counted_as_listing_the_grs_matrices_does() {
    // Between them these sizes reach each case of the formula.
    for (q, rows, columns) in [(5, 2, 2), (5, 2, 3), (5, 2, 4), (5, 3, 4), (5, 3, 5)] {
        let field = Field::new(q).unwrap();
        // A common factor changes no span, so the first multiplier stays 1.
        let multipliers = tuples(1..q, columns - 1)
            .into_iter()
            .map(|rest| [vec![1], rest].concat())
            .collect_vec();
        let spans = iproduct!((0..q).permutations(columns), &multipliers)
            .map(|(points, multipliers)| {
                Matrix::generalised_vandermonde(field, rows, multipliers, &points)
                    .echelon(field)
                    .0
            })
            .counts();
        let bases = |grs_code| {
            Outcomes::Bases {
                modulus: q,
                rows,
                columns,
                grs_code,
            }
            .count()
        };
        let in_grs_form = spans.values().all_equal_value().unwrap() * (q as usize - 1);
        assert_eq!(bases(false) - bases(true), in_grs_form.into());
        for spare in matrices(q, rows, columns - rows) {
            let span = Matrix::from_fn(rows, columns, |row, column| {
                column
                    .checked_sub(rows)
                    .map_or((row == column).into(), |it| spare[row][it])
            });
            assert_eq!(
                is_grs_code(field, &span),
                spans.contains_key(&span),
                "{span:?}"
            );
        }
    }
}

/// Whether each W gives a server each value of `part` equally often, if only `choices` vary.
fn is_even<T: Eq + std::hash::Hash>(
    case: &Case,
    rows: &[Vec<Vec<u64>>],
    choices: &[Pins],
    part: impl Fn(&Query) -> T,
) -> bool {
    let users = case.users(rows, choices);
    (0..2).all(|server| {
        let mut counts: HashMap<T, [usize; 3]> = HashMap::new();
        for (place, user) in &users {
            counts.entry(part(&user.queries[server])).or_default()[*place] += 1;
        }
        counts.values().all(|counts| counts.iter().all_equal())
    })
}

/// Checks each part of a query alone, since the whole has 3 × 64 × 8! × 2^8 cases. Q and β come
/// from V, the mask and δ, the positions from the shuffle and the signs from σ, all independent.
#[test]
fn at_three_messages_each_factor_of_modified_grs_is_private() {
    let case = |without: Vec<Safeguard>| Case {
        without,
        ..Case::new("modified-grs", 2, 3, 2, 3)
    };
    let (whole, plain) = (case(vec![]), [vec![vec![1, 1]]]);
    let sent = whole.users(&plain, &[Pins::default()]).remove(0).1.queries[0]
        .layout
        .clone();
    assert_eq!((sent.rows(), sent.sent().len()), (7, 6));

    let algebra = iproduct!(tuples(1..3, 1), tuples(1..3, 3)).map(|(masks, scales)| Pins {
        masks: Some(masks),
        scales: Some(scales),
        ..Pins::default()
    });
    let (rows, algebra) = (tuples(tuples(1..3, 2), 1), algebra.collect_vec());
    let functions = |query: &Query| (*query.functions).clone();
    assert!(is_even(&whole, &rows, &algebra, functions));
    assert!(!is_even(
        &case(vec![Safeguard::Masks]),
        &rows,
        &algebra,
        functions
    ));

    // The checks below read the rows as they are sent, so an unsent row plays no part.
    let terms = |query: &Query| {
        let terms = query
            .layout
            .sent()
            .iter()
            .flat_map(|&row| query.layout.terms(row as usize));
        terms
            .flat_map(|term| {
                query
                    .spelled_out(term)
                    .map(move |(position, weight)| (term.function, position, weight))
            })
            .collect_vec()
    };
    let weights = |query: &Query| {
        terms(query)
            .into_iter()
            .map(|(function, _, weight)| (function, weight))
            .collect_vec()
    };
    let signs = tuples([1, -1], 8)
        .into_iter()
        .map(|signs| Pins {
            signs: Some(signs),
            ..Pins::default()
        })
        .collect_vec();
    assert!(is_even(&whole, &plain, &signs, weights));
    assert!(!is_even(
        &case(vec![Safeguard::Signs]),
        &plain,
        &signs,
        weights
    ));

    let positions = |query: &Query| {
        terms(query)
            .into_iter()
            .map(|(function, position, _)| (function, position))
            .collect_vec()
    };
    let shuffles = (1..=8)
        .permutations(8)
        .map(|shuffle| Pins {
            shuffles: Some(vec![shuffle]),
            ..Pins::default()
        })
        .collect_vec();
    assert!(is_even(&whole, &plain, &shuffles, positions));
    assert!(!is_even(
        &case(vec![Safeguard::Shuffle]),
        &plain,
        &shuffles[..1],
        positions
    ));
}
