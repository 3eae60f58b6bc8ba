//! Audits the paper's Example 1: what one server can infer about W, and what two can together.
//!
//! `cargo run --example audit`

use plt_explorer::{Demand, Error, Field, Request, User};

/// A line for each set of observers.
pub fn report() -> Result<Vec<String>, Error> {
    let demand = Demand::parse(Field::new(5)?, 4, &["2X1 + X2 + X3"])?;
    let user = User::new(&Request::new(2, demand))?;
    let mut lines: Vec<String> = Vec::new();
    for servers in [&[0][..], &[0, 1]] {
        let posterior = user.view(servers)?.audit()?;
        let chances = posterior
            .candidates()
            .map(|(support, chance)| format!("{support:?} {chance}"));
        let (bits, chances) = (posterior.leaked_bits(), Vec::from_iter(chances).join(", "));
        lines.push(format!("servers {servers:?} learn {bits} bits: {chances}"));
    }
    Ok(lines)
}

pub fn main() -> Result<(), Error> {
    println!("{}", report()?.join("\n"));
    Ok(())
}
