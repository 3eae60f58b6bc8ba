//! What programs and people put in tables.

use super::*;

#[test]
fn no_line_vanishes_without_a_notice() {
    check(&[
        (
            "x\tsize\n1\t\"tall\n2\tok\n3\t6\"\n4\tok\n",
            "x",
            "1 2 3 4",
            "",
        ),
        ("x|by\n1|Al\n2|\"\n3|\"\n4|\"\n", "x", "1 2 3 4", ""),
        ("x\tp\tq\n1\ta\tb\n2\t\"\t\"\n3\tc\td\n", "x", "1 2 3", ""),
        (
            "x,size\n1,\"tall\n2,ok\n3,6\"\n4,ok\n",
            "x",
            "1 4",
            "line 2 holds what looks like rows, so 2 lines",
        ),
        (
            "x\tnote\ty\n1\t\"two\nlines\"\t2\n",
            "y",
            "2",
            "run on over 1 line (line 3)",
        ),
        (
            "x,y\n1,2\n,\n\n3,4\n\n \n",
            "x",
            "1 3",
            "2 empty lines (lines 3, 4)",
        ),
        ("x\n5\n\"\"\n7\n\"\"\n", "x", "5 NA 7 NA", ""),
        ("sep=;\nx;y\n1;2\n", "x", "1", "skipped 1 line above"),
        (
            "# by hand, twice\n#\nx,y\n1,2\n# later, on\n#3,4\n5,6\n# \"end\n",
            "y",
            "2 6",
            "5 comment lines (lines 1, 2, 5, 6, 8)",
        ),
        ("Stock,2031\nx,y\n1,2\n", "x", "1", "a title of 1 line"),
        (
            "One, two, and three\nx,y\n1,2\n3,4\n",
            "x",
            "1 3",
            "a title of 1 line",
        ),
    ]);
}

#[test]
fn a_row_can_start_with_a_hash() {
    check(&[
        ("colour,n\n#ff0000,1\nblue,2\n#00ff00,3\n", "n", "1 2 3", ""),
        ("rank,n\n#1,5\n#2,6\n", "n", "5 6", ""),
        ("x,n\n#N/A,1\n2,2\n#DIV/0!,3\n4,4\n", "n", "1 2 3 4", ""),
        ("#,n\n1,5\n2,6\n", "n", "5 6", ""),
        ("#id,n,unused\nA,5,\nB,6,\n", "n + unused", "NA NA", ""),
    ]);
}

#[test]
fn headers_of_every_kind_name_their_columns() {
    check(&[
        (
            "len,mass\nm,g\n1,2\n",
            "len + mass",
            "3",
            "lines 1 to 2 as the header",
        ),
        ("id,len\n,(m)\nA,1\n", "len", "1", "lines 1 to 2"),
        (
            "town,men,,women,\n,old,young,old,young\nA,1,2,3,4\n",
            "\"women young\" - \"men old\"",
            "3",
            "",
        ),
        ("town,size,\n,area,people\nA,1,2\n", "people", "2", ""),
        (
            "town,1990,2000\nA,4,5\n",
            "\"2000\"",
            "5",
            "header of years",
        ),
        ("2020,2021\n4,5\n", "\"2020\"", "4", "header of years"),
        (
            "\"x\" \"y\"\n\"1\" 5 6\n\"2\" 7 8\n",
            "X1 + y",
            "11 15",
            "row names",
        ),
        ("x\ty\nFiat\t5\t6\nVolvo\t7\t8\n", "x", "5 7", "row names"),
        ("# x y\n1.5e+00 2e+00\n", "x + y", "3.5", ""),
        ("# made\n# x,y\n1,2\n", "x + y", "3", "1 comment line"),
        ("NaN,null\n1,2\n", "X1", "NA 1", "no header"),
        (
            ",X2,X1\n0,5,6\n",
            "X1 - X_1",
            "6",
            "X_1 is the unnamed column 1",
        ),
        (
            ",x\n0,5\n1,6\n",
            "X1 + X2",
            "5 7",
            "X1 is the unnamed column 1, X2 is \"x\"",
        ),
        ("x,y,x-y\n5,2,9\n", "x-y", "3", "write \"x-y\""),
        ("x,2x\n5,9\n", "2x", "10", "write \"2x\""),
    ]);
    assert_eq!(
        notices("x,y,x-y\n5,2,9\n", &TableFile::default(), "\"x-y\" + x"),
        ""
    );
}

