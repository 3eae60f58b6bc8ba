//! A paste is text, and never keys.

use super::{App, Input, Program, example};
use crate::explorer::job::Job;
use crate::explorer::task::TaskOutput;

fn paste<'a>(app: &'a mut App, text: &str) -> &'a mut App {
    app.receive(Input::Paste(text.into()));
    app
}

#[test]
fn pasted_lines_become_demand_rows() {
    for text in [
        "X1 + X2\nX1 + 2X2",
        "X1\t+ X2\r\rX1 +\u{a0}2X2\r",
        "X1 + X2\r\nX1 + 2X2\x07\r\n",
    ] {
        paste(example().keys("e↓↓↓↓⌧"), text)
            .shows("row 1 X1 + X2 such")
            .shows("> row 2 X1 + 2X2 another")
            .keys("\n>>")
            .shows("D=2 L=2");
    }
    paste(example().keys("e↓↓↓↓⌧X1+X4←←"), "X2\nX3+")
        .shows("row 1 X1+X2 such")
        .shows("row 2 X3+X4 another");
}

#[test]
fn a_field_takes_a_paste_whole_or_says_why_not() {
    paste(example().keys("e⌧"), "3\n").shows("> N 3 servers");
    paste(example().keys("e"), "3\n4").shows("> N 2 servers ^ this field takes one line");
    paste(example().keys("x"), "  x")
        .shows("< Markdown handout >")
        .shows("this is a choice");
    paste(example().keys("e↓↓↓↓"), &"X1\n".repeat(1001)).shows("at most 1000 lines");
    paste(example().keys("p→→→→"), "−4\n").shows("(mod 5): −4");
    paste(example().keys("c→"), "10000\n").shows("K = 10,000");
}

#[test]
fn a_paste_runs_as_keys_on_no_screen_nor_after_a_job() {
    let foot = |screen: String| screen.lines().last().map(String::from);
    for keys in ["", "\t", "a", "a↓\n", "c", "m", "?", "g", "m2", "p→→→→"] {
        for busy in [false, true] {
            let mut app = example();
            let (session, before) = (app.keys(keys).session.clone(), foot(app.screen()));
            let at = app.screens.steps.viewpoint.at;
            app.job = busy.then(|| Job::spawn(|_| Ok(TaskOutput::Witness(None))));
            paste(&mut app, "2]nr\nq\x1b\x03")
                .keys("~")
                .shows("Nothing was pasted");
            assert!(
                app.shell.exit_request.is_none() && std::sync::Arc::ptr_eq(&session, &app.session)
            );
            assert_eq!(
                (foot(app.screen()), app.screens.steps.viewpoint.at),
                (before, at)
            );
        }
    }
}
