//! Files of weights, named rows and constants.

use super::*;
use crate::table::database::weight_check::WeightCheck;

const TABLE: &str = "id,a,b,c\nx,1,10,0.5\ny,2,20,0.25\n";

pub fn weighted(table: &Table, weights: &str) -> Result<(Demand, Labels)> {
    let text = decode(weights.into())?;
    let rows = DecimalRows::parse_weights(
        &text,
        &[],
        &table.catalogue,
        table.source.conventions,
        &Progress::default(),
    )?;
    (table.catalogue).demand(table.database.field(), &rows, table.source.round)
}

/// Each output's numbers, from a real run.
pub fn results(table: &Table, (demand, labels): &(Demand, Labels)) -> Vec<Vec<String>> {
    let user = User::new(&Request::new(3, demand.clone()).scheme("one-shot")).unwrap();
    let run = Run::new(user, table.database.clone()).unwrap();
    let outputs = labels.readouts.iter();
    let rows = || 0..table.catalogue.rows;
    outputs
        .map(|readout| {
            rows()
                .map(|it| readout.text(run.result(), it).unwrap())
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
        (",a,b,const\nP,0,0,5\n", "every weight is 0"),
        (
            ",a,b\nP,1,2\nP,3,4\n",
            r#"two outputs are called "P"; rename one"#,
        ),
        (
            ",P\nx1,1\nx2,2\n",
            r#"no column is called "x1", and its place"#,
        ),
        (
            "class,term,weight\nP,a,1\nP,a,2\n",
            r#""a" is listed twice for "P""#,
        ),
        (
            "class,term,one,two\nP,a,1,2\nQ,a,2,3\n",
            "call that column weight, or pivot",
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
    ] {
        let said = projected(TABLE, weights);
        assert!(
            said.contains(error) && !said.contains("--"),
            "{weights}: {said}"
        );
    }
}

#[test]
fn outputs_may_be_zero_or_follow_from_others_or_outnumber_the_features() {
    for (weights, expected) in [
        (",a,b,const\nP,1,2,0\nQ,0,0,5\n", "P: 21 42, Q: 5 5"),
        (",a,b,const\nP,0,0,5\nQ,1,2,0\n", "P: 5 5, Q: 21 42"),
        (
            ",a,b\nP,1,2\nQ,1,3\nR,5,5\n",
            "P: 21 42, Q: 31 62, R: 55 110",
        ),
        (",a,b,c\nP,1,2,4\nQ,-3,-6,-12\n", "P: 23 43, Q: -69 -129"),
        (
            ",a\nP,1e25\nQ,-1\n",
            "P: 10000000000000000000000000 20000000000000000000000000, Q: -1 -2",
        ),
    ] {
        assert_eq!(projected(TABLE, weights), expected, "{weights}");
    }
}

#[test]
fn a_file_with_more_than_weights_runs_with_one_note_of_what_was_left_out() {
    let table = plain_table(TABLE);
    for (weights, expected, note) in [
        (
            ",coef,std err,t,P>|t|,[0.025,0.975]\nconst,1,.5,2,.1,0,2\na,2,.5,4,.1,1,3\n",
            "coef: 3 5",
            r#"took the weights from "coef", and left out "std err", "t", "P>|t|""#,
        ),
        (
            "\"\",\"Estimate\",\"Std. Error\",\"t value\",\"Pr(>|t|)\"\n\"b\",2,1,2,0.1\n",
            "Estimate: 20 40",
            r#"left out "Std. Error""#,
        ),
        (
            "y.level,term,estimate,std.error\nP,a,1,9\nP,b,2,9\nQ,a,3,9\nQ,b,0,9\n",
            "P: 21 42, Q: 3 6",
            r#"output in column 1, and left out "std.error""#,
        ),
        (
            "feature,weight,output\na,1,7\na,2,8\n",
            "7: 1 2, 8: 2 4",
            "output in column 3",
        ),
        ("X1,2\nX3,4\n", "Z1: 4 5", r#"X1 is "a", X3 is "c""#),
        (
            "k,feature,weight\n1.0,a,1\n1.0,b,1\n2.0,c,4\n",
            "1.0: 11 22, 2.0: 2 1",
            "output in column 1",
        ),
        (",P\nX1,2\nX3,4\n", "P: 4 5", r#"X1 is "a", X3 is "c""#),
        (
            ",P\nid,0\na,2\n",
            "P: 2 4",
            r#"as their weights are 0: "id""#,
        ),
    ] {
        let demand = weighted(&table, weights).unwrap();
        let notices = demand.1.notices.clone();
        assert!(
            notices.len() == 1 && notices[0].contains(note),
            "{notices:?}"
        );
        assert_eq!(described(&table, Ok(demand)), expected);
    }
}

#[test]
fn a_position_or_an_odds_ratio_is_never_taken_for_a_weight() {
    let said = projected(TABLE, "id,position,effect_allele,OR\na,1040,T,1.2\n");
    assert!(
        said.starts_with("no column of it is known to hold weights"),
        "{said}"
    );
}

#[test]
fn true_and_false_are_one_and_zero_and_are_numbered_last() {
    let text = "yes,a,no,b\nTrue,1,FALSE,10\nfalse,2,TRUE,20\n";
    assert_eq!(
        typed(text, &["X2", "X3", "3*no"]),
        "X2: 10 20, X3: 1 0, 3*no: 0 3"
    );
    assert_eq!(
        typed("True,False\nFalse,True\n", &["X1 - X2"]),
        "X1 - X2: 1 -1"
    );
    let stored = TableFile {
        conventions: Conventions::Second,
        ..TableFile::default()
    };
    assert_eq!(
        table(text.as_bytes(), &stored, MAX_MODULUS)
            .unwrap()
            .catalogue
            .columns
            .len(),
        2
    );
    assert!(outcome(text, &stored, "yes").contains("set format = 5"));
}

#[test]
fn an_output_that_cannot_be_had_to_a_millionth_is_refused_by_its_feature() {
    let table = table(b"a,b\n1,400\n2,900\n", &TableFile::default(), 1009).unwrap();
    let error = weighted(&table, ",a,b\nP,0.5,0.123456789\n")
        .unwrap_err()
        .to_string();
    assert!(
        error.contains(r#"as the numbers of "b" leave q"#),
        "{error}"
    );
}

#[test]
fn the_check_finds_a_result_that_is_not_the_files() {
    let table = plain_table(TABLE);
    let (demand, labels) = weighted(&table, ",a,b\nP,0.5,2\n").unwrap();
    let user = User::new(&Request::new(2, demand).scheme("one-shot")).unwrap();
    let run = Run::new(user, table.database.clone()).unwrap();
    let wrong_by = |weights: &str| {
        let given = weighted(&table, weights).unwrap().1.given;
        WeightCheck::of(&given, &labels.readouts, &table.database, run.result())
            .unwrap()
            .wrong
    };
    assert_eq!(wrong_by(",a,b\nP,0.5,2\n"), 0);
    assert_eq!(wrong_by(",a,b\nP,0.5,2.000003\n"), 1);
    assert_eq!(wrong_by(",a,b\nP,0.6,2\n"), 2);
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
