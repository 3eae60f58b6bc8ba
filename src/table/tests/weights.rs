//! Files of weights, named rows and constants.

use num_rational::BigRational;
use num_traits::Signed;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::exact::exact;
use super::*;

const TABLE: &str = "id,a,b,c\nx,1,10,0.5\ny,2,20,0.25\n";

fn weighted(table: &Table, weights: &str) -> Result<(Demand, Labels)> {
    let text = decode(weights.into())?;
    let rows = DecimalRows::parse_weights(&text, &table.catalogue, &Progress::default())?;
    (table.catalogue).demand(table.database.field(), rows, table.source.round)
}

/// Each output's numbers, from a real run.
fn results(table: &Table, (demand, labels): &(Demand, Labels)) -> Vec<Vec<String>> {
    let user = User::new(&Request::new(3, demand.clone()).scheme("one-shot")).unwrap();
    let run = Run::new(user, table.database.clone()).unwrap();
    let outputs = labels.readouts.iter().zip(run.result());
    let rows = || 0..table.catalogue.rows;
    outputs
        .map(|(readout, symbols)| {
            rows()
                .map(|it| readout.text(symbols, it).unwrap())
                .collect()
        })
        .collect()
}

fn described(table: &Table, demand: Result<(Demand, Labels)>) -> String {
    match demand {
        Err(error) => error.to_string(),
        Ok(demand) => {
            let outputs = demand.1.outputs.iter().zip(results(table, &demand));
            outputs
                .map(|(name, it)| format!("{name}: {}", it.join(" ")))
                .join(", ")
        }
    }
}

fn projected(text: &str, weights: &str) -> String {
    let table = plain_table(text);
    described(&table, weighted(&table, weights))
}

fn typed(text: &str, rows: &[&str]) -> String {
    let table = plain_table(text);
    described(
        &table,
        table.demand(&rows.iter().map(|&it| it.into()).collect_vec()),
    )
}

#[test]
fn every_usual_way_to_save_a_matrix_gives_the_same_outputs() {
    for (weights, [first, second]) in [
        (",b,a,intercept\nP,0.5,2,1\nQ,-1,0,0\n", ["P", "Q"]),
        ("name,B,A,const\nP,0.5,2,1\nQ,-1,-0.0,0\n", ["P", "Q"]),
        (",b,a,const\n0,0.5,2,1\n1,-1,0,0\n", ["0", "1"]),
        ("b,a,const,\n0.5,2,1,\n-1,0,0,\n", ["Z1", "Z2"]),
        (
            "# b a const\n5e-01 2e+00 1e+00\n-1e+00 0e+00 0e+00\n",
            ["Z1", "Z2"],
        ),
        (
            "\"\",\"P\",\"Q\"\n\"(Intercept)\",1,0\n\"a\",2,0\n\"b\",0.5,-1\n",
            ["P", "Q"],
        ),
        (
            "\"P\" \"Q\"\n\"(Intercept)\" 1 0\n\"a\" 2 0\n\"b\" 0.5 -1\n",
            ["P", "Q"],
        ),
        (
            "\"\";\"X1\";\"X2\"\n\"const\";1;0\n\"a\";2;0\n\"b\";0,5;-1\n",
            ["X1", "X2"],
        ),
        (",0,1\nconst,1,0\na,2,0\nb,0.5,-1\nc,0.0,-0.0\n", ["0", "1"]),
        (
            ",feature,P,Q\n0,const,1,0\n1,a,2,0\n2,b,0.5,-1\n",
            ["P", "Q"],
        ),
        ("const,1,0\na,2,0\nb,0.5,-1\n", ["Z1", "Z2"]),
        (",c,Q\nconst,1,0\na,2,0\nb,0.5,-1\n", ["c", "Q"]),
    ] {
        let expected = format!("{first}: 8 15, {second}: -10 -20");
        assert_eq!(projected(TABLE, weights), expected, "{weights}");
    }
    assert_eq!(projected(TABLE, "a,3\n"), "Z1: 3 6");
    assert_eq!(projected("1,2\n3,4\n", ",X2\nP,2\n"), "P: 4 8");
    assert_eq!(projected("const,a\n5,1\n", ",const,a\nP,2,1\n"), "P: 11");
    assert_eq!(
        projected("id,2020,2021\nx,1,2\n", "year,P\n2021,3\n2020,1\n"),
        "P: 7"
    );
}

