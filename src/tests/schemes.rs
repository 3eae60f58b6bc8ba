//! What must hold for every scheme.

use itertools::{Itertools, iproduct};
use proptest::prelude::*;

use super::{direct, random_request, run, run_on, seeded};
use crate::engine::algebra::field::{MAX_MODULUS, prime_from};
use crate::engine::algebra::{Field, Fraction};
use crate::engine::audit::Observation;
use crate::engine::capacity::{rate_bound, ratings};
use crate::engine::error::Subject;
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::query::{Answer, Query};
use crate::engine::protocol::problem::database::Database;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::protocol::problem::side_information::SideInformation;
use crate::engine::protocol::roles::server::Server;
use crate::engine::runs::request::Request;
use crate::engine::runs::user::User;
use crate::engine::schemes::selection::scheme_names;

fn sizes(messages: usize) -> impl Strategy<Value = [usize; 4]> {
    (1..=4usize, 1..=messages, 0..100usize, 0..100usize)
        .prop_map(|(n, k, d, l)| [n, k, d % k + 1, l % (d % k + 1) + 1])
}

fn modulus(messages: usize, choice: usize) -> u64 {
    [prime_from(messages as u64), 101, (1 << 31) - 1, MAX_MODULUS][choice]
}

/// The scheme's rate by formula, or `None` if it cannot run at these sizes or would be slow.
fn quick_rate(scheme: &str, [n, k, d, l]: [usize; 4]) -> Option<Fraction> {
    let standing = ratings(Shape::new(n, k, d, l).unwrap())
        .into_iter()
        .find(|it| it.about.name == scheme)?;
    let (rate, size) = standing.figures.filter(|_| standing.obstacle.is_none())?;
    (size.block <= 1100.0 && size.upload <= 20_000.0).then_some(rate)
}

fn assert_uniform_with_true_witnesses(user: &User, server: usize) {
    let audit = Observation::new(user, &[server], false)
        .unwrap()
        .audit(&Progress::default())
        .unwrap();
    assert!(
        audit
            .candidates
            .iter()
            .map(|candidate| &candidate.probability)
            .all_equal()
    );
    assert_eq!(
        (audit.remaining(), audit.leaked_bits),
        (audit.candidates.len(), 0.0)
    );
    assert_true_witnesses(user, server);
}

