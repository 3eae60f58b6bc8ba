//! Checks results against arithmetic on integers of any size.

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::engine::schemes::catalogue::hiding_support;
use crate::table::DecimalMark;
use crate::table::database::catalogue::Catalogue;
use crate::table::reading::fast_numbers::{self, ShortCells, read_float};
use crate::table::reading::number;

/// The schemes that take a table.
fn table_schemes() -> impl Iterator<Item = &'static str> {
    hiding_support().map(|scheme| scheme.about().name)
}

#[test]
fn the_largest_values_are_exact_in_every_scheme_and_one_more_is_refused() {
    let half = MAX_MODULUS / 2;
    let edge = table(
        format!("a,b,c\n{},1,0\n-{0},-1,9\n", half - 1).as_bytes(),
        &first_conventions(),
        MAX_MODULUS,
    )
    .unwrap();
    let single = table(b"a,b,c\n0.001,-2,5\n", &TableFile::default(), MAX_MODULUS).unwrap();
    for scheme in table_schemes() {
        assert_eq!(
            fetch(&edge, "a + b", scheme).unwrap(),
            format!("{half} -{half}")
        );
        assert_eq!(fetch(&single, "0.001a - 1.5b", scheme).unwrap(), "3.000001");
    }
    assert!(
        fetch(&edge, "a + 2b", "auto")
            .unwrap_err()
            .to_string()
            .contains("set format = 2")
    );
    let small = table(b"a,b\n40,11\n", &TableFile::default(), 101).unwrap();
    assert!(
        fetch(&small, "a + b", "auto")
            .unwrap_err()
            .to_string()
            .contains("use a prime above 102")
    );
}

/// Writes `units / 10^places` as a decimal with all its places.
fn written(units: i128, places: u32) -> String {
    let (size, scale) = (units.unsigned_abs(), 10u128.pow(places));
    format!(
        "{}{}.{:0places$}",
        if units < 0 { "-" } else { "" },
        size / scale,
        size % scale,
        places = places as usize
    )
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_scheme_matches_exact_arithmetic(rows in prop::collection::vec(any::<[i32; 3]>(), 1..40), left in 1..99_999i128, right in -999..0i128) {
        let line = |[a, b, c]: &[i32; 3]| format!("{},{},{c}\n", written((*a).into(), 2), written((*b).into(), 4));
        let text = format!("a,b,c\n{}", rows.iter().map(line).collect::<String>());
        let table = table(text.as_bytes(), &TableFile::default(), MAX_MODULUS).unwrap();
        let exact = |[a, b, _]: &[i32; 3]| written(left * i128::from(*a) + right * i128::from(*b), 5);
        let expected: Vec<String> = rows.iter().map(|row| exact(row).trim_end_matches('0').trim_end_matches('.').into()).collect();
        for scheme in table_schemes() {
            prop_assert_eq!(fetch(&table, &format!("{}*a + {}*b", written(left, 3), written(right, 1)), scheme).unwrap(), expected.join(" "));
        }
    }
}

#[test]
fn floats_keep_every_digit_in_every_scheme() {
    let floats = plain_table(
        "a,b\n0.1,250.5\n0.30000000000000004,3\n-5.099999999999999645e+00,1e15\nnan,1\n",
    );
    assert_eq!(floats.catalogue.limbs, 5);
    for scheme in table_schemes() {
        assert_eq!(
            fetch(&floats, "a + b", scheme).unwrap(),
            "250.6 3.30000000000000004 999999999999994.900000000000000355 NA"
        );
    }
    let tiny = plain_table("a,p\n1,1e-300\n3,0.5\n");
    assert_eq!(
        fetch(&tiny, "a - p", "one-shot").unwrap(),
        format!("0.{} 2.5", "9".repeat(300))
    );
}

#[test]
fn limbs_leave_a_short_column_its_long_coefficients() {
    let table = plain_table("a,b,c\n7,0.5,0.30000000000000004\n-9,1,1\n");
    assert_eq!(
        fetch(&table, "0.1234567890123456*a + b", "one-shot").unwrap(),
        "1.3641975230864192 -0.1111111011111104"
    );
}

#[test]
fn a_column_past_all_limbs_costs_the_others_nothing() {
    let table = plain_table("a,b,wild,small\n1,0.1234567890123,1e399,3e-399\n2,5,1e-399,4e-399\n");
    assert!(
        fetch(&table, "wild", "one-shot")
            .unwrap_err()
            .to_string()
            .contains("round those columns")
    );
    assert_eq!(
        fetch(&table, "a + b", "one-shot").unwrap(),
        "1.1234567890123 7"
    );
    assert_eq!(
        fetch(&table, "small", "one-shot").unwrap(),
        format!("0.{0}3 0.{0}4", "0".repeat(398))
    );
}