#[test]
fn cells_are_read_as_they_are_meant() {
    for mark in [
        "NaN", "nan", "NULL", "None", "\\N", "?", ".", "-", "<NA>", "#N/A", "—",
    ] {
        check(&[(
            &format!("x,y\n{mark},1\n2,2\n{mark},3\n"),
            "x + y",
            "NA 4 NA",
            "",
        )]);
    }
    check(&[
        (
            "x,y\n\"$1,200.50\",1\n($3),1\n-$4,1\n$-5,1\n $ -  ,1\n6-,1\n",
            "x",
            "1200.5 -3 -4 -5 0 -6",
            "",
        ),
        (
            "x;y\n1.200,50 €;1\n-3 €;1\nCHF 1'000;1\n",
            "x",
            "1200.5 -3 1000",
            "both € and CHF",
        ),
        ("x,y\n5%,1\n(0.5%),1\n120 %,1\n", "x", "0.05 -0.005 1.2", ""),
        ("x,y\n1,oops\n2,3\n4,5\n", "x", "1 2 4", ""),
        ("w h\n70 180\n65 165\n", "w", "70 65", "--delimiter none"),
        ("  1.5   2\n -3    4\n", "X1", "1.5 -3", ""),
        ("w  h  who\n7  8\t\"A B\"\n9  6\t\"C\"\n", "h", "8 6", ""),
        (
            "Stock 2031\nnet pay\tfee\n5\t1\n6\t2\n7\t3\n",
            "fee",
            "1 2 3",
            "title",
        ),
        ("sum\n1 234\n56\n", "sum", "1234 56", ""),
        ("unit price\n5 €\n6 €\n", "\"unit price\"", "5 6", ""),
        ("x\ty\n1,250\t2.5\n", "x", "1250", "read as thousands"),
        ("x;y\n1.250;2.000,5\n", "x", "1250", ""),
        ("x;y\n1.5;2,5\n", "x + y", "4", ""),
    ]);
    let coded = options("missing = ['-999', 'n.d.']");
    assert_eq!(
        outcome("x\n-999\n-999.00\n-9990\nn.d.\n", &coded, "x"),
        "NA NA -9990 NA"
    );
}

#[test]
fn amounts_are_numbered_after_plain_columns_and_left_out_of_format_1() {
    let text = "price,count,long\n$5,2,0.30000000000000004\n";
    check(&[(text, "X1 + X3", "7", "X1 is \"count\", X3 is \"price\"")]);
    let first = table(text.as_bytes(), &first_conventions(), MAX_MODULUS).unwrap();
    assert_eq!(first.database.message(0), [2]);
    assert_eq!(first.database.message(1), [30_000_000_000_000_004]);
    assert_eq!(first.database.messages(), 2);
    for (text, expected) in [
        ("x;y\n1.250;2,5\n", "1250"),
        ("net pay\n1 234\n", "1234"),
        ("1990,2000\n4,5\n", "1990 4"),
        ("x,y\n?,1\n?,2\n3,3\n", "1 2 3"),
        // A file that format 1 would refuse, or lose rows of, is read by the current conventions.
        ("x,y\nm,g\n1,2\n", "1"),
        ("nan,nan\n1,2\n", "NA 1"),
    ] {
        assert_eq!(
            outcome(text, &first_conventions(), "X1"),
            expected,
            "{text:?}"
        );
    }
}

#[test]
fn broken_encodings_are_named() {
    let wide = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let sound = wide("\u{feff}x,y\n1,2\n3,4");
    let slipped = [
        &wide("\u{feff}x,y\n1,2\n")[..],
        &wide("3,4\n5,6\n")[1..],
        &[0],
    ]
    .concat();
    for bytes in [
        sound[..sound.len() - 1].to_vec(),
        [&sound[..], &[0x00, 0xd8]].concat(),
        [&wide("\u{feff}x,y\n1,2\n")[..], b"3,4\n"].concat(),
        slipped,
    ] {
        let refusal = outcome(&bytes, &TableFile::default(), "x");
        assert!(
            refusal.contains("starts as UTF-16, but line 3"),
            "{refusal}"
        );
    }
    let mixed = b"\xef\xbb\xbfcaf\xe9,y\n1,2\n";
    assert_eq!(outcome(mixed, &TableFile::default(), "café"), "1");
}

#[test]
fn many_short_cells_keep_their_places() {
    let numbers = || (0..200).map(|row| row % 10);
    let by_row = options("by_row = true");
    assert_eq!(
        outcome(format!("x,{}", numbers().join(",")), &by_row, "x"),
        numbers().join(" ")
    );
}

#[test]
fn a_long_table_reads_alike_on_any_number_of_threads() {
    let line = |row: usize| match row % 7 {
        0 => format!("\"r\n{row}\",{row},NA\n\n"),
        _ if row > 300 => format!("r{row},{row},\"{row},5\"\n"),
        _ => format!("r{row},{row},{row}\n# note\n"),
    };
    let text = format!("id,x,y\n{}", (0..400).map(line).join(""));
    let sum = |row: usize| match row % 7 {
        0 => "NA".into(),
        _ => format!("{}{}", 2 * row, if row > 300 { ".5" } else { "" }),
    };
    let reports = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            let table = table(text.as_bytes(), &options("keep = ['id']"), MAX_MODULUS).unwrap();
            assert_eq!(
                fetch(&table, "x + y", "one-shot").unwrap(),
                (0..400).map(sum).join(" ")
            );
            assert_eq!(table.kept[0].cells.get(398), "r398");
            table.notices
        })
    });
    assert_eq!(reports[0], reports[1]);
    assert!(
        reports[0][0].starts_with("skipped 258 comment lines"),
        "{reports:?}"
    );
}

