//! The bounds and each scheme's rate, by formula and counted from a run.

use itertools::iproduct;

use super::{direct, random_request, run};
use crate::engine::algebra::Fraction;
use crate::engine::capacity::{estimates, rate_bound, ratings, repeated_rate, tightness};
use crate::engine::protocol::problem::shape::Shape;
use crate::engine::runs::user::User;
use crate::engine::schemes::selection::{SelectionCriteria, choose, scheme_names};
use crate::story::bounds::{statements, tightness_reason};
use crate::story::claims::Provenance;
use crate::story::converse::bound_note;
use crate::story::pictures::reduction::Reduction;

/// Known rates: N, K, D and L, then Theorem 1, `compact`, `single-server` and `multi-message`.
const FIGURES: [([usize; 4], [&str; 4]); 11] = [
    ([2, 4, 3, 1], ["2/3", "2/3", "1/2", "2/7"]),
    ([3, 4, 3, 1], ["3/4", "3/4", "1/2", "3/10"]),
    ([2, 6, 3, 1], ["8/15", "8/15", "1/4", "2/9"]),
    ([2, 100, 98, 1], ["4/7", "4/7", "1/3", "1/99"]),
    ([2, 4, 3, 2], ["4/5", "4/5", "2/3", "4/7"]),
    ([3, 5, 3, 2], ["3/4", "3/4", "1/2", "6/11"]),
    ([2, 6, 3, 2], ["8/13", "16/27", "2/5", "4/9"]),
    ([1, 10, 5, 2], ["2/7", "2/7", "2/7", "1/5"]),
    ([2, 5, 2, 2], ["8/13", "16/27", "2/5", "17/28"]),
    ([2, 6, 2, 2], ["4/7", "16/29", "1/3", "4/7"]),
    ([3, 7, 3, 3], ["27/37", "243/343", "3/7", "437/605"]),
];

fn shape([servers, messages, support, combinations]: [usize; 4]) -> Shape {
    Shape::new(servers, messages, support, combinations).unwrap()
}

#[test]
fn known_figures_hold_by_formula_and_by_counting() {
    for (sizes, [bound, rates @ ..]) in FIGURES {
        assert_eq!(rate_bound(shape(sizes)).to_string(), bound);
        for (scheme, rate) in ["compact", "single-server", "multi-message"]
            .into_iter()
            .zip(rates)
        {
            let standing = ratings(shape(sizes))
                .into_iter()
                .find(|standing| standing.about.name == scheme)
                .unwrap();
            assert_eq!(
                standing.figures.unwrap().0.to_string(),
                rate,
                "{scheme} at {sizes:?}"
            );
            let run = run(&random_request(scheme, sizes, 101, 1));
            assert_eq!(run.rate().to_string(), rate, "{scheme} at {sizes:?}");
            assert_eq!(run.result(), direct(&run));
        }
    }
}

fn small_shapes() -> impl Iterator<Item = [usize; 4]> {
    let all = iproduct!(1..=4, 1..=12, 1..=12, 1..=12);
    all.filter(|(_, k, d, l)| l <= d && d <= k)
        .map(<[usize; 4]>::from)
}

#[test]
fn no_rate_passes_the_bound_and_a_tight_bound_is_reached() {
    for shape in small_shapes().map(shape) {
        let bound = rate_bound(shape);
        let rates: Vec<_> = ratings(shape)
            .into_iter()
            .filter_map(|standing| Some(standing.figures?.0))
            .collect();
        assert!(
            rates.iter().all(|rate| *rate <= bound) && repeated_rate(shape) <= bound,
            "{shape}"
        );
        assert!(
            !tightness(shape).is_tight() || rates.contains(&bound),
            "{shape}"
        );
    }
}

