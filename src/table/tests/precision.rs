//! Weights and columns of every size, against exact fractions.

use num_rational::BigRational;
use num_traits::Signed;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::exact::exact;
use super::weights::{results, weighted};
use super::*;

const COLUMNS: usize = 5;

/// Numbers from 1e-12 to 1e12 in size, with 1 to 17 digits.
fn number(exponent: i32) -> impl Strategy<Value = String> {
    (-9.9..9.9f64, 0..17usize)
        .prop_map(move |(value, places)| format!("{value:.places$}e{exponent}"))
}

/// The columns of a table, each with a size of its own.
fn columns() -> impl Strategy<Value = Vec<Vec<String>>> {
    let column = (-12..12).prop_flat_map(|exponent| prop::collection::vec(number(exponent), 3));
    prop::collection::vec(column, COLUMNS)
}

/// This many outputs of `features` weights. Any but the first may be zero or a multiple of it.
fn outputs(count: usize, features: usize) -> impl Strategy<Value = Vec<Vec<String>>> {
    let weight = (-12..12)
        .prop_flat_map(number)
        .prop_filter("not zero", |text| text.parse::<f64>() != Ok(0.0));
    let output = (prop::collection::vec(weight, features), 0..5);
    prop::collection::vec(output, count).prop_map(|outputs| {
        let first = outputs[0].0.clone();
        let negated = |weight: &String| format!("-{weight}").replace("--", "");
        let later = outputs[1..].iter().map(|(own, kind)| match kind {
            0 => vec!["0".to_owned(); own.len()],
            1 => first.iter().map(negated).collect(),
            _ => own.clone(),
        });
        [first.clone()].into_iter().chain(later).collect()
    })
}

fn table_of(columns: &[Vec<String>]) -> Table {
    let line = |row: usize| columns.iter().map(|column| &column[row]).join(",");
    plain_table(&format!("a,b,c,d,e\n{}\n", (0..3).map(line).join("\n")))
}

/// A file with these outputs on the columns from `first` on, and a constant.
fn file_of(outputs: &[Vec<String>], first: usize) -> String {
    let names = ["a", "b", "c", "d", "e"][first..][..outputs[0].len()].join(",");
    let lines = outputs.iter().map(|weights| weights.join(",") + ",0.25\n");
    format!("{names},const\n{}", lines.format(""))
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_number_is_within_its_stated_error_and_a_millionth_of_its_outputs_size(
        columns in columns(),
        outputs in (1..7usize, 1..=COLUMNS).prop_flat_map(|(count, features)| outputs(count, features)),
    ) {
        let table = table_of(&columns);
        let demand = weighted(&table, &file_of(&outputs, 0)).unwrap();
        let stated = exact(&format!("{:e}", demand.1.error));
        for (weights, results) in outputs.iter().zip_eq(results(&table, &demand)) {
            let terms = |row: usize| weights.iter().zip(&columns).map(move |(weight, column)| exact(weight) * exact(&column[row]));
            let size: BigRational = itertools::izip!(terms(0), terms(1), terms(2))
                .map(|(first, second, third)| first.abs().max(second.abs()).max(third.abs()))
                .sum();
            for (row, result) in results.iter().enumerate() {
                let error = (terms(row).sum::<BigRational>() + exact("0.25") - exact(result)).abs();
                prop_assert!(error <= stated && error <= &size * exact("1e-6"), "{result}");
            }
        }
    }

    #[test]
    fn two_demands_of_equal_d_and_equally_many_outputs_send_queries_of_one_form(
        columns in columns(),
        (one, other) in (1..4usize, 1..COLUMNS).prop_flat_map(|(count, features)| (outputs(count, features), outputs(count, features))),
    ) {
        let table = table_of(&columns);
        let form = |outputs: &[Vec<String>], first: usize| {
            let (demand, _) = weighted(&table, &file_of(outputs, first)).unwrap();
            let request = Request::new(2, demand).hide_coefficients(true).cheapest_for(Some(table.database.length()));
            let user = User::new(&request.seed(1.into())).unwrap();
            let sizes = user.queries().map(|query| (query.row_count(), query.upload())).collect_vec();
            (user.scheme(), user.setting().shape, sizes)
        };
        prop_assert_eq!(form(&one, 0), form(&other, COLUMNS - other[0].len()));
    }
}
