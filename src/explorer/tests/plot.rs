//! The plot of a table's result.

use std::path::Path;

use super::*;
use crate::table::TableFile;

fn wine() -> App {
    let mut app = example();
    app.keys("o9");
    app
}

fn on_table(path: &Path, demand: &[&str]) -> App {
    App::new(session(Changes {
        data: Some(TableFile {
            file: path.into(),
            keep: vec!["1".into()],
            ..TableFile::default()
        }),
        want: Some(DemandSpec::Typed(
            demand.iter().map(|&it| it.into()).collect(),
        )),
        ..Changes::default()
    }))
}

#[test]
fn the_readme_shows_the_last_step_of_the_wine_example() {
    let screen = wine().keys("⇲").screen();
    let plot: Vec<&str> = screen.lines().skip(1).take(17).collect();
    assert!(
        include_str!("../../../README.md").contains(&plot.join("\n")),
        "{screen}"
    );
}

#[test]
fn the_plot_fills_in_and_no_server_has_it() {
    let mut app = wine();
    app.keys(":blocks\n").shows("45 of 178 rows");
    app.keys(">").shows("89 of 178 rows");
    app.keys(">>").shows("178 of 178 rows");
    app.keys("v⇱");
    for key in [[">"; 20], ["←"; 20]].concat() {
        let screen = text(&app.keys(key).buffer(160, 45, COLOUR));
        assert!(
            !screen.contains("LD1") && !screen.contains("cultivar"),
            "{screen}"
        );
    }
}

#[test]
fn a_histogram_and_a_plain_scatter_read_in_ascii_at_any_size() {
    let theme = Theme {
        charset: Charset::Ascii,
        colour: false,
    };
    let path = Path::new("assets/wine/wine.csv");
    let people = Path::new("assets/people.csv");
    let mut screens = String::new();
    for mut app in [
        on_table(path, &["flavanoids"]),
        on_table(people, &["age", "height"]),
    ] {
        app.keys("⎋⇲");
        screens += &text(&app.buffer(80, 24, theme));
        for (width, height) in itertools::iproduct!([0, 3, 9, 14, 30, 300], [0, 5, 7, 9, 99]) {
            app.buffer(width, height, theme);
        }
    }
    insta::assert_snapshot!(screens);
}

#[test]
fn a_long_table_is_sampled_without_falling_into_step_with_its_pattern() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("long.csv");
    std::fs::write(
        &path,
        format!("kind,x,y\n{}", "even,0,5\nodd,1,5\n".repeat(8000)),
    )
    .unwrap();
    let mut app = on_table(&path, &["x", "y"]);
    app.keys("⇲")
        .shows("a sample of 4,000 of 16,000 rows")
        .shows("kind: ● even + odd");
}

#[test]
fn the_editor_takes_other_weights_and_shows_their_fault_beside_them() {
    let mut app = wine();
    app.keys("e↓↓↓⌧assets/people.csv\n")
        .shows("names no column of the table");
    app.keys("⌧assets/wine/rotation.csv\n⇲")
        .shows("PC1 across, PC2 up");
}

#[test]
fn the_wine_example_is_saved_and_opens_again_anywhere() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.toml");
    wine().keys(&format!("w⌧{}\n", path.display()));
    assert!(
        std::fs::read_to_string(&path)
            .unwrap()
            .starts_with("format = 5")
    );
    let again = Session::new(
        crate::scenario::load(&path).unwrap(),
        None,
        &Progress::default(),
    );
    App::new(again.unwrap()).keys("⇲").shows("178 of 178 rows");
}
