//! The engine against independent truth: the paper's tables, direct computation and formulas.

mod audit;
mod demands;
mod faults;
mod paper;
mod partition;
mod rates;
mod schemes;
mod spares;
mod walkthrough;

use proptest::test_runner::{Config, RngSeed};

use crate::engine::algebra::{Field, Matrix};
use crate::engine::protocol::contract::choices::Pins;
use crate::engine::protocol::exchange::query::Slots;
use crate::engine::protocol::problem::database::Database;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::runs::request::Request;
use crate::engine::runs::run::Run;
use crate::engine::runs::user::User;

use crate::story::{Labels, Walkthrough};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_global_rejects: 100_000,
        ..Config::default()
    }
}

/// The paper's Example 1, with any demand.
fn example(demand: &str) -> Request {
    let pins = Pins {
        masks: Some(vec![2]),
        scales: Some(vec![2, 1, 4, 3]),
        ..Pins::default()
    };
    Request::new(
        2,
        Demand::parse(Field::new(5).unwrap(), 4, &[demand]).unwrap(),
    )
    .seed(1.into())
    .pins(pins)
}

/// These N, K, D and L, or for `partition` sizes that it takes, so that loops over every scheme cover it.
pub(crate) fn suited(scheme: &str, [n, k, d, l]: [usize; 4]) -> [usize; 4] {
    match scheme {
        "partition" if l > 1 || k % d != 0 => [n, 4, 2, 1],
        _ => [n, k, d, l],
    }
}

fn random_request(scheme: &str, sizes: [usize; 4], q: u64, seed: u64) -> Request {
    let [servers, messages, support, combinations] = suited(scheme, sizes);
    let demand = Demand::random(
        Field::new(q).unwrap(),
        messages,
        support,
        combinations,
        seed.into(),
    )
    .unwrap();
    Request::new(servers, demand)
        .scheme(scheme)
        .seed(seed.into())
}

fn run_on(user: User, length: usize) -> Run {
    let database = Database::random(
        user.demand().field(),
        user.setting().shape.messages(),
        length,
        9.into(),
    );
    Run::new(user, database.unwrap()).unwrap()
}

/// Runs a request on a random database of one block.
fn vectors(user: &User, server: usize) -> &Matrix {
    match &user.queries[server].slots {
        Slots::Vectors(vectors) => vectors,
        Slots::Positions(_) => unreachable!(),
    }
}

/// Whether the vectors in these servers' queries are independent, taken all together.
fn are_independent(user: &User, servers: &[usize]) -> bool {
    let pooled = Matrix::from_rows(servers.iter().flat_map(|&it| vectors(user, it).rows()));
    pooled.rank(user.setting.field) == pooled.height()
}

fn run(request: &Request) -> Run {
    let user = User::new(request).unwrap();
    let length = user.block_length();
    run_on(user, length)
}

fn walk(run: Run) -> Walkthrough {
    Walkthrough::new(run.transcript, Labels::default(), None)
}

/// The result V·X_W, computed directly from the database in wide integers.
fn direct(run: &Run) -> Vec<Vec<u64>> {
    direct_from(run.user(), run.database())
}

fn direct_from(user: &User, database: &Database) -> Vec<Vec<u64>> {
    let demand = user.demand();
    let q = u128::from(demand.field().modulus());
    let symbol = |row: &[u64], position| {
        let terms = row.iter().zip(demand.support());
        (terms
            .map(|(&v, &message)| {
                u128::from(v) * u128::from(database.symbol(message, position)) % q
            })
            .sum::<u128>()
            % q) as u64
    };
    demand
        .coefficients()
        .iter()
        .map(|row| {
            (0..database.length())
                .map(|position| symbol(row, position))
                .collect()
        })
        .collect()
}
