//! What observers of Example 1 can infer.

use itertools::Itertools;

use super::{example, random_request};
use crate::engine::audit::{Audit, Observation};
use crate::engine::progress::Progress;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::runs::request::Request;
use crate::engine::runs::user::User;
use crate::engine::schemes::selection::scheme_names;

fn audit(request: &Request, servers: &[usize], knows_coefficients: bool) -> Audit {
    let user = User::new(request).unwrap();
    Observation::new(&user, servers, knows_coefficients)
        .unwrap()
        .audit(&Progress::default())
        .unwrap()
}

#[test]
fn example_1_leaks_only_when_an_assumption_or_safeguard_fails() {
    const EXPOSED: [&str; 4] = ["1", "0", "0", "0"];
    for (servers, without, knows, posterior, bits) in [
        (&[0][..], None, false, ["1/4"; 4], 0.0),
        (&[1], None, false, ["1/4"; 4], 0.0),
        (&[0, 1], None, false, EXPOSED, 2.0),
        (&[0], Some(Safeguard::Shuffle), false, EXPOSED, 2.0),
        (&[0], Some(Safeguard::Signs), false, EXPOSED, 2.0),
        (
            &[0],
            Some(Safeguard::Masks),
            false,
            ["1/2", "0", "0", "1/2"],
            1.0,
        ),
        (&[0], None, true, EXPOSED, 2.0),
    ] {
        let audit = audit(&example("2X1 + X2 + X3").without(without), servers, knows);
        assert_eq!(
            audit
                .candidates
                .iter()
                .map(|it| it.probability.to_string())
                .collect_vec(),
            posterior
        );
        assert_eq!(audit.leaked_bits, bits);
        for candidate in &audit.candidates {
            let witness = audit
                .observation
                .witness(&candidate.support, &Progress::default())
                .unwrap();
            assert_eq!(
                witness.map(|witness| witness.identical),
                candidate.verdict.clone().map(|_| true)
            );
        }
    }
}

#[test]
fn colluding_servers_expose_w_in_every_scheme_that_asks_several() {
    for scheme in scheme_names().filter(|&scheme| scheme != "single-server") {
        let request = random_request(scheme, [3, 4, 2, 1], 101, 2);
        let truth = User::new(&request).unwrap().demand().support().to_vec();
        let audit = audit(&request, &[0, 2], false);
        let left = audit
            .candidates
            .iter()
            .filter(|candidate| candidate.verdict.is_ok());
        assert_eq!(
            left.map(|candidate| &candidate.support).collect_vec(),
            [&truth],
            "{scheme}"
        );
        assert!(
            audit
                .observation
                .witness(&truth, &Progress::default())
                .unwrap()
                .unwrap()
                .identical
        );
    }
}

#[test]
fn too_many_candidates_are_sampled_and_it_says_so() {
    let audit = audit(&random_request("auto", [2, 40, 20, 1], 41, 1), &[0], false);
    assert_eq!((audit.candidates.len(), audit.remaining()), (1000, 1000));
    assert!(audit.sample_notice().unwrap().contains("sample of 1,000"));
}
