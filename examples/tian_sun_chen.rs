//! Builds Tian, Sun and Chen's retrieval scheme, which meets the capacity with a block of only N − 1
//! symbols, and has it judged.
//!
//! `cargo run --release --example tian_sun_chen 3 6` takes N and K.

use plt_explorer::{Design, Error, Field};

/// A row, as (message, position, coefficient) terms.
type Row = Vec<(usize, usize, i64)>;

/// The user draws a digit below N for each unwanted message. Server n gets those, with the wanted
/// message's digit set so that all add up to n. Digit d reads symbol d of its message, and 0 none.
pub fn table(servers: usize, messages: usize, wanted: usize, key: usize) -> Vec<Vec<Row>> {
    let drawn: Vec<usize> = (0..messages as u32 - 1)
        .map(|place| key / servers.pow(place) % servers)
        .collect();
    let rows = |server: usize| -> Vec<Row> {
        let mut digits = drawn.clone();
        digits.insert(
            wanted,
            (server + servers - drawn.iter().sum::<usize>() % servers) % servers,
        );
        let read = digits
            .into_iter()
            .enumerate()
            .filter(|&(_, digit)| digit > 0);
        let row: Row = read
            .map(|(message, digit)| (message, digit - 1, 1))
            .collect();
        if row.is_empty() {
            Vec::new()
        } else {
            vec![row]
        }
    };
    (0..servers).map(rows).collect()
}

pub fn design(servers: usize, messages: usize) -> Result<Design, Error> {
    let mut design = Design::new(Field::new(2)?, servers, messages, servers.saturating_sub(1))?;
    // One table past the judge's limit is enough for it to refuse.
    let keys = servers.pow(messages as u32 - 1).min(4097);
    for wanted in 0..messages {
        for key in 0..keys {
            design = design.table(&[wanted], &table(servers, messages, wanted, key));
        }
    }
    Ok(design)
}

pub fn main() -> Result<(), Box<dyn std::error::Error>> {
    let size = |place: usize, usual: usize| {
        std::env::args()
            .nth(place)
            .map_or(Ok(usual), |text| text.parse())
    };
    let verdicts = design(size(1, 3)?, size(2, 3)?)?.judge()?;
    println!(
        "decodes: {}\nprivate: {}",
        verdicts.decodes,
        verdicts.private == Some(true)
    );
    if let Some((rate, bound)) = verdicts.rate.zip(verdicts.bound) {
        println!("rate: {rate}, and the capacity is {bound}");
    }
    Ok(())
}