#[test]
fn rules_dashes_and_single_quotes_in_a_header_are_understood() {
    check(&[
        (
            "year  a    b\n-------\n2001  1.5  2\n2002  4    1\n",
            "a + b",
            "3.5 5",
            "(line 2)",
        ),
        (
            "| a | b |\n|:---|---:|\n| 1 | 2 |\n",
            "a + b",
            "3",
            "(line 2)",
        ),
        (
            " a | b \n---+---\n 1 | 2\n 3 | 4\n(2 rows)\n\n",
            "a + b",
            "3 7",
            "(lines 2, 5)",
        ),
        ("a\n===\n1\n2\n", "a", "1 2", "(line 2)"),
        (
            "name,a,b\n,-,-\nx,10,1\n",
            "a + b",
            "NA 11",
            "line 2 has dashes",
        ),
        ("'a'\t'b'\n10\t1\n20\t2\n", "a + b", "11 22", ""),
    ]);
    assert_eq!(
        outcome("a\n1\n---\n3\n", &options("missing = ['---']"), "a"),
        "1 NA 3"
    );
}

#[test]
fn a_value_that_is_spoilt_is_not_called_missing() {
    for (text, message) in [
        ("id,a\n\"x\",\"1\"\n\"y\",\"45", "line 3 opens a quote"),
        (
            "a\tb\n1\t1\n: \t2\n3 p\t3\n4\t4\n",
            "\"p\" off the numbers, and pass --missing : if",
        ),
        ("a b\n1 1\n9.5* 2\n3 3\n", "\"*\" off the numbers"),
        ("a;b\n-\u{feff}42;1\n4;2\n", "(U+FEFF)"),
    ] {
        let refusal = outcome(text, &TableFile::default(), "a");
        assert!(
            refusal.contains(message) && !refusal.contains("--missing '"),
            "{refusal}"
        );
    }
}

#[test]
fn utf_16_may_end_in_any_script() {
    for text in [
        "title = \"भारत\"",
        "name\nभारत",
        "name\n「日本」",
        "x = 'ⰰ'",
    ] {
        let marked = format!("\u{feff}{text}");
        let bytes = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(decode(bytes).unwrap().content, text);
    }
}

#[test]
fn a_file_in_windows_1252_is_read_wholly_as_that() {
    for text in [
        "item,a,b\ncrème,1,2\n„groß“,3,4\nCAFÉ\u{a0}NOIR,5,6\n",
        "«\u{a0}café\u{a0}»,CAFÉ™,Fuß…",
        "„groß“",
    ] {
        let bytes = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
        assert_eq!(decode(bytes).unwrap().content, text);
    }
    for text in ["Zoë", "Жук", "東京", "it’s", "Hà Nội"] {
        let bytes = [text.as_bytes(), b",caf\xe9"].concat();
        assert_eq!(decode(bytes).unwrap().content, format!("{text},café"));
    }
}

#[test]
fn utf_16_without_a_mark_may_be_in_any_script() {
    for label in [
        "цветные карандаши",
        "一个最开心的人一起开车",
        "สมุดนักเรียน",
        "가나다라마바사",
    ] {
        let text = format!("{label},a,b\n{label},1,2\n{label}{label},3,4\n");
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes = Vec::from_iter(text.encode_utf16().flat_map(order));
            assert_eq!(outcome(bytes, &TableFile::default(), "a + b"), "3 7");
        }
    }
    // A zero byte or two in other text do not make it UTF-16.
    let padded = outcome("a,b\n1,22\n\0\0\0", &TableFile::default(), "a");
    assert!(padded.contains("not a text file"), "{padded}");
}

#[test]
fn a_header_one_name_short_is_above_row_names_unless_they_are_dates_or_numbers() {
    check(&[
        ("a,b\n1,5,1\n2,6,2\n", "a + b", "6 8", "--unnamed last"),
        ("a,b\nMazda,5,1\n", "a + b", "6", "--unnamed last"),
        ("a;b\nFiat 128;5;1\n4Runner;6;2\n", "a", "5 6", "row names"),
    ]);
    for text in ["a,b\n2020-01-01,5,1\n", "a b\n2020 5 1\n2021 6 2\n"] {
        let refusal = outcome(text, &TableFile::default(), "b");
        assert!(refusal.contains("--unnamed first"), "{refusal}");
        assert!(outcome(text, &options("unnamed = 'first'"), "b").starts_with('1'));
        assert!(outcome(text, &options("unnamed = 'last'"), "b").starts_with('5'));
    }
}
