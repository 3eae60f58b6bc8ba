//! Checks that an error's advice about a demand or a line works when it is followed.
//! `tests/cli/tables.rs` does the same for advice about options.

use super::*;

#[test]
fn every_name_that_an_error_offers_can_be_typed() {
    let long = "n".repeat(50);
    for (header, demand) in [
        ("X1,X1,X2", "X1"),
        ("x,x,X1", "x"),
        ("Mass,MASS,z", "mass"),
        (&format!("\"size 5\"\"\",it's,{long}"), "absent"),
    ] {
        let table = plain_table(&format!("{header}\n1,2,3\n"));
        let refusal = fetch(&table, demand, "one-shot").unwrap_err().to_string();
        let (_, offered) = refusal.split_once("; ").unwrap().1.split_once(' ').unwrap();
        let offered = offered.replace(" or ", ", ");
        let results = offered
            .split(", ")
            .map(|name| fetch(&table, name.split(" for ").next().unwrap(), "one-shot").unwrap())
            .join(" ");
        assert!(
            results == "1 2" || results == "1 2 3",
            "{refusal}: {results}"
        );
    }
}

#[test]
fn coefficients_fit_with_as_many_digits_fewer_as_the_error_says() {
    let table = plain_table("x\n0.99999999999999999\n");
    let demand = |digits: usize| format!("0.{}*x", "9".repeat(digits));
    let refusal = fetch(&table, &demand(14), "one-shot")
        .unwrap_err()
        .to_string();
    assert!(refusal.ends_with("with 4 digits fewer"), "{refusal}");
    assert!(fetch(&table, &demand(10), "one-shot").is_ok());
    assert!(fetch(&table, &demand(11), "one-shot").is_err());
}

#[test]
fn each_cure_for_a_ragged_line_works() {
    let read = |line: &str| {
        let text = format!("id,x,y\nA,1,2\n{line}\nC,5,6\n");
        outcome(text, &TableFile::default(), "x")
    };
    for (line, cure, cured, result) in [
        ("B,3", "write NA for each", "B,3,NA", "1 3 5"),
        ("B, Jr,3,4", "put quotes around", "\"B, Jr\",3,4", "1 3 5"),
        ("Part two", "with # if it is not a row", "#Part two", "1 5"),
    ] {
        let refusal = read(line);
        assert!(
            refusal.starts_with("line 3 has") && refusal.contains(cure),
            "{refusal}"
        );
        assert_eq!(read(cured), result);
    }
}

#[test]
fn a_word_of_the_header_is_never_called_a_missing_value() {
    for (text, keys) in [
        ("id,x\nA,1\nID,X\nB,2\n", ""),
        ("id,x,y\nA,1,2\nid,y,x\nB,2,3\n", ""),
        ("x,y\nm,g\n1,2\n3,4\n5,6\nx,7\n", ""),
        ("x,1,2,x,3\n", "by_row = true"),
    ] {
        let refusal = outcome(text, &options(keys), "x");
        assert!(
            refusal.contains("repeats the header") && !refusal.contains("--missing"),
            "{refusal}"
        );
    }
}