#[test]
fn a_half_is_rounded_away_from_zero() {
    let text = "a\n0.125\n-0.125\n9.995\n-0.004\n0.1\n-99.5\n12\n";
    assert_eq!(
        outcome(text, &options("round = 2"), "a"),
        "0.13 -0.13 10 0 0.1 -99.5 12"
    );
    assert_eq!(
        outcome(text, &options("round = 0"), "a"),
        "0 0 10 0 0 -100 12"
    );
}

#[test]
fn the_catalogue_alone_gives_the_same_demand_and_holds_no_text() {
    let text = "id,a,b\nAda,0.30000000000000004,1\nBo,NA,2\n";
    let table = table(text.as_bytes(), &options("keep = ['id']"), MAX_MODULUS).unwrap();
    let sent = serde_json::to_string(&table.catalogue).unwrap();
    assert!(!sent.contains("Ada"), "{sent}");
    let mut received: Catalogue = serde_json::from_str(&sent).unwrap();
    let (field, texts) = (table.database.field(), ["0.5*a - b".to_string()]);
    let rows = || DecimalRows::typed(&texts, &table.catalogue).unwrap();
    let (demand, labels) = received.demand(field, &rows(), None).unwrap();
    assert_eq!(
        demand.coefficients(),
        table.demand(&texts).unwrap().0.coefficients()
    );
    assert_eq!(labels.readouts[0].missing, [false, true]);
    received.rows = 1;
    assert!(received.demand(field, &rows(), None).is_err());
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn long_numbers_match_exact_arithmetic(
        rows in prop::collection::vec([(any::<i128>(), 2..127u32, -30..9i32), (any::<i128>(), 60..127u32, -4..1i32)], 1..6),
        weights in [1..99_999i64, -999..0i64],
    ) {
        let line = |row: &[(i128, u32, i32); 2]| row.iter().map(|(digits, shift, power)| format!("{}e{power}", digits >> shift)).join(",");
        let table = plain_table(&format!("a,b\n{}", rows.iter().map(line).join("\n")));
        let result = fetch(&table, &format!("{}e-3*a + {}*b", weights[0], weights[1]), "one-shot");
        // In units of 10^-40.
        let units = |digits: BigInt, power: i32| digits * BigInt::from(10).pow((power + 40) as u32);
        let result = result.unwrap();
        for (text, [a, b]) in result.split(' ').zip_eq(&rows) {
            let places = text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
            let term = |&(digits, shift, power): &(i128, u32, i32), weight: i64| units(BigInt::from(digits >> shift) * weight, power);
            prop_assert_eq!(
                units(text.replace('.', "").parse().unwrap(), -(places as i32)),
                term(a, weights[0]) / 1000 + term(b, weights[1])
            );
        }
    }

    #[test]
    fn the_quick_reading_of_a_number_agrees_with_the_full_one(cells in prop::collection::vec("-?[0-9]{0,7}[.,:/é]?([0-9]{0,13}|[0-9.]{0,4})", 50)) {
        for cell in cells {
            let (padded, mark) = (format!("12345.7,{cell},1"), DecimalMark::Point);
            let full = number::parse(&cell, mark);
            let long = fast_numbers::read_long(cell.as_bytes(), mark);
            let short = ShortCells::read(padded.as_bytes(), std::iter::once(8..8 + cell.len()), mark);
            prop_assert_eq!(short.get(0), long.filter(|_| cell.trim_start_matches('-').len() <= 8), "{}", cell);
            match long {
                Some(quick) => {
                    let full = full.unwrap();
                    prop_assert_eq!(i128::from(quick.digits), full.digits * 10i128.pow((full.exponent + i32::from(quick.places)) as u32));
                    prop_assert_eq!(quick.ambiguous, quick.has_mark && number::parse(&cell, DecimalMark::Comma).is_ok());
                }
                None => prop_assert!(full.is_err() || cell.len() > 18 || cell.contains(',') || cell.trim_start_matches('-').starts_with('.')),
            }
        }
    }
}

#[test]
fn a_float_reads_as_any_long_cell_does() {
    let mut quick = 0;
    let digits = [
        "9223372036854775807999999999",
        "0000000012345678901234567890",
    ];
    for (sign, digits, wholes, places, flaw) in
        itertools::iproduct!(["", "-"], digits, 0..10, 0..27, ["", "e1", ".5", "é"])
    {
        let cell = format!("{sign}{}.{}{flaw}", &digits[..wholes], &digits[..places]);
        let text = format!("{:>24},{cell},12345678", 7);
        if let Some(number) = read_float(text.as_bytes(), 25..25 + cell.len(), DecimalMark::Point) {
            let exact = cell.replace('.', "").parse().unwrap();
            assert_eq!(
                (number.digits, usize::from(number.places)),
                (exact, places),
                "{cell}"
            );
            quick += 1;
        }
    }
    assert!(quick > 300, "{quick}");
}
