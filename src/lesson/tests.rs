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

#[test]
fn names_ignore_case() {
    let page = |keys: &str| compile(keys).unwrap().remove(0);
    let lower = page("text = '{rate} {line alpha 1} {block compact}'\nat = 'signs last'");
    let upper =
        page("text = '{Rate} {line ALPHA 1} {block Compact}'\nat = 'SIGNS Last'\nscreen = 'Audit'");
    assert_eq!((lower.at, lower.text), (upper.at, upper.text));
    assert!(upper.at > 0 && matches!(upper.scene, super::Scene::Audit(..)));
    let weak =
        page("text = '{scheme}'\nscenario = { scheme = 'Modified-GRS', without = ['SIGNS'] }");
    assert_eq!(
        (weak.text.as_str(), weak.session.scenario.without.len()),
        ("modified-grs", 1)
    );
}

#[test]
fn what_copying_leaves_behind_is_named_with_its_line() {
    for (page, line, cause) in [
        ("text\u{a0}= ''", 5, "a no-break space (U+00A0)"),
        ("text = ''\n\u{a0}\u{a0}server = 1", 6, "a no-break space"),
        ("text = ''\nserver = 1\u{2003}", 6, "an unusual space"),
        ("text = '''\n```\n“a”'''\n```", 8, "Markdown code fence"),
        ("~~~toml\ntext = ''", 5, "Markdown code fence"),
        ("text = “a”", 5, "a curly quote (U+201C)"),
        ("text = \"a \\\" b”", 5, "a curly quote (U+201D)"),
        (
            "text = '' # it’s\nser\u{200b}ver = 1",
            6,
            "an invisible character (U+200B)",
        ),
        (
            "text = ''\nat = 'signs\u{200b}'",
            6,
            "an invisible character",
        ),
        (
            "text = ''\nscreen = '\u{feff}audit'",
            6,
            "an invisible character",
        ),
        (
            "text = ''\nscenario.scheme = 'compact\u{200b}'",
            6,
            "an invisible character",
        ),
        ("text = ''\nserver = −1", 6, "a typeset dash"),
        ("text ＝ ''", 5, "a full-width character"),
        ("text = '“a”\u{a0}'\ncolour = 1", 6, "unknown key `colour`"),
    ] {
        let refusal = compile(page).err().unwrap();
        assert!(
            refusal.starts_with(&format!("line {line}: ")) && refusal.contains(cause),
            "{refusal}"
        );
    }
}
