//! A run's scheme as a design: the table that it would write for every W.

use itertools::Itertools;

use super::request::Request;
use super::user::User;
use crate::engine::algebra::Matrix;
use crate::engine::algebra::subsets::{self, rough_binomial};
use crate::engine::error::{Result, refuse};
use crate::engine::judge::design::{Design, QueryTable};
use crate::engine::judge::row::{Addend, RowSum, written};
use crate::engine::judge::setup::{Limit, Setup, Shuffling};
use crate::engine::protocol::exchange::query::Query;
use crate::engine::protocol::exchange::safeguard::Safeguard;
use crate::engine::protocol::problem::demand::Demand;
use crate::engine::schemes::modified_grs::ModifiedGrs;
use crate::engine::schemes::multi_message::MultiMessage;
use crate::engine::schemes::scheme::Scheme;

/// The design of this user's scheme, and the index of the table that the user follows.
pub fn design_of(user: &User) -> Result<(Design, usize)> {
    let setting = user.setting();
    let (field, shape, name) = (setting.field, setting.shape, user.scheme());
    let [with_functions, with_messages] = [ModifiedGrs.about().name, MultiMessage.about().name];
    if name != with_functions && name != with_messages {
        refuse!(
            Scheme,
            "a {name} run has no table of letters; choose {with_functions} or {with_messages}"
        );
    }
    let functions = &user.queries[0].functions;
    let tables = rough_binomial(shape.messages(), shape.support()) as usize;
    let rows = shape.servers() * setting.layout.sent().len();
    Limit::MESSAGES.admit(shape.messages())?;
    Limit::LETTERS.admit(functions.count())?;
    Limit::BLOCK.admit(setting.block_length)?;
    Limit::TABLE_ROWS.admit(rows)?;
    Limit::ROWS.admit(rows * tables)?;
    let letters = (0..functions.count()).map(|letter| functions.coefficients(field, letter));
    let safeguards = setting.safeguards();
    let setup = Setup {
        colluding: user.setting.shape.colluders(),
        servers: shape.servers(),
        block: setting.block_length,
        field,
        shuffling: match (setting.lacks(Safeguard::Shuffle), name == with_functions) {
            (true, _) => Shuffling::None,
            (false, true) => Shuffling::Shared,
            (false, false) => Shuffling::Each,
        },
        signs: safeguards.contains(&Safeguard::Signs) && !setting.lacks(Safeguard::Signs),
        letters: Matrix::from_rows(letters),
    };
    // With no disguise, a user's queries are its table.
    let table = |(rank, support): (usize, Vec<usize>)| -> Result<QueryTable> {
        let coefficients = user.demand().matrix().clone();
        let demand = Demand::from_matrix(field, shape.messages(), support.clone(), coefficients);
        let request = Request::new(shape.servers(), demand).scheme(name);
        let bare = User::new(&request.seed(0.into()).without(safeguards.clone()))?;
        Ok(QueryTable {
            want: match name == with_functions {
                true => vec![rank],
                false => support,
            },
            rows: bare.queries().map(rows_of).collect(),
        })
    };
    let supports = (0..shape.messages()).combinations(shape.support());
    let design = Design::new(setup, supports.enumerate().map(table).try_collect()?)?;
    let own = subsets::rank(user.demand().support(), shape.messages());
    Ok((design, own))
}

fn rows_of(query: &Query) -> Vec<RowSum> {
    let addend = |(letter, position, coefficient): (usize, usize, u64)| {
        Addend::new(letter, position, written(query.field, coefficient))
    };
    let rows = query.spelled_rows();
    rows.map(|row| RowSum::new(row.into_iter().map(addend)))
        .collect()
}
