//! A program written against every item that release 0.3.0 added to the library. Add to it; never
//! edit it to make it compile.

use std::fmt::Debug;

use plt_explorer::{
    Answer, Database, Demand, Design, Error, Field, Fraction, Posterior, Request, SchemeFigures,
    Server, Shape, Shuffling, Subject, Symbol, User, Verdicts, View, rate_bound, scheme_figures,
};

use crate::library::implements;

implements!(Design, SchemeFigures, Verdicts: Clone + Debug);
implements!(Shuffling: Copy + Debug + Eq);
implements!(View: Clone);
implements!(Design, Posterior, SchemeFigures, Shuffling, Verdicts, View: Send + Sync + Unpin);

const _: Subject = Subject::Network;
#[cfg(feature = "cli")]
const _: fn() -> std::process::ExitCode = plt_explorer::main;

#[test]
fn a_view_and_its_audit() -> Result<(), Error> {
    let demand = Demand::parse(Field::new(5)?, 4, &["2X1 + X2 + X3"])?;
    let user = User::new(&Request::new(2, demand).seed(1.into()))?;
    let view: View = user.view(&[0usize, 1])?;
    let posterior: Posterior = view.audit()?;
    let (support, chance): (&[usize], &Fraction) = posterior.candidates().next().unwrap();
    assert_eq!((support, chance.to_f64()), (&[0, 1, 2][..], 1.0));
    assert_eq!(posterior.candidates().len(), 4);
    assert_eq!(posterior.leaked_bits(), 2f64);
    assert!(!posterior.is_sample());
    Ok(())
}

#[test]
fn a_design_and_its_verdicts() -> Result<(), Error> {
    let [a, b]: [(usize, usize, i64); 2] = [(0, 0, 1), (1, 0, 1)];
    let rows = [vec![vec![a], vec![b]], vec![], vec![]];
    let functions: &[Vec<Symbol>] = &[vec![1, 0], vec![1, 1]];
    for shuffling in [Shuffling::Each, Shuffling::Shared, Shuffling::None] {
        let design: Design = Design::new(Field::new(5)?, 3usize, 2usize, 1usize)?
            .disguise(shuffling, true)
            .colluding(2usize)
            .functions(functions)?
            .table(&[0usize], &rows)
            .table(&[1usize], &rows);
        let verdicts: Verdicts = design.judge()?;
        assert_eq!((verdicts.decodes, verdicts.private), (true, Some(true)));
        assert_eq!(verdicts.leaked_bits, vec![Some(0f64); 3]);
        let rates: [Option<Fraction>; 2] = [verdicts.rate, verdicts.bound];
        assert_eq!(rates.map(|it| it.unwrap().to_string()), ["1/2", "3/5"]);
    }
    Ok(())
}

#[test]
fn the_figures_against_colluders() -> Result<(), Error> {
    let shape: Shape = Shape::new(3, 4, 3, 1)?.tolerating(2usize, 0usize, 0usize)?;
    let figures: Vec<SchemeFigures> = scheme_figures(shape);
    let compact = figures.iter().find(|it| it.name == "compact").unwrap();
    let (name, rate): (&'static str, &Fraction) = (compact.name, &compact.rate);
    assert_eq!((name, rate.to_string()), ("compact", "3/5".into()));
    assert_eq!(rate_bound(shape).to_string(), "3/5");
    assert_eq!((compact.block_length, compact.runs), (9f64, true));
    assert_eq!(compact.upload, 132f64);
    Ok(())
}

#[test]
fn a_silent_server_and_a_liar() -> Result<(), Error> {
    let field = Field::new(5)?;
    let request: Request = Request::new(5, Demand::parse(field, 2, &["2X1 + X2"])?)
        .colluding(1usize)
        .silent(1usize)
        .lying(1usize);
    let user = User::new(&request)?;
    let database = Database::new(field, vec![vec![1], vec![2]])?;
    let answers = user.queries().map(|it| Server::new(&database).answer(it));
    let mut answers: Vec<Answer> = answers.collect::<Result<_, _>>()?;
    let lie = (answers[2].symbols()[0] + 1) % 5;
    answers[0] = Answer::silence();
    answers[2] = serde_json::from_str(&format!(r#"{{"rows":1,"symbols":[{lie}]}}"#)).unwrap();
    assert_eq!(user.decoder().decode(&answers, 1)?, [[4]]);
    let liars: Vec<usize> = user.decoder().lying_servers(&answers, 1usize)?;
    assert_eq!(liars, [2]);
    Ok(())
}
