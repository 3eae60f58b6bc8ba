//! The judge against brute force, and against the engine's own schemes.

use std::collections::BTreeMap;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::contrast::{self, Contrast, Difference, Finding};
use super::design::{Design, QueryTable};
use super::equivalence::Budget;
use super::judgement::{Judgement, Secrecy};
use super::row::{Addend, LetterSymbol, RowSum};
use super::setup::{Setup, Shuffling, plain_letters};
use crate::engine::algebra::{Field, Fraction, Matrix};
use crate::engine::runs::as_design::design_of;
use crate::{Demand, Request, Safeguard, User};

fn setup(q: u64, block: usize, shuffling: Shuffling, signs: bool) -> Setup {
    let (field, letters) = (Field::new(q).unwrap(), plain_letters(2));
    Setup {
        colluding: 1,
        servers: 1,
        block,
        field,
        shuffling,
        signs,
        letters,
    }
}

fn row(addends: impl IntoIterator<Item = (usize, usize, i64)>) -> RowSum {
    RowSum::new(
        addends
            .into_iter()
            .map(|(letter, position, coefficient)| Addend {
                symbol: LetterSymbol { letter, position },
                coefficient,
            }),
    )
}

fn table(want: usize, rows: Vec<RowSum>) -> QueryTable {
    QueryTable {
        want: vec![want],
        rows: vec![rows],
    }
}

/// Every disguise of a setup. Each gives, for each letter and position, its new position and sign.
fn every_disguise(setup: &Setup) -> Vec<Vec<Vec<(usize, i64)>>> {
    let orders = (0..setup.block).permutations(setup.block);
    let orders = orders.take(if setup.shuffling == Shuffling::None {
        1
    } else {
        usize::MAX
    });
    let flips = 0..if setup.signs { 1 << setup.block } else { 1 };
    let signed = itertools::iproduct!(orders, flips).map(|(order, flips)| {
        order
            .iter()
            .map(|&to| (to, 1 - 2 * (flips >> to & 1)))
            .collect_vec()
    });
    let signed = signed.collect_vec();
    match setup.shuffling {
        Shuffling::Each => itertools::iproduct!(signed.clone(), signed)
            .map(|(a, b)| vec![a, b])
            .collect(),
        _ => signed.into_iter().map(|both| vec![both; 2]).collect(),
    }
}

fn disguised(rows: &[RowSum], disguise: &[Vec<(usize, i64)>]) -> Vec<RowSum> {
    let moved = |addend: &Addend| {
        let (to, sign) = disguise[addend.symbol.letter][addend.symbol.position];
        (addend.symbol.letter, to, sign * addend.coefficient)
    };
    rows.iter()
        .map(|sum| row(sum.addends().iter().map(moved)))
        .collect()
}

/// I(demand; view), from the distribution of the views themselves.
fn leak_by_brute_force(design: &Design) -> f64 {
    let (disguises, demands) = (every_disguise(design.setup()), design.demands().len());
    let q = design.setup().field.modulus() as i64;
    let mut views = BTreeMap::new();
    for (demand, tables) in design.demands().iter().enumerate() {
        for (&table, disguise) in itertools::iproduct!(tables, &disguises) {
            let rows = disguised(&design.tables()[table].rows[0], disguise);
            let reduced = |sum: &RowSum| {
                sum.addends()
                    .iter()
                    .map(|it| (it.symbol, it.coefficient.rem_euclid(q)))
                    .collect_vec()
            };
            let view = rows.iter().map(reduced).sorted().collect_vec();
            views.entry(view).or_insert(vec![0.0; demands])[demand] +=
                1.0 / (demands * tables.len() * disguises.len()) as f64;
        }
    }
    let terms = views.values().flat_map(|joint| {
        let view: f64 = joint.iter().sum();
        joint
            .iter()
            .filter(|&&p| p > 0.0)
            .map(move |p| p * (p * demands as f64 / view).log2())
    });
    terms.sum()
}