#[test]
fn a_fault_in_the_weights_is_named_with_its_place_and_its_cure() {
    for (weights, error) in [
        (
            ",a,bb\nP,1,2\n",
            r#"no column is called "bb"; use "a", "b", "c""#,
        ),
        ("aa,b\n1,2\n", r#"no column is called "aa""#),
        (",a,id\nP,1,2\n", r#""id" is mostly text"#),
        (",P\na,1\nb,2\nA,3\n", r#""A" is listed twice; keep one"#),
        (
            ",a,const,intercept\nP,1,2,3\n",
            r#""intercept" is listed twice"#,
        ),
        (
            ",a,b\nP,1,2\nQ,,3\n",
            r#"the weight of "a" in "Q" is empty; write 0"#,
        ),
        (
            ",P,Q\na,1,NaN\nb,2,3\n",
            r#"the weight of "a" in "Q" is "NaN"; write a number"#,
        ),
        (
            "a,b\noops,1\n",
            r#"the weight of "a" in "Z1" is "oops"; write a number"#,
        ),
        (
            ",a,b\nP,1,2\nQ,x,3\n",
            r#"row 3, column 2 ("a") has "x", which is not a number; weights"#,
        ),
        (
            ",a,b,const\nP,1,2,0\nQ,0,0,5\n",
            r#"every weight of "Q" is 0; remove"#,
        ),
        (
            ",a,b\nP,1,2\nP,3,4\n",
            r#"two outputs are called "P"; rename one"#,
        ),
        (
            ",a,b\nP,1,2\nQ,1,3\nR,5,5\n",
            r#""R" follows from "P", "Q"; remove it"#,
        ),
        (
            ",a,b\nP,0.11111111111111111111114,1\nQ,0.33333333333333333333342,3\n",
            r#""Q" follows from "P""#,
        ),
        (
            ",a,b\nc,1,2\nb,3,4\n",
            r#"either way, as "a" in its header and "c" down its side"#,
        ),
        ("0.5,2\n1,3\n", "put the features' names in its first line"),
        ("0.5 2 3\n", "put the features' names in its first line"),
        ("0.5\n2\n3\n", "put the features' names in its first line"),
        (
            ",0,1\n0,0.5,2\n1,1,3\n",
            "put the features' names in its first line",
        ),
        (",a\nP,1e300\n", r#"the weight of "a" in "P" is too large"#),
        (",a\nP,1e25\n", r#""P" could wrap around q"#),
    ] {
        let said = projected(TABLE, weights);
        assert!(
            said.contains(error) && !said.contains("--"),
            "{weights}: {said}"
        );
    }
}

#[test]
fn a_typed_row_may_have_a_name_and_a_constant() {
    let rows = [
        "score = 0.5*a - 2*b + 3",
        "'net pay' = -1e-3 + c",
        "a + 1e+25",
    ];
    assert_eq!(
        typed(TABLE, &rows),
        format!(
            "score: -16.5 -36, net pay: 0.499 0.249, a + 1e+25: 1{0}1 1{0}2",
            "0".repeat(24)
        )
    );
    assert!(typed(TABLE, &["a + 1 + 2"]).starts_with("2 is a number with no message"));
    assert!(typed(TABLE, &["s = a", "s = b"]).starts_with("two outputs"));
    let years = "id,2020,2021\nx,1,2\n";
    assert!(typed(years, &["2020"]).ends_with("in quotes: \"2020\""));
    assert!(typed(years, &["'2021' - 2020"]).contains("write 02020 for the constant"));
    assert_eq!(typed(years, &["s = '2021' - 02020"]), "s: -2018");
}

#[test]
fn weights_that_fit_stay_exact_and_typed_ones_are_never_rounded() {
    let table = plain_table(TABLE);
    let fitting = weighted(&table, ",a\nP,0.123456789012345678\n").unwrap();
    assert_eq!((fitting.1.error, fitting.1.notices.len()), (0.0, 0));
    assert_eq!(results(&table, &fitting)[0][1], "0.246913578024691356");
    let long = weighted(&table, ",a\nP,0.1234567890123456789\n").unwrap();
    assert_eq!(long.0.coefficients(), [[123456789012345679]]);
    assert_eq!(results(&table, &long)[0][1], "0.246913578024691358");
    assert!(
        long.1.notices[0].ends_with("off by up to 7.4e-19"),
        "{:?}",
        long.1.notices
    );
    assert!(typed(TABLE, &["0.1234567890123456789*b"]).contains("2 digits fewer"));
}

#[test]
fn neither_rounding_nor_a_constant_changes_what_a_server_sees() {
    let table = plain_table(TABLE);
    let [tiny, shifted] = [0, 7].map(|constant| {
        let weights = format!(",a,b,c,const\nP,0.3,1e-60,0,{constant}\n");
        weighted(&table, &weights).unwrap().0
    });
    assert_eq!(tiny.support(), [0, 1]);
    assert_eq!(tiny, shifted);
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_result_is_within_the_stated_error_of_exact_fractions(
        cells in prop::collection::vec(prop::array::uniform4(-1.0..1.0f64), 1..8),
        places in prop::array::uniform4(0..4usize),
        has_limbs: bool,
        weights in prop::array::uniform2(prop::array::uniform5((-1.0..1.0f64, -24..3))),
    ) {
        let cell = |(value, places): (&f64, usize)| match has_limbs {
            true => (value * 10f64.powi(places as i32)).to_string(),
            false => format!("{:.places$}", value * 1e5),
        };
        let cells = cells.iter().map(|row| row.iter().zip(places).map(cell).collect_vec()).collect_vec();
        let table = plain_table(&format!("a,b,c,d\n{}\n", cells.iter().map(|row| row.join(",")).join("\n")));
        let weights = weights.map(|row| row.map(|(value, exponent)| format!("{:e}", value * 10f64.powi(exponent))));
        let file = format!("a,b,c,d,const\n{}\n", weights.iter().map(|row| row.join(",")).join("\n"));
        let demand = weighted(&table, &file).unwrap();
        let stated = exact(&format!("{:e}", demand.1.error));
        for (weights, results) in weights.iter().zip(results(&table, &demand)) {
            for (cells, result) in cells.iter().zip(results) {
                let sum: BigRational = weights.iter().zip(cells).map(|(weight, cell)| exact(weight) * exact(cell)).sum();
                prop_assert!((sum + exact(&weights[4]) - exact(&result)).abs() <= stated, "{result} {stated}");
            }
        }
    }
}
