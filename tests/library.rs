//! The audit, the judge and the figures, as another program calls them, and the programs in `examples`.

#[path = "../examples/audit.rs"]
mod audit;
#[path = "../examples/tian_sun_chen.rs"]
#[expect(dead_code, reason = "its main would read the test runner's arguments")]
mod tian_sun_chen;

use plt_explorer::{Design, Field, Shape, Shuffling, scheme_figures};

#[test]
fn one_server_learns_nothing_of_example_1_and_two_learn_all() {
    audit::main().unwrap();
    assert_eq!(
        audit::report().unwrap(),
        [
            "servers [0] learn 0 bits: [0, 1, 2] 1/4, [0, 1, 3] 1/4, [0, 2, 3] 1/4, [1, 2, 3] 1/4",
            "servers [0, 1] learn 2 bits: [0, 1, 2] 1, [0, 1, 3] 0, [0, 2, 3] 0, [1, 2, 3] 0",
        ]
    );
}

#[test]
fn tian_sun_and_chens_scheme_meets_the_capacity() {
    for (servers, messages, rate) in [(2, 2, "2/3"), (4, 3, "16/21"), (3, 6, "243/364")] {
        let verdicts = tian_sun_chen::design(servers, messages)
            .unwrap()
            .judge()
            .unwrap();
        assert!(verdicts.decodes && verdicts.private == Some(true));
        assert_eq!(verdicts.leaked_bits, vec![Some(0.0); servers]);
        assert_eq!(
            [verdicts.rate, verdicts.bound].map(|it| it.unwrap().to_string()),
            [rate; 2]
        );
    }
    let refusal = tian_sun_chen::design(3, 7).unwrap().judge().unwrap_err();
    assert!(refusal.to_string().contains("at most 4,096"), "{refusal}");
}

#[test]
fn a_design_leaks_without_its_disguise_and_a_bad_row_is_named() {
    let [a, b] = [0, 1].map(|letter| move |position| (letter, position, 1));
    let rows = |first, second| vec![vec![a(first)], vec![b(first)], second];
    let bare = Design::new(Field::new(5).unwrap(), 2, 2, 4)
        .unwrap()
        .table(
            &[0],
            &[rows(0, vec![a(2), b(1)]), rows(1, vec![a(3), b(0)])],
        )
        .table(
            &[1],
            &[rows(0, vec![a(1), b(2)]), rows(1, vec![a(0), b(3)])],
        );
    assert_eq!(bare.judge().unwrap().leaked_bits, [Some(1.0); 2]);
    let disguised = bare
        .clone()
        .disguise(Shuffling::Each, false)
        .judge()
        .unwrap();
    assert!(disguised.decodes && disguised.private == Some(true));

    let alike = bare.clone().functions(&[vec![1, 1], vec![2, 2]]).unwrap();
    assert_eq!(alike.judge().unwrap().bound.unwrap().to_string(), "1");
    assert!(bare.clone().functions(&[vec![5, 0]]).is_err());
    let refusal = bare
        .table(&[0], &[vec![], vec![vec![a(usize::MAX)]]])
        .judge()
        .unwrap_err();
    assert!(
        refusal.to_string().starts_with("table 3, server 2, row 1"),
        "{refusal}"
    );
}

#[test]
fn each_scheme_that_applies_has_its_rate_and_size() {
    let figures = scheme_figures(Shape::new(2, 7, 3, 1).unwrap());
    let line = |place: usize| {
        let it = &figures[place];
        (it.name, it.rate.to_string(), it.block_length, it.runs)
    };
    assert_eq!(
        line(0),
        ("modified-grs", "16/31".into(), 2f64.powi(35), false)
    );
    assert_eq!(line(1), ("compact", "16/31".into(), 32.0, true));
    assert_eq!(
        (figures[2].name, figures[2].upload),
        ("single-server", 35.0)
    );
    assert!(
        scheme_figures(Shape::new(2, 4, 3, 2).unwrap())
            .iter()
            .all(|it| it.name != "modified-grs")
    );
}
