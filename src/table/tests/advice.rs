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
fn a_hash_leaves_a_ragged_line_out() {
    let text = "x,y\n1,2\n3,4\nSource: a survey\n";
    assert!(
        outcome(text, &TableFile::default(), "x").contains(
            "line 4 has 1 cell where the others have 2; fix that line, or start it with #"
        )
    );
    assert_eq!(
        outcome(
            text.replace("Source", "#Source"),
            &TableFile::default(),
            "x"
        ),
        "1 3"
    );
}
