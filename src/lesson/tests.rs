use std::path::Path;

use super::marking::Assessment;
use super::{Lesson, Page, file, paper};
use crate::engine::progress::Progress;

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
    assert_eq!(
        quiz("{downloaded}").grade("29"),
        Assessment::Wrong(Some("It is less than that.".into()))
    );
    let symbol = quiz("{value 1 1}");
    let marked = symbol.grade(&format!("{} - 10", symbol.answer));
    assert!(matches!(marked, Assessment::Right(_)));
}

#[test]
fn an_answer_may_be_a_bare_number_or_arithmetic_and_may_be_mod_q() {
    let quiz = |keys: &str| {
        let mut pages = compile(&format!("text = ''\nask = '?'\n{keys}")).unwrap();
        pages.remove(0).quiz.unwrap()
    };
    for (keys, answer, guess) in [
        ("answer = 2", "2", "2"),
        ("answer = 2.30", "2.30", "2.304"),
        ("answer = '{K} - {D} + 1'", "2", "2"),
        ("answer = -2\nmod_q = true", "3", "8"),
        ("answer = '{K} * {D}'\nmod_q = true", "2", "12"),
    ] {
        let quiz = quiz(keys);
        assert_eq!(quiz.answer, answer);
        assert!(matches!(quiz.grade(guess), Assessment::Right(_)), "{keys}");
    }
    assert!(matches!(
        quiz("answer = 2").grade("7"),
        Assessment::Wrong(_)
    ));
}

