//! Checks the scheme that `auto` chooses against the bits that real queries and answers take.

use super::*;
use crate::engine::protocol::exchange::cost::Cost;
use crate::engine::protocol::problem::demand::Demand;

#[test]
fn auto_moves_no_more_bits_than_any_scheme_that_hides_v() {
    let field = Field::new(MAX_MODULUS).unwrap();
    let mut chosen = std::collections::BTreeSet::new();
    for (servers, messages, rows) in
        itertools::iproduct!(1..=3, [2, 3, 5], [&["X1"][..], &["X1 + X2"], &["X1", "X2"]])
    {
        let request =
            Request::new(servers, Demand::parse(field, messages, rows).unwrap()).seed(1.into());
        let named = ["multi-message", "private-computation", "one-shot"]
            .map(|name| User::new(&request.clone().scheme(name)).ok());
        for length in [1, 7, 392, 1_000_000] {
            let bits = |user: &User| {
                let cost = Cost::of(user.setting(), user.queries(), length);
                cost.up + cost.down
            };
            let auto = User::new(&request.clone().cheapest_for(Some(length))).unwrap();
            let least = named.iter().flatten().map(bits).min();
            assert_eq!(
                Some(bits(&auto)),
                least,
                "{servers} {messages} {rows:?} {length}"
            );
            chosen.insert(auto.scheme().to_string());
        }
    }
    assert_eq!(chosen.len(), 3);
}

#[test]
fn queries_pay_off_on_every_length_from_the_one_that_is_named() {
    let demand = Demand::parse(Field::new(MAX_MODULUS).unwrap(), 4, &["X1 + X2", "X3"]).unwrap();
    for scheme in ["multi-message", "private-computation", "one-shot"] {
        let user = User::new(&Request::new(3, demand.clone()).scheme(scheme)).unwrap();
        let cost = |length| Cost::of(user.setting(), user.queries(), length);
        let pays = |length| cost(length).up + cost(length).down < cost(length).everything;
        let first = cost(1).pays_from.unwrap() as usize;
        assert!(
            !pays(first - 1) && (first..first + 200).all(pays),
            "{scheme}"
        );
    }
}
