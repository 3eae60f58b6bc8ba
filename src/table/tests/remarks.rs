//! The words that publishers put around a table's rows.

use super::*;

#[test]
fn a_footer_is_skipped_with_one_note_that_quotes_it() {
    let spaced = "Year Jan Feb\n2001 10 20\n2002 11 21\n2003 12 22\n2004 13 23\n\n\
        Divide by 100 for degrees.\nMultiply by 1.8 for the other scale.\n";
    let delimited = "day;a;b\nMo;1;2\nTu;3;4\nWe;5;6\n__________\nMade up, 2020\n";
    for (text, demand, result, note) in [
        (
            spaced,
            "Jan + Feb",
            "30 32 34 36",
            "2 lines, from line 7: \"Divide by 100 for degrees.\"",
        ),
        (
            delimited,
            "a + b",
            "3 7 11",
            "2 lines, from line 5: \"__________\"",
        ),
    ] {
        assert_eq!(outcome(text, &TableFile::default(), demand), result);
        let notices = notices(text, &TableFile::default(), demand);
        let about_lines = Vec::from_iter(notices.lines().filter(|it| it.contains(" line")));
        assert_eq!(about_lines, [format!("skipped a footer of {note}")]);
    }
}

#[test]
fn a_line_of_a_title_may_be_as_wide_as_the_table() {
    let text =
        "An index\nmade up here\nNote: *** stands for none\nYear Jan Feb\n2001 *** 1\n2002 2 3\n";
    check(&[(text, "Feb", "1 3", "a title of 3 lines")]);
    let commas = "Stock,2031\nMade up, 2020\na b c\n5 6 7\n8 9 1\n";
    check(&[(commas, "a", "5 8", "a title of 2 lines")]);
}

#[test]
fn a_footer_may_have_any_shape() {
    for table in ["id,x,y\nA,1,2\nB,3,4\n", "id,x,y\n7,1,2\n8,3,4\n"] {
        for footer in [
            "Source: a survey",
            "Source: a survey,,\n",
            "Source: the office, 2020\n",
            "All figures are made up\n",
            "\nNotes\n1,\"A note, which\nruns on\"\n",
            ",,\nNotes,,\n* still provisional,,\n",
            "One\nTwo\nThree\nFour\nFive\n# six\nSeven \"\n",
        ] {
            for delimiter in [",", ";", "\t"] {
                let text = format!("{table}{footer}").replace(',', delimiter);
                check(&[(&text, "x + y", "3 7", "skipped a footer")]);
            }
        }
    }
    let long = format!("id,x\n{}\nThe end\n", "\"a\nb\",1\n".repeat(20_000));
    assert_eq!(plain_table(&long).catalogue.rows, 20_000);
    check(&[
        (
            "sum\n1 234\n5 678\n\nMade up by us\n",
            "sum",
            "1234 5678",
            "from line 5",
        ),
        (
            "id x y\nA 1 2\nB 3 4\n\nDivide by 100 first.\n",
            "x",
            "1 3",
            "from line 5",
        ),
    ]);
    let by_row = options("by_row = true");
    assert_eq!(outcome("id,A,B\nx,1,2\n\nMade up\n", &by_row, "x"), "1 2");
}

#[test]
fn a_last_row_is_never_taken_for_a_footer() {
    let read = |last: &str| {
        let text = format!("id,x,y\nA,1,2\nB,3,4\n{last}");
        outcome(text, &TableFile::default(), "x")
    };
    for (last, result) in [
        ("Mary Ann Lee,,\n", "1 3 NA"),
        ("\nNew York,,\n", "1 3 NA"),
        ("\nC,NA,NA\n", "1 3 NA"),
        ("\n2020-01-01 12:00,,\n", "1 3 NA"),
        ("\nTotal: all,4,6\n", "1 3 4"),
        ("\"two\nlines: long\",5,6\n", "1 3 5"),
        ("C,,\nSource: a survey\n", "1 3 NA"),
    ] {
        assert_eq!(read(last), result, "{last:?}");
    }
    for last in [
        "C,n.d.,n.d.\n",
        "Doe, Jane,5,6\n",
        "C,5\n\nSource: a survey\n",
        "C\n",
    ] {
        assert!(read(last).contains(" 4"), "{last:?}: {}", read(last));
        assert!(read(last).contains(';'), "{last:?}: {}", read(last));
    }
}

