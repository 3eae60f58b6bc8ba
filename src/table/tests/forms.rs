//! One table in many forms, and the faults that a file can have.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::table::DecimalMark;

const CLEAN: &str = "name,größe,net pay\nA,1.5,1200\nB,-0.25,34000.5\nC,NA,7\n";
const DEMAND: &str = "2*größe - 0.1*\"net pay\"";
const EXPECTED: &str = "-117 -3400.55 NA";

#[test]
fn every_encoding_reads_alike() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{CLEAN}");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
        CLEAN.replace('ö', "o\u{308}").into_bytes(),
    ] {
        assert_eq!(
            outcome(&bytes, &TableFile::default(), DEMAND),
            EXPECTED,
            "{bytes:?}"
        );
    }
}

#[test]
fn a_guessed_code_page_is_noticed_in_a_table_and_refused_in_toml() {
    let notices = table(b"a\n1\n\xa0\n", &TableFile::default(), 5)
        .unwrap()
        .notices;
    assert_eq!(
        notices,
        [
            "line 3 is not in UTF-8, so such text was read as Windows-1252; if it looks wrong, save the file as UTF-8"
        ]
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, b"format = 1\ntitle = '\xe9'").unwrap();
    assert!(
        crate::scenario::load(file.path())
            .unwrap_err()
            .to_string()
            .contains("line 2 is not in UTF-8")
    );
}

