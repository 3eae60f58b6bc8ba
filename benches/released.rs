//! The largest block, beside the first release. `PLT_RELEASED` names that release's binary.

#[expect(dead_code, reason = "the other benchmarks use the rest")]
mod common;

use common::{measure_beside, measure_once, report};

const LARGEST: [&str; 7] = ["run", "-N", "2", "-K", "6", "-D", "3"];

fn main() {
    let Some(released) = std::env::var_os("PLT_RELEASED") else {
        return println!(
            "the first release is not measured; docs/speed.md says how to set PLT_RELEASED"
        );
    };
    let ((own, _), theirs) = measure_beside(&LARGEST, || Some(measure_once(&released, &LARGEST).0));
    if let Some(theirs) = theirs {
        println!("run -N 2 -K 6 -D 3: {own:.2} s, and {theirs:.2} s in the first release");
        report(
            "run -N 2 -K 6 -D 3, over the first release",
            own / theirs,
            "x",
            0.6,
        );
    }
}
