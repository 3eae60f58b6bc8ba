//! A program written against every documented item of the first release. Add to it; never edit it
//! to make it compile.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;
use std::sync::Arc;

use plt_explorer::{
    Answer, Database, Decoder, Demand, Error, Field, Fraction, Query, Request, Run, Safeguard,
    Seed, Server, Shape, Subject, Symbol, User, rate_bound,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Compiles only if each type has the traits.
macro_rules! implements {
    ($($kind:ty),+: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$kind>();)+
        };
    };
}
pub(crate) use implements;

implements!(Field, Shape, Safeguard: Copy + Debug + Eq + Hash);
implements!(Seed, Subject: Copy + Debug + Eq);
implements!(Answer, Database, Demand, Error: Clone + Debug + Eq);
implements!(Fraction: Clone + Debug + PartialOrd + Display);
implements!(Request: Clone + Debug);
implements!(Server<'static>: Copy + Debug);
implements!(Decoder<'static>: Copy);
implements!(Query, Answer, Safeguard: Clone + Serialize + DeserializeOwned);
implements!(Safeguard: Ord + TryFrom<String, Error = Error>);
implements!(Seed, Safeguard: FromStr<Err = Error> + Display);
implements!(Seed: From<u64>);
implements!(Shape: Display);
implements!(Error: std::error::Error + 'static);
implements!(Answer, Database, Decoder<'static>, Demand, Error, Field, Fraction, Query: Send + Sync + Unpin);
implements!(Request, Run, Safeguard, Seed, Server<'static>, Shape, Subject, User: Send + Sync + Unpin);

#[test]
fn fields_shapes_and_fractions() -> Result<(), Error> {
    let field: Field = Field::new(5u64)?;
    let symbol: Symbol = field.symbol(-2i128);
    assert_eq!(
        (field.modulus(), symbol, field.centred(symbol)),
        (5u64, 3u64, -2i64)
    );
    let shape: Shape = Shape::new(2usize, 4usize, 3usize, 1usize)?;
    let sizes: [usize; 4] = [
        shape.servers(),
        shape.messages(),
        shape.support(),
        shape.combinations(),
    ];
    assert_eq!(
        (sizes, shape.to_string()),
        ([2, 4, 3, 1], "N=2 K=4 D=3 L=1".into())
    );
    let bound: Fraction = rate_bound(shape);
    let told: (f64, bool, String) = (bound.to_f64(), bound.is_exact(), bound.brief());
    assert_eq!(told, (2.0 / 3.0, true, "2/3".into()));
    Ok(())
}

#[test]
fn seeds_safeguards_and_errors() -> Result<(), Error> {
    assert_eq!(
        (Seed::from(7).number(), Seed::fresh().number()),
        (Some(7u64), None)
    );
    let safeguards = [Safeguard::Shuffle, Safeguard::Signs, Safeguard::Masks];
    assert_eq!(
        serde_json::to_string(&safeguards).unwrap(),
        r#"["shuffle","signs","masks"]"#
    );
    let field = Field::new(5)?;
    let request = Request::new(2, Demand::parse(field, 4, &["X1"])?);
    for (error, subject) in [
        (Shape::new(0, 1, 1, 1).err(), Subject::Servers),
        (Shape::new(1, 0, 1, 1).err(), Subject::Messages),
        (Field::new(6).err(), Subject::Field),
        (
            Demand::parse(field, 4, &[String::from("X9")]).err(),
            Subject::Demand,
        ),
        (
            User::new(&request.clone().scheme("none")).err(),
            Subject::Scheme,
        ),
        ("x".parse::<Seed>().err(), Subject::Randomness),
        (Database::new(field, vec![vec![9]]).err(), Subject::Data),
        (
            User::new(&request)?.decoder().decode(&[], 1).err(),
            Subject::Exchange,
        ),
    ] {
        assert_eq!(error.unwrap().subject(), subject);
        assert_ne!(subject, Subject::Cancelled);
    }
    Ok(())
}

#[test]
fn each_role_on_its_own() -> Result<(), Error> {
    let field = Field::new(5)?;
    let demand: Demand = Demand::parse(field, 3usize, &["2X1 + X3"])?;
    let (support, rows): (&[usize], Vec<Vec<Symbol>>) = (demand.support(), demand.coefficients());
    assert_eq!(
        (demand.field(), support, rows),
        (field, &[0, 2][..], vec![vec![2, 1]])
    );
    let request: Request = Request::new(2usize, demand.clone())
        .scheme("modified-grs")
        .hide_coefficients(false)
        .without([Safeguard::Signs])
        .seed(Seed::from(1));
    let user: User = User::new(&request)?;
    let scheme: &'static str = user.scheme();
    assert_eq!(
        (
            scheme,
            user.block_length(),
            user.demand(),
            user.queries().len()
        ),
        ("modified-grs", 8usize, &demand, 2)
    );
    let database: Database = Database::new(field, vec![vec![1, 2], vec![0, 0], vec![4, 2]])?;
    assert_eq!(
        (database.field(), database.messages(), database.length()),
        (field, 3usize, 2usize)
    );
    assert_eq!(database.symbol(2usize, 0usize), 4u64);
    let server: Server<'_> = Server::new(&database);
    let answers: Vec<Answer> = user
        .queries()
        .map(|query: &Query| server.answer(query))
        .collect::<Result<_, _>>()?;
    let (query, symbols): (&Query, &[Symbol]) =
        (user.queries().next().unwrap(), answers[0].symbols());
    assert_eq!(
        (query.row_count(), query.upload(), symbols.len()),
        (6usize, 19usize, 6)
    );
    let decoder: Decoder<'_> = user.decoder();
    let result: Vec<Vec<Symbol>> = decoder.decode(&answers, 2usize)?;
    assert_eq!(result, [[1, 1]]);
    Ok(())
}

#[test]
fn a_whole_run() -> Result<(), Error> {
    let field = Field::new(7)?;
    let demand = Demand::random(field, 3usize, 2usize, 1usize, Seed::from(42))?;
    let user = || User::new(&Request::new(2, demand.clone()).seed(42.into()));
    let database = Database::random(field, 3usize, 8usize, Seed::from(42))?;
    let run: Run = Run::new(user()?, database.clone())?;
    let result: &[Vec<Symbol>] = run.result();
    assert_eq!(result, [[6, 1, 2, 4, 1, 5, 0, 6]]);
    assert_eq!(
        Run::new(user()?, Arc::new(database.clone()))?.result(),
        result
    );
    let parts: (&User, &Database, &[Answer]) = (run.user(), run.database(), run.answers());
    assert_eq!(
        (parts.0.scheme(), parts.1, parts.2[0].symbols()),
        ("modified-grs", &database, &[2, 3, 4, 6, 3, 1][..])
    );
    let counts: [usize; 3] = [run.mismatches(), run.downloaded(), run.uploaded()];
    let rate: Fraction = run.rate();
    assert_eq!((counts, rate.to_string()), ([0, 12, 38], "2/3".into()));
    Ok(())
}

#[test]
fn a_query_and_an_answer_keep_their_serialised_form() -> Result<(), Error> {
    let text = r#"{"field":5,"block_length":1,"functions":[[1,0,2]],"rows":[[[1,1,3]]]}"#;
    let query: Query = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&query).unwrap(), text);
    let database = Database::new(Field::new(5)?, vec![vec![1, 2], vec![0, 0], vec![4, 2]])?;
    let answer = Server::new(&database).answer(&query)?;
    assert_eq!(
        serde_json::to_string(&answer).unwrap(),
        r#"{"rows":1,"symbols":[2,3]}"#
    );
    Ok(())
}
