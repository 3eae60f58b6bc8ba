//! Once a field holds a character, every printable key is text for it.

use super::{App, example};

/// A lesson with one question, whose answer is `answer`.
fn asking(answer: &str) -> App {
    super::lessons::written(&format!(
        "[[page]]\ntext = 'x'\nask = 'How many?'\nanswer = '{answer}'\n[[page]]\ntext = 'y'"
    ))
}

#[test]
fn no_printable_key_leaves_a_field_that_holds_a_character() {
    let others = ["p→→→→2", "c→2", ":2", "da"].map(|keys| (example(), keys));
    for (mut app, keys) in others.into_iter().chain([(asking("2"), "2")]) {
        let contexts = app.keys(keys).screens.contexts();
        // On the workbench, a comma starts the next row.
        for typed in (' '..='~').chain(['−', 'β']).filter(|&it| it != ',') {
            app.keys(&typed.to_string());
            assert_eq!(app.screens.contexts(), contexts, "{keys} {typed}");
            assert!(app.shell.exit_request.is_none());
            app.keys("⌫");
        }
    }
}

#[test]
fn an_answer_is_marked_as_it_was_typed() {
    for (answer, typed, verdict) in [
        ("2", "2 rows", "Right: 2."),
        ("4", "4 super-messages", "Right: 4."),
        ("2/3", "0,67", "Right"),
        ("2/3", "67%", "Right"),
        ("4/7", "4 / 7", "Right"),
        ("14", "8+6", "Right: 8+6 = 14."),
        ("14", "(3+4)*2", "Right"),
        ("3", "0,3", "try again"),
        ("3", "−3", "try again"),
        ("2.32", "2.3219", "Right"),
    ] {
        let mut app = asking(answer);
        app.keys(typed).shows(&format!("Your answer: {typed}"));
        app.keys("\n").shows(verdict).shows("Page 1 of 2");
    }
}

#[test]
fn what_cannot_be_read_costs_no_try_and_esc_gives_the_keys_back() {
    let mut app = asking("2");
    app.keys("2 thirds\n")
        .shows("\"2 thirds\" cannot be read, and costs no try. Type one number");
    app.keys(&"1".repeat(121)).shows("This field is full");
    app.keys("⎋2\nnn").shows("1 of 1 right first time");
}

#[test]
fn a_row_may_start_with_a_capital_or_a_real_minus() {
    example().keys("dA4 + B1\n").shows("a4+b1");
    example().keys("d−B1 + A4\n").shows("-b1");
}

#[test]
fn a_size_or_a_step_is_never_read_with_a_character_left_out() {
    let mut app = example();
    app.keys("c→2.5\n").shows("\"2.5\" is no whole number");
    app.keys("⌫⌫⌫1,000").shows("K = 1,000");
    app.keys("⎋99999999999").shows("K cannot be");
    example().keys(":1,2").shows("No step has that name");
}
