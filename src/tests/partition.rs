//! `partition`, and what an audit says of each message.

use itertools::Itertools;

use super::{direct, random_request, run};
use crate::engine::algebra::{Field, Matrix};
use crate::engine::audit::members::Expectation;
use crate::engine::audit::{Audit, Observation};
use crate::engine::capacity::Bound;
use crate::engine::progress::Progress;
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::schemes::partition::vectors::{is_genuine, shown_parts};
use crate::story::claims::Provenance;
use crate::{Demand, Request, Shape, User, rate_bound, scheme_figures};

fn audit(user: &User, servers: &[usize]) -> Audit {
    let observation = Observation::new(user, servers, false).unwrap();
    observation.audit(&Progress::default()).unwrap()
}

fn typed(messages: usize, demand: &str) -> Request {
    let demand = Demand::parse(Field::new(7).unwrap(), messages, &[demand]).unwrap();
    Request::new(2, demand).scheme("partition").seed(1.into())
}

fn parts(request: &Request) -> Vec<Vec<usize>> {
    shown_parts(
        User::new(request).unwrap().queries[0]
            .functions
            .vectors()
            .unwrap(),
    )
}

#[test]
fn decoding_counting_and_the_audit_give_the_known_figures() {
    for ([n, k, d], rate, joint, left, sets, bits) in [
        ([2, 4, 2], "2/3", "4/7", 2, 6.0, "1.58"),
        ([2, 6, 3], "2/3", "8/15", 2, 20.0, "3.32"),
        ([2, 6, 2], "4/7", "16/31", 3, 15.0, "2.32"),
        ([1, 20, 5], "1/4", "1/16", 4, 15_504.0, "11.92"),
    ] {
        let run = run(&random_request("partition", [n, k, d, 1], 23, 1));
        let setting = run.user().setting();
        assert_eq!(run.result(), direct(&run));
        let counted: usize = run.answers().iter().map(|it| it.symbols().len()).sum();
        assert_eq!(run.downloaded(), counted);
        assert_eq!(run.rate().to_string(), rate);
        assert_eq!(Bound::of(setting.privacy(), setting.shape).rate, run.rate());
        assert_eq!(rate_bound(setting.shape).to_string(), joint);
        let size = run.user().scheme.unwrap().size(setting.shape);
        assert_eq!(size.upload, run.uploaded() as f64);

        let audit = audit(run.user(), &[0]);
        assert_eq!((audit.remaining(), audit.total), (left, sets));
        assert_eq!(audit.bits(), bits);
        assert!(audit.is_as_promised() && !audit.is_level());
        for part in &audit.candidates {
            let witness = audit
                .observation
                .witness(&part.support, &Progress::default());
            assert!(witness.unwrap().ok().unwrap().identical);
        }
    }
}

#[test]
fn the_audit_lists_the_parts_however_many_sets_there_are() {
    let user = User::new(&random_request("partition", [2, 3000, 1000, 1], 3001, 1)).unwrap();
    let audit = audit(&user, &[1]);
    assert!(!audit.is_sample() && audit.total.is_infinite());
    assert_eq!(audit.candidates.len(), 3);
    let exact = crate::engine::algebra::subsets::binomial(3000, 1000) / 3u8;
    assert_eq!(audit.leaked_bits.ceil() as u64, exact.bits());
    let members = audit
        .member_chances(Expectation::Random, None)
        .unwrap()
        .members;
    assert!(members.iter().all(|chance| chance.to_string() == "1/3"));
}

#[test]
fn one_known_member_gives_the_rest_only_without_joint_privacy() {
    let given_first = |scheme: &str| {
        let user = User::new(&typed(6, "X1 + 2X4").scheme(scheme)).unwrap();
        let chances = audit(&user, &[0])
            .member_chances(Expectation::Random, Some(0))
            .unwrap();
        (chances.remaining.len(), chances.members.iter().join(" "))
    };
    assert_eq!(given_first("partition"), (1, "1 0 0 1 0 0".into()));
    assert_eq!(given_first("compact"), (5, "1 1/5 1/5 1/5 1/5 1/5".into()));
}

