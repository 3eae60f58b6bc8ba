//! The columns that real servers publish with `--keep`.

use crate::servers::{Machine, connect};
use crate::{command, plt, refusal};

const WINE: &str = "--data assets/wine/wine.csv";
const WEIGHTS: &str = "--weights assets/wine/discriminant.csv --output -";

#[test]
fn a_client_keeps_published_columns_and_its_choice_changes_no_request() {
    let machine = Machine::new();
    let mut servers = ["--keep cultivar --keep hue", "--keep HUE --keep cultivar"]
        .map(|keep| machine.serve(&format!("{WINE} {keep}")));
    let mut requests = Vec::new();
    for keep in [
        "",
        "--keep cultivar",
        "--keep Hue --keep cultivar",
        "--keep 1",
    ] {
        assert_eq!(
            plt(&format!("run {} {WEIGHTS} {keep}", connect(&servers))),
            plt(&format!("run {WINE} {WEIGHTS} {keep}"))
        );
        let without_time =
            |line: String| line.split_inclusive("bytes out").next().unwrap().to_owned();
        requests.push([servers[0].line(), servers[0].line()].map(without_time));
    }
    assert!(
        requests.iter().all(|lines| *lines == requests[0]),
        "{requests:?}"
    );
    let said = refusal(&mut command(&format!(
        "run {} {WEIGHTS} --keep ash",
        connect(&servers)
    )));
    assert!(
        said.contains(r#"start each with --keep ash, or keep one of "cultivar", "hue""#),
        "{said}"
    );
    assert!(
        plt(&format!(
            "run assets/wine/wine.toml {} --output -",
            connect(&servers)
        ))
        .starts_with("cultivar,LD1")
    );
}

#[test]
fn a_server_never_publishes_what_its_scenario_keeps() {
    let machine = Machine::new();
    let servers = machine.serve_two("assets/wine/wine.toml");
    let output = command(&format!(
        "run assets/wine/wine.toml {} --output -",
        connect(&servers)
    ))
    .output()
    .unwrap();
    assert!(output.stdout.starts_with(b"LD1,LD2\n"));
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains(r#"note: the servers do not publish "cultivar""#)
    );
}