/// Tiny designs whose tables are disguised copies of one or two lists, so near misses are common.
fn tiny_design() -> impl Strategy<Value = Design> {
    let sum = prop::collection::btree_map(
        (0..2usize, 0..3usize),
        prop::sample::select(vec![1i64, 1, -1, 7]),
        1..4,
    );
    let sum =
        sum.prop_map(|addends| row(addends.into_iter().map(|((letter, at), c)| (letter, at, c))));
    let lists = prop::collection::vec(prop::collection::vec(sum, 0..5), 1..3);
    let copies = prop::collection::vec((0..2usize, any::<prop::sample::Index>()), 2..6);
    let shuffling = || prop::sample::select(Shuffling::ALL.to_vec());
    let setups = (
        prop::sample::select(vec![2, 3, 5]),
        shuffling(),
        any::<bool>(),
        shuffling(),
        any::<bool>(),
    );
    (setups, lists, copies).prop_map(|((q, shuffling, signs, scramble, flip), lists, copies)| {
        let scrambles = every_disguise(&setup(q, 3, scramble, flip));
        let tables = copies.iter().enumerate().map(|(place, (list, scramble))| {
            table(
                place % 2,
                disguised(
                    &lists[list % lists.len()],
                    scramble.get::<Vec<_>>(&scrambles),
                ),
            )
        });
        Design::new(setup(q, 3, shuffling, signs), tables.collect()).unwrap()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_leak_is_what_trying_every_disguise_gives(design in tiny_design()) {
        let (judgement, truth) = (Judgement::of(&design), leak_by_brute_force(&design));
        let leak = judgement.leaks[0].as_ref().unwrap();
        prop_assert!((leak.bits() - truth).abs() < 1e-9, "{} against {truth}", leak.bits());
        prop_assert_eq!(judgement.secrecy == Secrecy::Private, truth < 1e-9);
        let evidence = Contrast::of(&design, &[0], leak, 0).unwrap();
        prop_assert_eq!(matches!(evidence.finding, Finding::Alike(..)), truth < 1e-9);
    }

    #[test]
    fn a_symbol_has_a_recipe_just_when_it_adds_no_rank(design in tiny_design()) {
        let field = design.setup().field;
        let dense = |sum: &RowSum| {
            let mut entries = vec![0; 6];
            for addend in sum.addends() {
                entries[3 * addend.symbol.letter + addend.symbol.position] = field.symbol(addend.coefficient.into());
            }
            entries
        };
        for (table, decoding) in design.tables().iter().zip(Judgement::of(&design).tables) {
            let rows = table.rows[0].iter().map(dense).collect_vec();
            let rank = Matrix::from_rows(&rows).rank(field);
            prop_assert_eq!(decoding.spare.len(), rows.len() - rank);
            for (symbol, recipe) in decoding.symbols {
                let unit = dense(&row([(symbol.letter, symbol.position, 1)]));
                prop_assert_eq!(recipe.is_some(), Matrix::from_rows(rows.iter().chain([&unit])).rank(field) == rank);
                let mut sum = vec![0; 6];
                for &(weight, address) in recipe.iter().flatten() {
                    field.add_scaled(&mut sum, weight, &rows[address.row]);
                }
                prop_assert!(recipe.is_none() || sum == unit);
            }
        }
    }
}

/// Rows a_i + b_j that join the positions into cycles of these lengths.
fn cycles(lengths: &[usize]) -> Vec<RowSum> {
    let mut rows = Vec::new();
    for &length in lengths {
        let first = rows.len();
        rows.extend(
            (0..length).map(|at| row([(0, first + at, 1), (1, first + (at + 1) % length, 1)])),
        );
    }
    rows
}

#[test]
fn a_six_cycle_is_not_two_triangles() {
    let setup = setup(5, 81, Shuffling::Shared, true);
    let [hexagon, triangles] = [&[3, 3, 3, 6][..], &[3; 5]].map(cycles);
    let Some(Finding::Apart(Difference::Links, [marked, _])) =
        contrast::find(&setup, [&hexagon, &triangles])
    else {
        panic!("they are not alike");
    };
    assert_eq!(marked, (9..15).collect_vec());
    // One row that reads every position joins the cycles, so colours alone cannot tell them apart.
    let joined =
        |lengths: &[usize]| [cycles(lengths), vec![row((0..12).map(|at| (0, at, 1)))]].concat();
    let secrecy = |first: &[usize], second: &[usize], budget| {
        let design = Design::new(
            setup.clone(),
            vec![table(0, joined(first)), table(1, joined(second))],
        );
        Judgement::within(&design.unwrap(), budget).secrecy
    };
    assert_eq!(
        secrecy(&[6, 3, 3], &[3, 3, 3, 3], Budget::default()),
        Secrecy::Leaks
    );
    assert_eq!(
        secrecy(&[6, 3, 3], &[3, 3, 6], Budget::default()),
        Secrecy::Private
    );
    assert_eq!(
        secrecy(&[6, 3, 3], &[3, 3, 6], Budget(2000)),
        Secrecy::Undecided
    );
}

fn design_for(
    scheme: &str,
    [servers, messages, support]: [usize; 3],
    without: &[Safeguard],
) -> crate::engine::error::Result<Design> {
    let demand = Demand::random(Field::new(11).unwrap(), messages, support, 1, 1.into()).unwrap();
    let request = Request::new(servers, demand).scheme(scheme).seed(2.into());
    let user = User::new(&request.without(without.iter().copied())).unwrap();
    design_of(&user).map(|(design, _)| design)
}

#[test]
fn the_engines_schemes_pass_the_judge_at_their_known_rates() {
    for (scheme, sizes, rate) in [
        ("modified-grs", [2, 4, 3], (2, 3)),
        ("modified-grs", [3, 4, 3], (3, 4)),
        ("modified-grs", [2, 4, 2], (4, 7)),
        ("modified-grs", [1, 4, 2], (1, 3)),
        ("multi-message", [2, 4, 3], (6, 7)),
        ("multi-message", [2, 5, 2], (17, 28)),
        ("multi-message", [3, 3, 1], (9, 13)),
    ] {
        let judgement = Judgement::of(&design_for(scheme, sizes, &[]).unwrap());
        assert!(judgement.decodes(), "{scheme} {sizes:?}");
        assert_eq!(judgement.secrecy, Secrecy::Private, "{scheme} {sizes:?}");
        assert_eq!(judgement.rate, Some(Fraction::new(rate.0, rate.1)));
    }
    for (scheme, safeguard) in [
        ("modified-grs", Safeguard::Signs),
        ("modified-grs", Safeguard::Shuffle),
        ("multi-message", Safeguard::Shuffle),
    ] {
        let weakened = design_for(scheme, [2, 4, 3], &[safeguard]).unwrap();
        assert_eq!(Judgement::of(&weakened).secrecy, Secrecy::Leaks);
    }
    let refusal = |scheme, sizes| design_for(scheme, sizes, &[]).unwrap_err().to_string();
    assert!(refusal("compact", [2, 4, 3]).contains("choose modified-grs or multi-message"));
    assert!(refusal("modified-grs", [2, 5, 3]).contains("1,024 positions in a block are too many"));
}

#[test]
fn one_changed_sign_in_table_1_is_caught_and_named() {
    let design = design_for("modified-grs", [2, 4, 3], &[]).unwrap();
    let flip = |addend: Addend| Addend {
        coefficient: addend.coefficient * if addend.symbol.letter == 0 { -1 } else { 1 },
        ..addend
    };
    let changed = design
        .edited(|tables| tables[0].rows[0][2] = tables[0].rows[0][2].map(flip))
        .unwrap();
    let judgement = Judgement::of(&changed);
    assert_eq!(judgement.leaking().collect_vec(), [0]);
    let contrast = Contrast::of(&changed, &[0], judgement.leaks[0].as_ref().unwrap(), 0).unwrap();
    assert!(
        matches!(contrast.finding, Finding::Apart(Difference::Signs, [rows, _]) if rows.contains(&2))
    );
}