#[test]
fn the_bound_with_spare_servers_is_the_known_one() {
    for (sizes, [t, u, b], bound, is_capacity) in [
        ([4, 4, 1, 1], [1, 0, 1], "4/15", true),
        ([4, 4, 3, 1], [1, 0, 1], "1/3", true),
        ([3, 4, 3, 1], [1, 1, 0], "4/9", true),
        ([6, 5, 3, 1], [2, 1, 1], "9/38", true),
        // 2/3 of Theorem 1's 4/5 at N = 2.
        ([3, 4, 3, 2], [1, 1, 0], "8/15", false),
    ] {
        let shape = shape(sizes).tolerating(t, u, b).unwrap();
        assert_eq!(rate_bound(shape).to_string(), bound);
        assert_eq!(tightness(shape).is_tight(), is_capacity);
        assert!(statements(shape)[0].ends_with(bound), "{shape}");
    }
}

#[test]
fn with_any_tolerance_the_bound_is_called_met_exactly_where_a_scheme_meets_it() {
    let mut met = 0;
    for (sizes, t, u, b) in iproduct!(iproduct!(1..=6, 1..=6, 1..=6, 1..=6), 1..=4, 0..=2, 0..=1) {
        let (n, k, d, l) = sizes;
        let Ok(shape) = Shape::new(n, k, d, l).and_then(|it| it.tolerating(t, u, b)) else {
            continue;
        };
        let (bound, ratings) = (rate_bound(shape), ratings(shape));
        let (_, best) = crate::engine::capacity::best(&ratings).unwrap();
        assert!(*best <= bound, "{shape}");
        assert_eq!(tightness(shape).is_met(), *best == bound, "{shape}");
        let doubts = tightness_reason(shape).contains("ot known to be tight");
        assert!(!(doubts && *best == bound), "{shape}");
        assert!((estimates(shape).bound - bound.to_f64()).abs() < 1e-9);
        let picture = Reduction::new(shape, &Default::default(), None);
        let download: f64 = picture.shares.iter().map(|it| it.cost.to_f64()).sum();
        let is_whole = (download * bound.to_f64() - 1.0).abs() < 1e-9;
        assert_eq!(is_whole, picture.more == 0, "{shape}");
        met += usize::from(*best == bound && t > 1 && l > 1);
    }
    assert!(met > 100, "{met}");
    let everyone = shape([2, 4, 3, 1]).tolerating(3, 0, 0).unwrap();
    assert!(statements(everyone)[0].starts_with("Against T = 3, which is all 2 servers"));
}

#[test]
fn if_every_server_may_collude_the_capacity_is_one_servers() {
    for sizes in small_shapes().filter(|sizes| sizes[0] > 1) {
        let [n, k, d, l] = sizes;
        let shape = shape(sizes).tolerating(n, 0, 0).unwrap();
        assert_eq!(rate_bound(shape), Fraction::new(l, k - d + l), "{shape}");
        assert!(tightness(shape).is_tight(), "{shape}");
    }
}

#[test]
fn each_figure_with_faults_is_credited_only_for_what_its_source_shows() {
    let reason =
        |sizes, silent, lying| tightness_reason(shape(sizes).tolerating(1, silent, lying).unwrap());
    assert!(reason([3, 4, 1, 1], 1, 0).contains("Sun and Jafar's capacity is 8/15"));
    assert!(reason([4, 4, 1, 1], 0, 1).ends_with("Banawan and Ulukus's capacity against liars."));
    for uncredited in [reason([5, 4, 1, 1], 1, 1), reason([3, 4, 2, 1], 1, 0)] {
        assert!(
            uncredited.ends_with("by decoding and counting."),
            "{uncredited}"
        );
    }
}

#[test]
fn the_argument_for_the_bound_counts_in_groups_and_claims_no_least_cost() {
    let said = |sizes, colluding| {
        let user = User::new(&random_request("auto", sizes, 7, 1).colluding(colluding)).unwrap();
        bound_note(user.setting()).sentence
    };
    assert!(said([2, 4, 3, 1], 1).ends_with("each further message costs 1/2 of the last."));
    assert!(said([2, 6, 3, 2], 1).ends_with("each further group of 2 costs 1/2 of the last."));
    assert!(said([2, 6, 3, 2], 1).contains("Siavoshani et al. bound the cost"));
    assert!(said([2, 4, 3, 2], 2).ends_with("costs as much as the first."));
}

