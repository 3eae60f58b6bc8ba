//! Demands as people type them.

use proptest::prelude::*;

use super::seeded;
use crate::engine::algebra::Field;
use crate::engine::protocol::problem::demand::Demand;

fn parse(rows: &[&str]) -> Result<Demand, String> {
    Demand::parse(Field::new(5).unwrap(), 4, rows).map_err(|error| error.to_string())
}

#[test]
fn every_spelling_gives_the_same_demand() {
    for text in [
        "2X1-X3",
        "2*x1 - x_3",
        "2·X₁ − X₃",
        " - X3 + X1 + X1",
        "X1*2 + 4X_{3}",
        "7 X1 + -1X3",
    ] {
        let demand = parse(&[text]).unwrap();
        assert_eq!(
            (demand.support(), demand.coefficients()),
            (&[0, 2][..], vec![vec![2, 4]]),
            "{text}"
        );
    }
}

#[test]
fn each_fault_is_named() {
    for (rows, expected) in [
        (&["5X1 + X2"][..], "X1 is 0 mod 5"),
        (&["X1 + X9"], "X9 is past K = 4"),
        (&["X0"], "start at X1"),
        (&["0.5X1"], "not whole"),
        (&["X1 +"], "ends where"),
        (&[""], "empty"),
        (
            &["X1 + X2", "X3", "2X1 + 2X2 + X3"],
            "row 3 is a combination of rows 1, 2",
        ),
        (&["X1", "2X1"], "row 2 is a multiple of row 1"),
    ] {
        let refusal = parse(rows).unwrap_err();
        assert!(refusal.contains(expected), "{refusal}");
    }
    assert!(
        Demand::parse(Field::new(3).unwrap(), 4, &["X1"])
            .unwrap_err()
            .to_string()
            .contains("q = 3 is below K = 4")
    );
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_gives_a_demand_within_k_or_a_message(text in "[-+*·−. 0-9eXx_₁\"'{}é]{0,24}|\\PC{0,12}|[0-9]{1,45}(e-?[0-9]{1,6})?X[0-9]{1,25}") {
        match parse(&[&text]) {
            Ok(demand) => prop_assert!(demand.support().iter().all(|&message| message < 4)),
            Err(refusal) => prop_assert!(!refusal.is_empty()),
        }
    }
}