#[test]
fn a_last_row_that_was_cut_off_is_an_error() {
    for (above, row) in [
        ("id,x,y\nA,1,2\nB,3,4\n", "New South Wales,5,"),
        ("id,x,y\nA,1,2\nB,3,4\n", "\"New South Wales\",\"5\","),
        ("id;x;y\n1;1;2\n2;3;4\n", "\"30\";NA;"),
        ("Year x y\n2001 1 2\n2002 3 4\n", "2003 -5 "),
        ("id x y\nA 1 2\nB 3 4\n", "Cy 5 "),
    ] {
        for cut in 1..row.len() {
            let text = format!("{above}{}", &row[..cut]);
            let refusal = outcome(&text, &TableFile::default(), "x");
            assert!(refusal.starts_with("line 4 "), "{text:?}: {refusal}");
        }
    }
}

#[test]
fn a_repeated_header_is_skipped() {
    let years = "Year Jan Feb\n2001 10 20\n2002 11 21\n2003 12 22\n\n\
        Year Jan Feb\n2004 13 23\n2005 14 24\n2006 15 25\n";
    check(&[
        (
            years,
            "Jan + Feb",
            "30 32 34 36 38 40",
            "header on 1 line, from line 6: \"Year Jan Feb\"",
        ),
        ("x,y\n1,2\n\u{feff}x,y\n3,4\n", "x", "1 3", "from line 3"),
        ("x,y\nx,y\n1,2\n", "x", "1", "header on 1 line, from line 2"),
        (
            "x,y\nm,g\n1,2\nx,y\nm,g\n3,4\n",
            "x",
            "1 3",
            "header on 2 lines",
        ),
        (
            "t x y\n m g\n0 1 2\nt  x  y\n m g\n1 3 4\n",
            "x",
            "1 3",
            "header on 2 lines",
        ),
        (
            "town,2020,2021\nA,1,2\nB,3,4\ntown,2020,2021\nC,5,6\n",
            "\"2020\"",
            "1 3 5",
            "from line 4",
        ),
        // Rows may be equal.
        ("A,1\nA,1\n", "X1", "1 1", "no header"),
    ]);
    let numbered = options("header = true");
    assert_eq!(outcome("1,2\n3,4\n1,2\n", &numbered, "X1"), "3 1");
}

#[test]
fn short_units_and_words_after_the_last_column_are_no_fault() {
    let station = "yyyy  mm  tmax  tmin\n          degC  degC\n\
        2020   1   8.9   3.3\n2020   2   7.9   2.2\n2020   3   9.1   2.5\n\
        2020   4  12.0   4.1  Provisional\n2020   5  15.2   6.3  Provisional\n";
    let result = "12.2 10.1 11.6 16.1 21.5";
    check(&[
        (station, "tmax + tmin", result, "lines 1 to 2 as the header"),
        (
            station,
            "tmax + tmin",
            result,
            "after the last column (lines 6, 7)",
        ),
        (
            "x,y,note\nm,g\n1,2,ok\n3,4,ok\n",
            "x + y",
            "3 7",
            "lines 1 to 2",
        ),
        (
            "x y\n1 2\n3 4 new\n5 6 new\n7 8 new\n",
            "y",
            "2 4 6 8",
            "(lines 3, 4, 5)",
        ),
        (
            "x y\n1 2 moved to Elm Road\n3 4\n5 6 *\n",
            "y",
            "2 4 6",
            "(lines 2, 4)",
        ),
    ]);
    // A label with a space in it shifts the cells after it.
    for line in ["New York 5 6", "New York 5 ok"] {
        let text = format!("id x y\nA 1 2\n{line}\nB 3 4\n");
        let refusal = outcome(text, &TableFile::default(), "y");
        assert!(refusal.starts_with("line 3 has 4 cells"), "{refusal}");
    }
}
