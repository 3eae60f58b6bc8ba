use std::path::Path;

use super::{Page, file};
use crate::progress::Progress;

fn compile(page: &str) -> Result<Vec<Page>, String> {
    let text = format!("format = 1\ntitle = \"T\"\n\n[[page]]\n{page}");
    file::compile(&text, Path::new(""), None, &Progress::default())
        .map(|(_, pages)| pages)
        .map_err(|error| error.to_string())
}

#[test]
fn placeholders_come_from_the_run() {
    let pages =
        compile("text = '{{{W}}} {line alpha 1}, {row 2 5}, {rate} {block compact} {remaining}/{candidates}'").unwrap();
    assert_eq!(pages[0].text, "{{1,2,3}} α = [1 2 4 2], a6 - b1, 2/3 4 4/4");
}

#[test]
fn only_a_symbol_is_marked_mod_q() {
    let quiz = |answer: &str| {
        compile(&format!("text = ''\nask = '?'\nanswer = '{answer}'"))
            .unwrap()
            .remove(0)
            .quiz
            .unwrap()
    };
    assert_eq!(quiz("{downloaded}").is_right("29"), Some(false));
    let symbol = quiz("{value 1 1}");
    assert_eq!(
        symbol.is_right(&(symbol.answer.parse::<i64>().unwrap() - 10).to_string()),
        Some(true)
    );
}

#[test]
fn each_mistake_is_reported_with_its_line() {
    for (page, message) in [
        ("text = ''\ncolour = 1", "line 6: unknown key `colour`"),
        ("at = 'demand'", "line 4: missing key `text`"),
        ("text = 'x", "line 5:"),
        (
            "\ntext = '{nothing}'",
            "line 6: no placeholder is called \"nothing\"",
        ),
        (
            "text = '{row 3 1}'",
            "line 5: \"3\" must be a number from 1 to 2",
        ),
        ("text = '{N'", "line 5: a { is never closed"),
        (
            "text = ''\nat = 'lunch'",
            "line 6: this run has no step called \"lunch\"; use database, demand",
        ),
        (
            "text = ''\nat = 'alpha 5'",
            "line 6: after alpha, write a number from 1 to 4",
        ),
        (
            "text = ''\nserver = 3",
            "line 6: server must be from 1 to N = 2",
        ),
        (
            "text = ''\nobservers = [0]",
            "line 6: the observers must be",
        ),
        (
            "text = ''\npredict = true",
            "line 6: this step has no short sum",
        ),
        (
            "text = ''\nask = 'Why?'",
            "line 4: a page has either predict, or both ask and answer",
        ),
        (
            "text = ''\nask = '?'\nanswer = '{W}'",
            "line 7: the answer \"{1,2,3}\" is no number",
        ),
        (
            "text = ''\nscenario = { field = 6 }",
            "line 6: q = 6 is not prime",
        ),
        (
            "text = ''\nscenario_file = 'absent.toml'",
            "line 6: cannot read absent.toml",
        ),
        (
            "text = ''\nscreen = 'audit'\ncandidate = [1]",
            "line 7: a candidate for W is D = 3",
        ),
        (
            "text = ''\nscreen = 'witness'\nobservers = [1, 2]\ncandidate = [2, 3, 4]",
            "line 8: this candidate is ruled out",
        ),
    ] {
        let refusal = compile(page).err().unwrap();
        assert!(refusal.starts_with(message), "{refusal}");
    }
}