#[test]
fn with_every_message_in_w_nothing_is_said_to_hide_w_or_to_leak_it() {
    for (scheme, rows) in iproduct!(scheme_names(), [1, 2]) {
        let Ok(user) = User::new(&random_request(scheme, [2, 3, 3, rows], 7, 1)) else {
            continue;
        };
        let claim = Provenance::default().claim(user.setting());
        let is_whole = user.setting().shape.unwanted() == 0;
        assert_eq!(
            claim.starts_with("With D = K there is no W to hide"),
            is_whole,
            "{claim}"
        );
    }
    let whole = shape([2, 3, 3, 2]);
    let table = crate::story::bounds::table(whole, &ratings(whole));
    assert!(
        table
            .iter()
            .all(|row| !row[4].contains('W') && !row[4].contains("NOT"))
    );
}

#[test]
fn the_charts_estimates_match_the_exact_rates() {
    for shape in small_shapes()
        .chain([[2, 200, 7, 3], [5, 150, 100, 60]])
        .map(shape)
    {
        let point = estimates(shape);
        assert!(
            (point.bound - rate_bound(shape).to_f64()).abs() < 1e-9,
            "{shape}"
        );
        for (standing, estimate) in ratings(shape).into_iter().zip(point.rates) {
            let exact = standing.figures.map(|(rate, _)| rate.to_f64());
            assert!(
                (exact.unwrap_or(0.0) - estimate.unwrap_or(0.0)).abs() < 1e-6,
                "{} at {shape}",
                standing.about.name
            );
        }
    }
}

#[test]
fn auto_takes_the_papers_scheme_and_otherwise_the_best_that_fits() {
    for (sizes, hide, expected) in [
        ([2, 4, 3, 1], false, "modified-grs"),
        ([2, 7, 3, 1], false, "compact"),
        ([2, 100, 98, 1], false, "compact"),
        ([3, 5, 3, 2], false, "compact"),
        ([2, 40, 20, 1], false, "one-shot"),
        ([2, 5, 2, 2], false, "multi-message"),
        ([2, 4, 3, 1], true, "private-computation"),
        ([2, 20, 3, 1], true, "one-shot"),
    ] {
        let user =
            User::new(&random_request("auto", sizes, 101, 1).hide_coefficients(hide)).unwrap();
        assert_eq!(user.scheme(), expected, "{sizes:?}");
    }
}

#[test]
fn a_scheme_past_the_limits_is_refused_with_its_size() {
    let refusal = User::new(&random_request("modified-grs", [2, 7, 3, 1], 7, 1))
        .err()
        .unwrap()
        .to_string();
    assert!(
        refusal.contains("2^35") && refusal.contains("try compact"),
        "{refusal}"
    );
}

#[test]
fn the_newer_auto_hides_v_wherever_that_is_free() {
    for shape in small_shapes().map(shape) {
        let pick = |prefer_hiding| {
            choose(
                "auto",
                SelectionCriteria {
                    prefer_hiding,
                    ..SelectionCriteria::of(shape, true)
                },
            )
            .unwrap()
        };
        let (old, new) = (pick(false), pick(true));
        // Hiding V may cost rate only at L = D, and only if multi-message is past the limits.
        let fits = ratings(shape)
            .iter()
            .any(|it| it.about.name == "multi-message" && it.obstacle.is_none());
        assert!(
            old.rate(shape) == new.rate(shape)
                || (!fits && shape.combinations() == shape.support()),
            "{shape}"
        );
        if shape.combinations() == shape.support() {
            assert!(new.about().promise.hides_coefficients(), "{shape}");
        }
    }
}