#[test]
fn every_layout_reads_alike() {
    for text in [
        CLEAN.into(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().into(),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', ";").replace('.', ","),
        format!("sep=|\n{}", CLEAN.replace(',', "|")),
        CLEAN
            .replace("1200", "\"1,200\"")
            .replace("34000.5", "\"34,000.50\""),
        CLEAN
            .replace(',', ";")
            .replace('.', ",")
            .replace("1200", "1.200")
            .replace("34000", "34\u{a0}000"),
        CLEAN
            .replace("1200", "1.2E+03")
            .replace("-0.25", "−25e-2")
            .replace("1.5", "+1.50"),
        CLEAN.replace(',', " , ").replace("net pay", "\"net  pay\""),
        CLEAN
            .replace("größe", "GRÖßE")
            .replace("net pay", "Net Pay")
            .replace("NA,", "n/a,"),
        CLEAN.replace("NA,", ","),
        CLEAN.replace(',', "   ").replace("net pay", "\"net pay\""),
        CLEAN
            .replace(',', " ")
            .replace('.', ",")
            .replace("net pay", "\"net pay\""),
        CLEAN.replace(",1200", ", \"1,200\""),
        format!("\n{}", CLEAN.replace('\n', "\n\n,,\n")),
        CLEAN.replace('\n', ",\n"),
        format!("Staff list\n{CLEAN}"),
        format!("Staff list,,\n,,\nMade up, of course\n{CLEAN}"),
        CLEAN.replace("\nA,", "\n\"A,\n\"\"the first\"\"\","),
    ] {
        assert_eq!(
            outcome(&text, &TableFile::default(), DEMAND),
            EXPECTED,
            "{text:?}"
        );
    }
}

#[test]
fn messages_can_be_numbered_or_rows() {
    assert_eq!(
        outcome(
            CLEAN.split_once('\n').unwrap().1,
            &TableFile::default(),
            "2X1 - 0.1X2"
        ),
        EXPECTED
    );
    let by_row = TableFile {
        by_row: true,
        ..TableFile::default()
    };
    assert_eq!(
        outcome(
            "name,A,B,C\ngröße,1.5,-0.25,NA\nnet pay,1200,34000.5,7",
            &by_row,
            DEMAND
        ),
        EXPECTED
    );
    assert_eq!(
        outcome("1.5,-0.25,NA\n1200,34000.5,7", &by_row, "2X1 - 0.1X2"),
        EXPECTED
    );
}

#[test]
fn an_ambiguity_is_named_and_an_option_settles_it() {
    let decimal = |mark| TableFile {
        decimal: Some(mark),
        ..TableFile::default()
    };
    let header = |has| TableFile {
        header: Some(has),
        ..TableFile::default()
    };
    for (text, message, source, expected) in [
        (
            "a;b\n1,234;1\n",
            "row 2, column 1 (\"a\") has \"1,234\", which is ambiguous",
            decimal(DecimalMark::Comma),
            "1.234",
        ),
        (
            "a;b\n1.234;1\n",
            "--decimal",
            decimal(DecimalMark::Comma),
            "1234",
        ),
        (
            "a,b\n\"1,234\",1\n",
            "--decimal",
            decimal(DecimalMark::Point),
            "1234",
        ),
        (
            "a\n1,5\n2,5\n",
            "--decimal comma or --skip 1",
            decimal(DecimalMark::Comma),
            "1.5 2.5",
        ),
        ("id,2020\n1,5\n", "--header yes or no", header(true), "1"),
        (
            "town,2020,2021\nA,1999,2004\n",
            "counts years",
            header(true),
            "1999",
        ),
        (
            "a,b\n1,2,3,4\n4,5,6,7\n",
            "line 1 does not fill",
            TableFile {
                skip: Some(1),
                ..TableFile::default()
            },
            "1 4",
        ),
    ] {
        let refusal = outcome(text, &TableFile::default(), "X1");
        assert!(refusal.contains(message), "{text:?}: {refusal}");
        assert_eq!(outcome(text, &source, "X1"), expected, "{text:?}");
    }
}

#[test]
fn each_fault_is_named() {
    for (text, demand, message) in [
        (
            "a,b\n1,2\n\n3,4x\n5,6\n",
            "b",
            "row 4, column 2 (\"b\") has \"4x\", which is not a number",
        ),
        ("a,b\r\n1,2\r\n3,inf\r\n", "b", "row 3, column 2"),
        (
            "a;b\n1.5;2\n2.5;3\n1,5;4\n",
            "a",
            "row 4, column 1 (\"a\") has \"1,5\", which has the other decimal mark",
        ),
        (
            "a,b\n1,2\n3\n5,6\n",
            "a",
            "line 3 has 1 cell where the others have 2",
        ),
        ("a,b\n1,2\n3,4,5\n5,6\n", "a", "line 3 has 3 cells"),
        ("a,b\n1,\"x\n3,y\n", "a", "line 2 opens a quote"),
        ("a,b\n1,1e999\n", "b", "an exponent past 400"),
        ("a,b\n", "a", "no numbers"),
        ("", "a", "no rows"),
        ("a,b\nx,y\n", "a", "no column is numeric"),
        ("PK\x03\x04\0\0abcdefgh", "a", "not a text file"),
        ("a,b\n1,x\n", "b", "\"b\" is mostly text"),
        (
            "a,b\n1,2\n",
            "c",
            "no column is called \"c\"; use \"a\", \"b\"",
        ),
        ("a,b\n1,2\n", "X3", "past the table's K = 2"),
        ("a,a\n1,2\n", "a", "write X1 or X2"),
    ] {
        let refusal = outcome(text, &TableFile::default(), demand);
        assert!(refusal.contains(message), "{text:?}: {refusal}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_gives_a_table_or_a_message(
        text in "([0-9]{1,40}|[,;\t\n\r\". eE+-]|NA|a|é|[#$%()?]|sep=|\u{feff}|e-?[0-9]{1,11}){0,30}",
        bytes in prop::collection::vec(any::<u8>(), 0..30),
        by_row: bool, skip in prop::option::of(0..4usize), header: Option<bool>, first: bool,
    ) {
        let source = TableFile { by_row, skip, header, ..if first { first_conventions() } else { options("keep = ['1']") } };
        for bytes in [text.as_bytes(), &bytes] {
            match table(bytes, &source, MAX_MODULUS).and_then(|table| table.demand(&["1e-20*X1".into()])) {
                Ok((demand, _)) => prop_assert_eq!(demand.support(), [0]),
                Err(error) => prop_assert!(error.to_string().contains(';'), "no cure in: {}", error),
            }
        }
    }
}
