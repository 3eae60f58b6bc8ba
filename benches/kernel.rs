//! A server's inner product and matrix product on one thread, beside FLINT and beside merely reading the memory.

#[path = "common/peer.rs"]
mod peer;

use std::hint::black_box;
use std::ops::BitXor;
use std::time::Instant;

use plt_explorer::{Database, Demand, Error, Field, Request, Server, User};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

const REPEATS: usize = 7;
const RUNS: usize = 5;

/// The sizes of a product: K messages of `length` symbols up to `largest`, and L = `rows`.
#[derive(Clone, Copy)]
struct Product {
    messages: usize,
    length: usize,
    rows: usize,
    modulus: u64,
    largest: u64,
}

impl Product {
    /// Millions of products a second in the best of several runs.
    fn speed<T>(self, mut work: impl FnMut() -> T) -> f64 {
        let once = |_: usize| {
            let start = Instant::now();
            black_box(work());
            start.elapsed().as_secs_f64()
        };
        let best = (0..REPEATS).map(once).fold(f64::MAX, f64::min);
        (self.messages * self.length * self.rows) as f64 / 1e6 / best
    }

    /// A one-shot query at N = 2 has L rows, each with a random weight for every message.
    fn server_speed(self) -> Result<f64, Error> {
        let field = Field::new(self.modulus)?;
        let demand = Demand::random(field, self.messages, self.rows, self.rows, 1.into())?;
        let user = User::new(&Request::new(2, demand).scheme("one-shot"))?;
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let message =
            |_| Vec::from_iter((0..self.length).map(|_| rng.random_range(0..=self.largest)));
        let database = Database::new(field, (0..self.messages).map(message).collect())?;
        let query = user.queries().next().expect("there are two");
        Ok(self.speed(|| Server::new(&database).answer(query).expect("it fits")))
    }

    fn flint_speed(self) -> Option<f64> {
        let sizes = [self.messages, self.length, self.rows].map(|size| size as u64);
        let numbers = sizes
            .into_iter()
            .chain([self.modulus, self.largest, REPEATS as u64]);
        peer::python_figure(
            "flint_product.py",
            &Vec::from_iter(numbers.map(|it| it.to_string())),
        )
    }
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

fn reading_speed<T: Copy + Default + BitXor<Output = T> + From<u32>>(product: Product) -> f64 {
    let words: Vec<T> = (0..(product.messages * product.length) as u32)
        .map(T::from)
        .collect();
    Product { rows: 1, ..product }.speed(|| read_all(black_box(&words)))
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
    println!("in millions of products a second");
    let (narrow, wide): (u64, u64) = ((1 << 31) - 1, (1 << 61) - 1);
    for (messages, length, rows, modulus, largest) in [
        (64, 1 << 20, 1, narrow, narrow - 1),
        (64, 1 << 20, 1, wide, wide - 1),
        (784, 60_000, 50, wide, wide - 1),
        (784, 60_000, 50, wide, 255),
    ] {
        let product = Product {
            messages,
            length,
            rows,
            modulus,
            largest,
        };
        let mut figures: [Vec<f64>; 3] = Default::default();
        for _ in 0..RUNS {
            let own = product.server_speed()?;
            let reading = match modulus == narrow {
                true => reading_speed::<u32>(product),
                false => reading_speed::<u64>(product),
            };
            figures[0].push(own);
            figures[1].push(100.0 * own / rows as f64 / reading);
            figures[2].extend(product.flint_speed().map(|flint| own / flint));
        }
        let [own, share, ratio] = figures.map(summary);
        println!("K = {messages}, L = {rows}, symbols to {largest} mod {modulus}:");
        println!("  plt {own}; % of reading the words {share}; over FLINT {ratio}");
    }
    Ok(())
}
