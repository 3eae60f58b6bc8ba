//! A server's inner product on one thread, beside FLINT and beside merely reading the memory.

#[path = "common/peer.rs"]
mod peer;

use std::hint::black_box;
use std::ops::BitXor;
use std::time::Instant;

use plt_explorer::{Database, Demand, Error, Field, Request, Server, User};

const MESSAGES: usize = 64;
const LENGTH: usize = 1 << 20;
const REPEATS: usize = 7;
const RUNS: usize = 5;

/// Millions of symbols a second in the best of several runs.
fn speed<T>(mut work: impl FnMut() -> T) -> f64 {
    let once = |_: usize| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (MESSAGES * LENGTH) as f64 / 1e6 / (0..REPEATS).map(once).fold(f64::MAX, f64::min)
}

/// A one-shot query at N = 2 is one row with a random weight for every message.
fn server_speed(modulus: u64) -> Result<f64, Error> {
    let field = Field::new(modulus)?;
    let user =
        User::new(&Request::new(2, Demand::parse(field, MESSAGES, &["X1"])?).scheme("one-shot"))?;
    let database = Database::random(field, MESSAGES, LENGTH, 1.into())?;
    Ok(speed(|| {
        user.queries().next().map(|query| {
            Server::new(&database)
                .answer(query)
                .expect("the query fits")
        })
    }))
}

/// Eight streams at once, as the kernel reads them; one alone is slower.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn read_all<T: Copy + Default + BitXor<Output = T>>(words: &[T]) -> T {
    let part = words.len() / 8;
    let parts: [&[T]; 8] = std::array::from_fn(|index| &words[index * part..][..part]);
    (0..part).fold(T::default(), |sum, at| {
        parts.iter().fold(sum, |sum, part| sum ^ part[at])
    })
}

fn reading_speed<T: Copy + Default + BitXor<Output = T> + From<u32>>() -> f64 {
    let words: Vec<T> = (0..(MESSAGES * LENGTH) as u32).map(T::from).collect();
    speed(|| read_all(black_box(&words)))
}

fn flint_speed(modulus: u64) -> Option<f64> {
    let numbers =
        [MESSAGES as u64, LENGTH as u64, modulus, REPEATS as u64].map(|number| number.to_string());
    peer::python_figure("flint_inner_product.py", &numbers)
}

/// The median and the range.
fn summary(mut figures: Vec<f64>) -> String {
    figures.sort_by(f64::total_cmp);
    match figures[..] {
        [least, .., most] => format!(
            "{:.2} ({least:.2} to {most:.2})",
            figures[figures.len() / 2]
        ),
        _ => "not measured (pip install python-flint)".into(),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    pool.use_current_thread().build_global()?;
    println!("in millions of symbols a second");
    for (bits, reading) in [
        (31, reading_speed::<u32> as fn() -> f64),
        (61, reading_speed::<u64>),
    ] {
        let modulus = (1 << bits) - 1;
        let mut figures: [Vec<f64>; 3] = Default::default();
        for _ in 0..RUNS {
            let own = server_speed(modulus)?;
            figures[0].push(own);
            figures[1].push(100.0 * own / reading());
            figures[2].extend(flint_speed(modulus).map(|flint| own / flint));
        }
        let [own, share, ratio] = figures.map(summary);
        println!("q = 2^{bits}-1: plt {own}; % of reading the words {share}; over FLINT {ratio}");
    }
    Ok(())
}