#[test]
fn colluders_or_a_second_partition_expose_w() {
    let pinned = |others: [[usize; 2]; 2]| {
        let parts = Some(others.map(Vec::from).into());
        User::new(&typed(6, "X1 + 2X4").pins(Pins {
            parts,
            ..Pins::default()
        }))
        .unwrap()
    };
    let [first, second] = [[[2, 3], [5, 6]], [[2, 5], [3, 6]]].map(pinned);
    let twice = Observation::new(&first, &[0], false)
        .unwrap()
        .and_run(&second);
    for audit in [
        audit(&first, &[0, 1]),
        twice.audit(&Progress::default()).unwrap(),
    ] {
        assert!(!audit.is_as_promised());
        let chances = audit.member_chances(Expectation::Random, None).unwrap();
        assert_eq!(chances.members.iter().join(" "), "1 0 0 1 0 0");
        let outsider = audit.member_chances(Expectation::Random, Some(1)).unwrap();
        assert!(outsider.remaining.is_empty());
    }
}

#[test]
fn the_parts_are_uniform_and_do_not_depend_on_v() {
    assert_eq!(parts(&typed(6, "X1 + 2X4")), parts(&typed(6, "5X1 - X4")));
    let counts = (0..900)
        .map(|seed| parts(&typed(6, "X1 + 2X4").seed(seed.into())))
        .counts();
    assert_eq!(counts.len(), 3);
    assert!(
        counts.values().all(|count| (250..350).contains(count)),
        "{counts:?}"
    );
}

#[test]
fn it_is_never_picked_or_listed_and_never_said_to_keep_w_private() {
    assert_eq!(
        User::new(&typed(4, "X1 + X3").scheme("auto"))
            .unwrap()
            .scheme(),
        "modified-grs"
    );
    let figures = scheme_figures(Shape::new(2, 4, 2, 1).unwrap());
    assert!(figures.iter().all(|it| it.name != "partition"));
    let user = User::new(&typed(6, "X1 + X3")).unwrap();
    for claim in [
        Provenance::default().claim(user.setting()),
        user.setting().scheme_claim(),
    ] {
        assert!(
            claim.contains("ach message is hidden") && claim.ends_with("one of 3."),
            "{claim}"
        );
        assert!(
            !claim.contains("W stays private") && !claim.contains("hides W"),
            "{claim}"
        );
    }
}

#[test]
fn what_it_cannot_do_is_refused_with_a_cure() {
    let two_rows = Demand::parse(Field::new(7).unwrap(), 4, &["X1 + X2", "X1 - X2"]).unwrap();
    let pinned = |parts| Pins {
        parts: Some(parts),
        ..Pins::default()
    };
    for (request, cause) in [
        (typed(5, "X1 + X2"), "needs a D that divides K; try"),
        (
            Request::new(2, two_rows).scheme("partition"),
            "only L = 1; try",
        ),
        (typed(4, "X1 + X2").colluding(2), "(T = 1); try"),
        (
            random_request("partition", [3, 4, 2, 1], 7, 1).silent(1),
            "no spare servers",
        ),
        (
            typed(4, "X1 + X2").pins(pinned(vec![vec![2, 3]])),
            "pinned parts",
        ),
        (
            typed(4, "X1 + X2").pins(pinned(vec![vec![3], vec![4]])),
            "pinned parts",
        ),
    ] {
        let refusal = User::new(&request).err().unwrap().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn only_a_sorted_partition_with_one_v_is_a_genuine_q() {
    assert!(is_genuine(&Matrix::from_rows([[2, 0, 3, 0], [0, 2, 0, 3]])));
    for forged in [
        [[0, 2, 0, 3], [2, 0, 3, 0]],
        [[2, 0, 3, 0], [0, 2, 0, 4]],
        [[2, 0, 3, 0], [0, 2, 3, 0]],
        [[2, 1, 3, 0], [0, 0, 0, 3]],
        [[0, 0, 0, 0], [1, 1, 1, 1]],
    ] {
        assert!(!is_genuine(&Matrix::from_rows(forged)), "{forged:?}");
    }
}