fn assert_true_witnesses(user: &User, server: usize) {
    let audit = Observation::new(user, &[server], false)
        .unwrap()
        .audit(&Progress::default())
        .unwrap();
    assert!(audit.remaining() > 0);
    for candidate in audit
        .candidates
        .iter()
        .filter(|it| it.verdict.is_ok())
        .step_by(3)
    {
        let witness = audit
            .observation
            .witness(&candidate.support, &Progress::default())
            .unwrap()
            .unwrap();
        assert_eq!(witness.user.demand().support(), candidate.support);
        let sent =
            |user: &User| serde_json::to_string(user.queries().nth(server).unwrap()).unwrap();
        assert!(witness.identical && sent(&witness.user) == sent(user));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_scheme_decodes_at_its_rate_and_hides_w(sizes in sizes(7), field in 0..4usize, seed: u64) {
        for scheme in scheme_names() {
            let Some(rate) = quick_rate(scheme, sizes) else { continue };
            let run = run(&random_request(scheme, sizes, modulus(sizes[1], field), seed));
            prop_assert_eq!(run.result(), direct(&run), "{}", scheme);
            prop_assert_eq!(run.rate(), rate);
            prop_assert!(run.rate() <= rate_bound(run.user().setting().shape));
            assert_uniform_with_true_witnesses(run.user(), seed as usize % sizes[0]);
        }
    }

    #[test]
    fn modified_grs_reaches_phi_exactly([n, k, d, _] in sizes(6), field in 0..4usize, seed: u64) {
        prop_assume!(quick_rate("modified-grs", [n, k, d, 1]).is_some());
        let run = run(&random_request("modified-grs", [n, k, d, 1], modulus(k, field), seed));
        prop_assert_eq!(run.result(), direct(&run));
        // wanted / downloaded = N^(r−1) / (1 + N + … + N^(r−1))
        let powers = (0..=(k - d) as u32).map(|exponent| n.pow(exponent));
        prop_assert_eq!(run.database().length() * powers.clone().sum::<usize>(), run.downloaded() * powers.max().unwrap());
    }

    #[test]
    fn any_length_decodes(sizes in sizes(5), length in 1..70usize, seed: u64) {
        for scheme in scheme_names().filter(|scheme| quick_rate(scheme, sizes).is_some()) {
            let run = run_on(User::new(&random_request(scheme, sizes, MAX_MODULUS, seed)).unwrap(), length);
            prop_assert_eq!(run.result(), direct(&run), "{}", scheme);
        }
    }

    #[test]
    fn a_v_of_any_form_decodes_and_has_true_witnesses(rows in prop::collection::vec([0..7u64, 0..7, 0..7], 2..=3), n in 1..=3usize) {
        let text = |row: &[u64; 3]| row.iter().zip([1, 2, 4]).filter(|(v, _)| **v != 0).map(|(v, j)| format!("{v}X{j}")).join("+");
        let demand = Demand::parse(Field::new(7).unwrap(), 4, &rows.iter().map(text).collect_vec());
        prop_assume!(demand.is_ok());
        for scheme in ["auto", "single-server", "multi-message", "private-computation"] {
            let run = run(&Request::new(n, demand.clone().unwrap()).scheme(scheme).seed(3.into()));
            prop_assert_eq!(run.result(), direct(&run), "{}", scheme);
            match run.user().setting().sends_echelon_form() {
                true => assert_true_witnesses(run.user(), 0),
                false => assert_uniform_with_true_witnesses(run.user(), 0),
            }
        }
    }

    #[test]
    fn side_information_yields_the_wanted_messages(order in Just(vec![1, 2, 3, 4, 5]).prop_shuffle(), wanted in 1..=3usize, held in 0..=2usize, seed: u64) {
        let task = SideInformation::new(Field::new(7).unwrap(), 5, &order[..wanted], &order[wanted..][..held], seed.into()).unwrap();
        let run = run(&Request::new(2, task.demand.clone()).seed(seed.into()));
        let messages = |indices: &[usize]| -> Vec<Vec<u64>> {
            indices.iter().map(|&message| (0..run.database().length()).map(|at| run.database().symbol(message, at)).collect()).collect()
        };
        let solution = task.solve(run.result(), &messages(&task.held), &Progress::default()).unwrap();
        prop_assert_eq!(solution.messages, messages(&task.wanted));
    }
}

#[test]
fn the_corners_run() {
    for (sizes, q) in [
        ([1, 4, 3, 1], 5),
        ([2, 3, 1, 1], 3),
        ([3, 4, 4, 1], 5),
        ([2, 2, 1, 1], 2),
        ([3, 2, 2, 1], 2),
        ([1, 1, 1, 1], 2),
    ] {
        for scheme in scheme_names().filter(|&scheme| scheme != "one-shot" || sizes[0] > 1) {
            let run = run(&random_request(scheme, sizes, q, 1));
            assert_eq!(run.result(), direct(&run), "{scheme} at {sizes:?}");
        }
    }
}

#[test]
fn multi_message_plans_every_small_shape_with_many_rounds() {
    for (n, k, d) in iproduct!(2..=5, 3..=13, 1..=6).filter(|(_, k, d)| 2 * d < *k) {
        let standing = ratings(Shape::new(n, k, d, d).unwrap())
            .into_iter()
            .find(|it| it.about.name == "multi-message");
        let (rate, size) = standing.unwrap().figures.unwrap();
        if size.rows <= 60_000.0 {
            let run = run(&random_request("multi-message", [n, k, d, d], 13, 1));
            assert_eq!(
                (run.result(), run.rate()),
                (&direct(&run)[..], rate),
                "{n} {k} {d}"
            );
        }
    }
}

#[test]
fn the_roles_can_talk_through_json() {
    for scheme in scheme_names() {
        let user = User::new(&random_request(scheme, [2, 4, 3, 1], 101, 5)).unwrap();
        let database = Database::random(Field::new(101).unwrap(), 4, 37, 9.into()).unwrap();
        let over_the_wire = |query: &Query| {
            let query: Query =
                serde_json::from_str(&serde_json::to_string(query).unwrap()).unwrap();
            let answer = Server::new(&database).answer(&query).unwrap();
            serde_json::from_str::<Answer>(&serde_json::to_string(&answer).unwrap()).unwrap()
        };
        let answers = user.queries().map(over_the_wire).collect_vec();
        assert!(user.decoder().decode(&answers[1..], 37).is_err());
        let result = user.decoder().decode(&answers, 37).unwrap();
        assert_eq!(result, direct(&run_on(user, 37)), "{scheme}");
    }
}

#[test]
fn cancelled_work_stops() {
    let progress = Progress::default();
    progress.cancel();
    let stopped = User::drawing(
        &random_request("auto", [2, 6, 3, 1], 7, 1),
        |_| crate::Seed::from(1).into(),
        &progress,
    );
    assert_eq!(stopped.err().unwrap().subject(), Subject::Cancelled);
}
