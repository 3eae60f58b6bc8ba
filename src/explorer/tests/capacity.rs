//! The capacity screen's chart, map and table.

use itertools::iproduct;

use super::{App, COLOUR, Charset, Theme, example, text};

const PLAIN: Theme = Theme {
    charset: Charset::Ascii,
    colour: false,
};

/// The capacity screen at N = 2, K = 9, D = 4, L = 2, where no scheme meets the bound.
fn open_case() -> App {
    let mut app = example();
    app.keys("c→9→4→2←←←");
    app
}

#[test]
fn each_view_at_each_size() {
    for (name, keys, width, height, theme) in [
        ("capacity_chart", "", 80, 24, COLOUR),
        ("capacity_chart_plain", "→", 80, 24, PLAIN),
        ("capacity_chart_zoomed", "z", 80, 24, COLOUR),
        ("capacity_map", "\t", 80, 24, COLOUR),
        ("capacity_map_plain", "\t", 80, 24, PLAIN),
        ("capacity_table", "\t\t", 80, 24, COLOUR),
        ("capacity_roomy", "", 160, 45, COLOUR),
    ] {
        let screen = text(&open_case().keys(keys).buffer(width, height, theme));
        insta::assert_snapshot!(name, screen);
    }
}

#[test]
fn a_rate_that_equals_the_bound_lies_on_its_line() {
    // For L = 1 the first two schemes meet the bound, whatever N, K and D are.
    for (keys, height) in iproduct!(["c", "c→", "c→9→"], 20..40) {
        let screen = text(&example().keys(keys).buffer(100, height, PLAIN));
        let rows: Vec<&[u8]> = screen
            .lines()
            .map(|row| row.split("||").next().unwrap().as_bytes())
            .collect();
        let plot = iproduct!(5..rows.len() - 6, 7..60);
        let is =
            |y: usize, x: usize, signs: &[u8]| rows[y].get(x).is_some_and(|it| signs.contains(it));
        let is_plot = |y: usize| rows[y].starts_with(b"|");
        let markers: Vec<_> = plot
            .filter(|&(y, x)| is_plot(y) && is(y, x, b"@*"))
            .collect();
        assert!(!markers.is_empty(), "{screen}");
        for (y, x) in markers {
            let mut around = iproduct!(y - 1..=y + 1, x - 1..=x + 1);
            assert!(around.any(|(y, x)| is(y, x, b"=")), "{screen}");
            // The bound has a point in this column, and the marker covers it.
            let line = (5..rows.len() - 6).filter(|&other| is_plot(other) && is(other, x, b"="));
            assert!(
                line.into_iter().all(|other| other.abs_diff(y) <= 1),
                "{screen}"
            );
        }
    }
}

#[test]
fn the_baseline_is_never_offered_as_a_private_scheme() {
    assert!(!example().keys("c").words().contains("repeated"));
    open_case()
        .shows("Not private in a small field")
        .keys("z")
        .shows("Share of the bound");
    open_case().keys("↓↓↓↓↓↓↓↓").shows("one-shot:");
    assert!(!open_case().keys("\t").words().contains("repeated"));
}

#[test]
fn the_map_moves_within_its_triangle_and_runs_the_best_scheme() {
    let mut app = open_case();
    app.keys("\t↑↑↑↑")
        .shows("At D = 4, L = 4")
        .keys("←")
        .shows("At D = 3, L = 3");
    app.keys("llllllll")
        .shows("K = 9 D = 9")
        .keys("↓↓↓↓")
        .shows("At D = 9, L = 1");
    app.click("L 9").shows("At D = 1, L = 1");
    app.keys("→→↑↑\n")
        .shows("multi-message")
        .keys("⇲")
        .shows("rate 4/7");
}

#[test]
fn every_view_draws_at_any_size_and_shape() {
    let shapes = [
        "c",
        "c1→1",
        "c→→→3→→",
        "c1024→10000→5000→700",
        "c→10000→10000",
        "c→37→→5",
        "cz",
        "cz↓↓↓→999",
    ];
    let sizes = [(40, 12), (41, 13), (60, 16), (70, 19), (116, 32), (250, 70)];
    for keys in shapes {
        let mut app = example();
        app.keys(keys);
        for ((width, height), _, theme) in iproduct!(sizes, 0..3, [COLOUR, PLAIN]) {
            let screen = text(&app.keys("\t").buffer(width, height, theme));
            assert!(
                screen.contains("N = ") && (theme.colour || screen.is_ascii()),
                "{screen}"
            );
        }
    }
}