#[test]
fn backslashes_lists_and_paragraphs_stay_as_they_were_typed() {
    let text = |value: &str| compile(&format!("text = {value}")).unwrap().remove(0).text;
    assert_eq!(
        text(r#""\beta \frac{{1}}{{2}} \theta \times \rho \nu \epsilon""#),
        r"\beta \frac{1}{2} \theta \times \rho \nu \epsilon"
    );
    assert_eq!(text(r#""one\ntwo\tthree""#), "one two three");
    assert_eq!(text("'''a3\n- b2'''"), "a3 - b2");
    assert_eq!(
        text("'''Steps:\n1. fold\n   them\n2. ask\n\nThat is all.'''"),
        "Steps:\n1. fold them\n2. ask\nThat is all."
    );
    for command in [r"\alpha", r"\underline", r"\xi"] {
        let refusal = compile(&format!("text = \"{command}\"")).err().unwrap();
        assert!(refusal.contains("'single quotes'"), "{refusal}");
    }
}

#[test]
fn options_are_shuffled_by_the_seed_unless_their_order_is_kept_or_the_file_is_older() {
    let places = |format: u32, keys: &str, seed: u64| -> Vec<usize> {
        let page = format!(
            "[[page]]\ntext = ''\nask = '?'\noptions = ['x', 'y', 'z']\ncorrect = 2\n{keys}\n"
        );
        let text = format!("format = {format}\ntitle = 'T'\n{}", page.repeat(12));
        let (_, pages) = file::compile(
            &text,
            Path::new(""),
            Some(seed.into()),
            &Progress::default(),
        )
        .unwrap();
        let right = |page: Page| {
            let offers = page.quiz.unwrap().offers().to_vec();
            let place = offers.iter().position(|it| it.is_right).unwrap();
            assert_eq!(offers[place].text, "y");
            place
        };
        pages.into_iter().map(right).collect()
    };
    let shuffled = places(5, "", 1);
    assert!((0..3).all(|place| shuffled.contains(&place)));
    assert_eq!(places(5, "", 1), shuffled);
    assert_ne!(places(5, "", 2), shuffled);
    assert_eq!(
        [places(5, "keep_order = true", 1), places(4, "", 1)],
        [[1; 12]; 2]
    );
}

#[test]
fn a_twins_weights_are_those_found_by_hand() {
    // α = [1 2 4 2] times p(ω) = ω - 2, and times p(ω) = ω - 1, mod 5.
    for (support, weights) in [("[1, 2, 4]", "3 3 2"), ("[4, 3, 1]", "4 4 4")] {
        let mut pages = compile(&format!("text = ''\nbuild_twin = {support}")).unwrap();
        assert_eq!(pages.remove(0).quiz.unwrap().answer, weights);
    }
    let mut pages = compile("text = ''\nbuild_twin = [1, 2, 4]").unwrap();
    let quiz = pages.remove(0).quiz.unwrap();
    assert_eq!(quiz.grade("[−2, 3, 7]"), Assessment::right("3 3 2"));
    let remark = Some("Check the weight of X4.".into());
    assert_eq!(quiz.grade("3 3 1"), Assessment::Wrong(remark));
    assert!(matches!(quiz.grade("3 3"), Assessment::Misworded(_)));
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
        (
            "text = '{1,2,3}'",
            "line 5: no placeholder is called \"1,2,3\"; write {{ and }} for plain braces",
        ),
        (
            "text = ''\nask = '?'\nanswer = true",
            "line 7: answer is a number",
        ),
        (
            "text = ''\nask = '?'\nanswer = 0.5\nmod_q = true",
            "line 7: an answer mod q is a whole number",
        ),
        (
            "text = ''\nbuild_twin = [1, 2, 4]\nobservers = [1, 2]",
            "line 6: this page's observers rule out that W",
        ),
        (
            "text = ''\nbuild_twin = [1, 2, 4]\nscenario = { scheme = 'one-shot' }",
            "line 6: build_twin needs one sum",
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
            "line 4: a page has at most one question",
        ),
        (
            "text = ''\nask = '?'\noptions = ['x', 'y']",
            "line 4: a page has at most one question",
        ),
        (
            "text = ''\npredict = true\nleak = true",
            "line 4: a page has at most one question",
        ),
        (
            "text = ''\nask = '?'\noptions = ['x']\ncorrect = 1",
            "line 7: a question has 2 to 9 options",
        ),
        (
            "text = ''\nask = '?'\noptions = ['x', 'y']\ncorrect = 0",
            "line 8: correct is the number of the right option, from 1 to 2",
        ),
        (
            "text = ''\ncancel = [1, 5]",
            "line 6: there is no such row yet",
        ),
        (
            "text = ''\ncancel = [0, 0]\nat = 'rate'",
            "line 6: there is no such row yet",
        ),
        (
            "text = ''\ncancel = [1, 1]\nat = 'rate'",
            "line 6: no single row cancels this one",
        ),
        (
            "text = ''\nleak = true\nscenario = { messages = 9, demand = ['X1'] }",
            "line 6: leak offers every candidate",
        ),
        (
            "text = ''\npuzzle = 'lunch'",
            "line 6: no puzzle or file is called",
        ),
        (
            "text = ''\npuzzle = 'coin'\nscreen = 'audit'",
            "line 4: a page has only one of",
        ),
        (
            "text = ''\npuzzle = 'coin'\nleak = true",
            "line 4: predict, cancel and leak ask about a run",
        ),
        (
            "text = ''\ndesign_file = 'absent.toml'",
            "line 6: cannot read absent.toml",
        ),
        (
            "text = '{wanted 5}'",
            "line 5: \"5\" must be a number from 1 to 4",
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
    assert!(upper.at > 0 && matches!(upper.page_screen, super::PageScreen::Audit(..)));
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

#[test]
fn the_rounds_are_counted_as_in_table_1() {
    let text = "text = '{wanted 2} {downloaded 2} {wanted 4} {downloaded 4} {cover} {cost} {r}'";
    assert_eq!(compile(text).unwrap()[0].text, "6 10 2 2 8 3/2 2");
}

#[test]
fn the_row_that_cancels_is_the_one_in_table_1() {
    for (row, right) in [
        ("1, 5", "b2"),
        ("2, 7", "d1"),
        ("1, 11", "b7 - c6"),
        ("2, 13", "c5 - d4"),
        ("1, 15", "b14 - c13 + d12"),
    ] {
        let pages = compile(&format!("text = ''\nat = 'round last'\ncancel = [{row}]")).unwrap();
        let quiz = pages[0].quiz.as_ref().unwrap();
        assert_eq!(quiz.answer, right);
        assert!(quiz.offers().len() > 2);
    }
}

#[test]
fn the_leaked_set_is_whichever_the_audit_finds_likeliest() {
    for (keys, right) in [
        ("", "none stands out"),
        ("observers = [1, 2]", "{1,2,3}"),
        ("scenario = { without = ['masks'] }", "{1,2,3} or {2,3,4}"),
        ("expects_small = true", "{1,3,4}"),
    ] {
        let pages = compile(&format!("text = ''\nleak = true\n{keys}")).unwrap();
        assert_eq!(pages[0].quiz.as_ref().unwrap().answer, right);
    }
}

#[test]
fn the_map_has_every_part_of_the_paper() {
    let names: Vec<String> = paper::paper_results().iter().map(|it| it.name()).collect();
    for (kind, total) in [
        ("theorem", 2),
        ("corollary", 1),
        ("lemma", 1),
        ("remark", 6),
        ("step", 4),
        ("open-case", 3),
    ] {
        (1..=total).for_each(|number| {
            assert!(
                names.contains(&format!("{kind}-{number}")),
                "{kind} {number}"
            )
        });
    }
    assert!(names.contains(&"example".into()));
    assert_eq!(
        Lesson::open("Table-I", None, &Progress::default())
            .unwrap()
            .title,
        "Table I"
    );
}
