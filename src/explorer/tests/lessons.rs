//! Every lesson, played to its end; the menu; and the map of the paper.

use itertools::iproduct;

use super::workbench::PLAYS;
use super::{App, COLOUR, Charset, Theme, example, text};
use crate::engine::progress::Progress;
use crate::lesson::finished::CourseProgress;
use crate::lesson::paper::paper_results;
use crate::lesson::quiz::Quiz;
use crate::lesson::{Lesson, Page, Withheld, catalogue};

pub fn open(name: &str, seed: Option<u64>) -> Lesson {
    Lesson::open(name, seed.map(Into::into), &Progress::default()).unwrap()
}

/// A lesson from a file with these pages, as it opens.
pub fn written(pages: &str) -> App {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.toml");
    std::fs::write(&path, format!("format = 5\ntitle = 'T'\n{pages}")).unwrap();
    App::teaching(open(path.to_str().unwrap(), None))
}

/// Picks the option of the page's question that starts with `text`, wherever the shuffle put it.
pub fn choose<'a>(app: &'a mut App, text: &str) -> &'a mut App {
    let quiz = app.screens.course.as_ref().unwrap().page().quiz.as_ref();
    let place = quiz
        .unwrap()
        .offers()
        .iter()
        .position(|it| it.text.starts_with(text));
    app.keys(&(place.unwrap() + 1).to_string())
}

/// The keys that give a right answer to the quiz, and those that give a wrong one. A right field
/// symbol is typed in another form than the screen's.
fn guesses(quiz: &Quiz) -> [String; 2] {
    [true, false].map(|right| match quiz.offers() {
        // α = v/p(ω) = 1/3, 1/4 and 4/1, with the mask 3 or 0.
        [] if quiz.prompt.starts_with("Build Q") => format!(
            "2 4 {0} 4, 0 4 {1} 2\n",
            3 * u8::from(right),
            u8::from(right)
        ),
        [] if quiz.is_list() && right => format!("{}\n", quiz.answer),
        [] if quiz.is_list() => "0 0 0\n".into(),
        [] => {
            let offset = if right {
                quiz.field().map_or(0, |field| field.modulus())
            } else {
                1
            };
            format!("{} - {offset}\n", quiz.answer)
        }
        offers => (offers.iter().position(|it| it.is_right == right).unwrap() + 1).to_string(),
    })
}

/// Answers a quiz after `misses` wrong tries, checking that the whole page stays visible at 80×24.
fn answer(app: &mut App, page: &Page, quiz: &Quiz, misses: usize) {
    let [right, wrong] = guesses(quiz);
    app.shows(&quiz.prompt);
    quiz.offers()
        .iter()
        .for_each(|offer| _ = app.shows(&offer.text));
    if misses > 0 {
        app.keys(&wrong)
            .shows("try again")
            .shows(&page.text)
            .shows(&quiz.prompt);
        app.shows(quiz.hint.as_ref().unwrap());
    }
    match misses {
        2 => app.keys(&wrong).shows("Not quite"),
        _ => app.keys(&right).shows("Right:"),
    };
    app.shows(&page.text);
    if misses == 2 || !quiz.prompt.starts_with("Build Q") {
        app.shows(&quiz.answer);
    }
    if page.withheld != Withheld::Step {
        quiz.worked.iter().for_each(|line| _ = app.shows(line));
    }
    assert_eq!(app.screens.steps.viewpoint.at, page.at);
}

fn solve(app: &mut App, name: &str, misses: usize) {
    let [_, wrong, _, right] = PLAYS.into_iter().find(|play| play[0] == name).unwrap();
    assert!(!app.keys(wrong).words().contains("Right:"));
    if misses < 2 {
        app.keys(right).shows("Right: you solved it");
    }
}

#[test]
fn every_lesson_plays_to_its_end_with_right_and_wrong_answers() {
    for (entry, seed) in iproduct!(catalogue(), [None, Some(2), Some(3), Some(4)]) {
        for misses in 0..=2 {
            let lesson = open(entry.name, seed);
            let (pages, mut app) = (lesson.pages.clone(), App::teaching(lesson));
            let questions = pages.iter().filter(|page| page.quiz.is_some()).count();
            for page in pages {
                assert!(
                    page.session.walk.trouble().is_none()
                        || !page.session.scenario.faults.is_empty()
                );
                app.shows(&page.text);
                page.quiz
                    .iter()
                    .for_each(|quiz| answer(&mut app, &page, quiz, misses));
                page.puzzle()
                    .iter()
                    .for_each(|puzzle| solve(&mut app, &puzzle.name, misses));
                app.keys("n");
            }
            let score = format!(
                "Lesson finished, with {} of {questions} right",
                if misses == 0 { questions } else { 0 }
            );
            assert!(app.shows(&score).screens.course.is_none());
        }
    }
}

#[test]
fn a_leak_in_a_lesson_is_the_real_set_and_stays_hidden_until_it_is_named() {
    let mut named = 0;
    for (name, seed) in iproduct!(["privacy", "break-it"], [None, Some(2), Some(3)]) {
        let lesson = open(name, seed);
        let (pages, mut app) = (lesson.pages.clone(), App::teaching(lesson));
        for page in pages {
            if let (Some(quiz), Withheld::Posterior) = (&page.quiz, page.withheld) {
                let walk = &page.session.walk;
                let real = walk
                    .labels
                    .names
                    .set(walk.run.user().demand().support())
                    .to_string();
                assert_eq!(quiz.answer, real);
                named += usize::from(quiz.answer == real);
                let screen = app.keys("→ ").screen();
                assert!(
                    !["leaked", "ruled out", "real W"]
                        .iter()
                        .any(|it| screen.contains(it)),
                    "{screen}"
                );
            }
            app.keys("n");
        }
    }
    assert_eq!(named, 3 * 2);
}

#[test]
fn lesson_1_has_only_a_and_b_and_every_page_has_an_ascii_spelling() {
    for entry in catalogue() {
        let lesson = open(entry.name, None);
        let (pages, mut app) = (lesson.pages.clone(), App::teaching(lesson));
        for page in pages {
            let plain = Theme {
                charset: Charset::Ascii,
                colour: false,
            };
            let [ascii, unicode] = [plain, COLOUR].map(|theme| text(&app.buffer(200, 60, theme)));
            assert!(
                ascii.is_ascii() && ascii.matches('?').count() == unicode.matches('?').count(),
                "{ascii}"
            );
            assert!(
                entry.name != "one-of-two" || !unicode.contains(['α', 'β', 'δ', '\u{302}']),
                "{unicode}"
            );
            for (width, height) in [(0, 0), (40, 12), (41, 13), (60, 17)] {
                app.buffer(width, height, COLOUR);
            }
            app.keys(if page.puzzle().is_some() { "nn" } else { "n" });
        }
    }
}

#[test]
fn the_pages_about_server_2_show_server_2() {
    let lesson = open("privacy", None);
    let (pages, mut app) = (lesson.pages.clone(), App::teaching(lesson));
    let mut seen = 0;
    for page in pages {
        if page.text.to_lowercase().contains("server 2's eyes") {
            assert!(
                !app.shows("SERVER 2'S EYES")
                    .shows("Server 2")
                    .screen()
                    .contains("Server 1")
            );
            seen += 1;
        }
        app.keys("n");
    }
    assert_eq!(seen, 1);
}

#[test]
fn an_offer_is_chosen_by_arrows_or_a_click_and_enter_alone_gives_the_hint_first() {
    let at_cancelling = || {
        let path = "tests/released/format-2/lessons/example-1.toml";
        let mut app = App::teaching(open(path, None));
        app.keys("nnnnnnnnnn").shows("cancels the cover in a4 - c2");
        app
    };
    at_cancelling().keys("↓↓↓\n").shows("Right: c2");
    at_cancelling()
        .keys("9\n")
        .shows("Hint:")
        .keys("\n")
        .shows("The answer: c2");
    for place in ["3 c2", "c2   "] {
        let mut app = at_cancelling();

        app.click(place).shows("Right: c2");
    }
    insta::assert_snapshot!("lesson_hint", at_cancelling().keys("2").screen());
}

#[test]
fn a_letter_is_struck_out_until_the_step_changes() {
    let mut app = example();
    app.keys("m6n").shows("░░ + b3");
    app.keys("←→").shows("a2 + b3");
}

#[test]
fn a_decimal_is_right_unless_a_fraction_was_asked_for() {
    example()
        .keys("m5n0.57\n")
        .shows("Right: 4/7 is about 0.57");
    let mut app = example();
    app.keys("m5nn0.75\n").shows("as a fraction");
    app.keys("⌫⌫⌫⌫1/2\n")
        .shows("try again")
        .keys("9/12\n")
        .shows("Right: 9/12 = 3/4");
}

#[test]
fn a_lesson_can_be_turned_back_reseeded_and_left() {
    let mut app = example();
    app.keys("m↓\nnnn")
        .shows("Page 4 of")
        .keys("N⎋")
        .shows("Page 3 of");
    let seed = app.session.scenario.seed;
    assert_ne!(app.keys("r").shows("Page 3 of").session.scenario.seed, seed);
    assert!(app.keys("⎋l").shows("Parameters").screens.course.is_some());
    assert!(
        app.keys("L")
            .shows("You left the lesson")
            .screens
            .course
            .is_none()
    );
}

#[test]
fn each_line_of_the_map_opens_its_screen_and_comes_back() {
    let mut app = example();
    insta::assert_snapshot!("paper_map", app.keys("P").screen());
    for paper_result in paper_results() {
        let page = open(&paper_result.name(), None).pages.remove(0);
        app.shows(&format!("> {} {}", paper_result.title, paper_result.gist));
        app.keys("\n").shows(&page.text).keys("n↓");
    }
    app.keys("⎋m⇲↑\n").shows("A map of Kazemi");
}

#[test]
fn the_menu_shows_what_was_finished_in_an_earlier_sitting() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("finished.toml");
    let sitting = || example().remembering(CourseProgress::at(path.clone()));
    assert!(!sitting().keys("m").words().contains("finished"));
    let mut app = sitting();
    app.keys("m1n").keys(PLAYS[0][1]).keys(PLAYS[0][3]);
    choose(app.keys("n"), "a3 + b3").keys("n");
    choose(&mut app, "It must be 0");
    choose(&mut app, "You must know")
        .keys("nnnnnn")
        .shows("with 1 of 2 right first time, and 3 questions to go. Enter goes back to page 5");
    let mut later = sitting();
    later
        .keys("m")
        .shows("in secret 25 min page 5, 3 to answer")
        .keys("\n")
        .shows("Page 5 of 9")
        .shows("You left off here");
    for page in &later.screens.course.as_ref().unwrap().lesson.pages.clone()[4..] {
        page.quiz
            .iter()
            .for_each(|quiz| answer(&mut later, page, quiz, 0));
        later.keys("n");
    }
    later.shows("Lesson finished, with 4 of 5 right first time");
    let mut later = sitting();
    later.keys("m").shows("in secret 25 min finished, 4/5 > 2");
    insta::assert_snapshot!("lesson_menu", later.screen());
    later
        .keys("⇲\n")
        .shows("One server finished > 2")
        .keys("\n")
        .shows("PUZZLE Two servers and a coin");
}

#[test]
fn a_record_that_cannot_be_kept_does_not_stop_a_lesson() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = example().remembering(CourseProgress::at(folder.path().into()));
    app.keys("m4\n\n").shows("not kept");
    app.keys("n\n\nn\n\nnnn\n\nn")
        .shows("Lesson finished")
        .shows("not private 10 min finished, 0/4");
    app.keys("\n").shows("Page 1 of");
}

#[test]
fn no_key_steps_past_an_open_question_and_n_always_turns_the_page() {
    for entry in catalogue() {
        let lesson = open(entry.name, None);
        let (pages, mut app) = (lesson.pages.clone(), App::teaching(lesson));
        for (number, page) in (1..).zip(&pages) {
            app.shows(&format!("Page {number} of"));
            let at = app.screens.steps.viewpoint.at;
            assert!(!app.screen().lines().next().unwrap().contains("step"));
            if page.quiz.is_some()
                && matches!(app.screens.front, crate::explorer::screens::Screen::Steps)
            {
                app.keys("→]⇲>←→→");
                assert!(app.screens.steps.viewpoint.at <= at && app.screens.steps.asking.is_some());
            }
            app.keys("n");
        }
        app.shows("That is the end");
    }
}

#[test]
fn the_course_has_no_more_than_90_pages() {
    let pages = catalogue()
        .into_iter()
        .map(|it| open(it.name, None).pages.len());
    assert!(pages.sum::<usize>() <= 90);
}

#[test]
fn lesson_3_keeps_the_rules_names_for_its_optional_part() {
    let lesson = open("privacy", None);
    let (pages, mut app) = (lesson.pages.clone(), App::teaching(lesson));
    for _ in pages.iter().take_while(|page| !page.is_optional) {
        assert!(!app.screen().contains("[b]"), "{}", app.screen());
        app.keys("n");
    }
    app.shows("(optional)").shows("a[b] - b[a]");
}

#[test]
fn a_rate_above_the_bound_is_told_what_the_bound_is_for() {
    example()
        .keys("m1")
        .shows("rate 1")
        .shows("if private, at most 1/2");
}

#[test]
fn the_menu_counts_just_the_pages_that_turn_out_to_have_a_question() {
    for listing in catalogue() {
        let asking = open(listing.name, None).questions();
        assert_eq!(listing.questions, asking, "{}", listing.name);
    }
}

#[test]
fn the_exercises_have_the_answers_that_are_found_by_hand() {
    let answer = |name: &str, page: usize| {
        open(name, None).pages[page - 1]
            .quiz
            .clone()
            .unwrap()
            .answer
    };
    // With c = 3a + 3b and d = 2a + 4b, they are -4 and -(4·3 - 3·2), mod 5.
    assert_eq!([answer("privacy", 12), answer("privacy", 13)], ["1", "4"]);
    let five = "format = 4\ntitle = 'T'\n[[page]]\ntext = '{rate}'\nscenario = { servers = 5, colluding = 2, scheme = 'compact' }";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("five.toml");
    std::fs::write(&path, five).unwrap();
    assert_eq!(
        open(path.to_str().unwrap(), None).pages[0].text,
        answer("faulty-servers", 4)
    );
}

#[test]
fn a_page_at_a_round_shows_that_round_whole_and_no_later_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.toml");
    let page = |keys: &str| format!("[[page]]\ntext = 'x'\n{keys}\n");
    let pages = [
        "scenario = {}\nat = 'round 2'",
        "server = 1",
        "at = 'round last'",
        "at = 'signs'",
    ];
    std::fs::write(
        &path,
        format!("format = 1\ntitle = 'T'\n{}", pages.map(page).concat()),
    )
    .unwrap();
    let lesson = open(path.to_str().unwrap(), None);
    let rows = |page: &Page| {
        let story = page.session.walk.story(page.eyes);
        let last = story.row_count(page.at, 0) - 1;
        (last + 1, story.row(page.at, 0, last).label.to_string())
    };
    assert_eq!(rows(&lesson.pages[0]), (10, "c5 - d4".into()));
    assert_eq!(
        (rows(&lesson.pages[1]).0, rows(&lesson.pages[2]).0),
        (7, 15)
    );
    let signs = &lesson.pages[3];
    assert_eq!(
        signs.session.walk.story(signs.eyes).note(signs.at).title,
        "The signs"
    );
}

#[test]
fn an_answer_in_the_wrong_form_is_typed_anew() {
    let mut app = example();
    app.keys("m5nn0.75\n").shows("Your answer: That");
    app.keys("12⌧3/4")
        .shows("Your answer: 3/4")
        .keys("\n")
        .shows("Right:");
}

#[test]
fn a_lesson_that_is_opened_again_keeps_its_answers_and_counts_what_is_left() {
    let folder = tempfile::tempdir().unwrap();
    let sitting = || example().remembering(CourseProgress::at(folder.path().join("finished.toml")));
    sitting().inviting().shows("New here?");
    let mut app = sitting();
    app.keys("m5");
    for (number, page) in (1..).zip(&app.screens.course.as_ref().unwrap().lesson.pages.clone()) {
        page.quiz
            .iter()
            .filter(|_| number != 3)
            .for_each(|quiz| answer(&mut app, page, quiz, 0));
        app.keys("n");
    }
    let mut later = sitting().inviting();
    assert!(!later.words().contains("New here?"));
    later
        .keys("m")
        .shows("page 3, 1 to answer")
        .keys("5N")
        .shows("Answered before: What is the rate? 4/7");
    later.keys("n3/4\nm").shows("finished, 6/6");
}

#[test]
fn a_wrong_answer_still_counts_after_the_page_is_left() {
    let mut app = example();
    choose(app.keys("m5"), "more lone").shows("try again");
    choose(app.keys("nN"), "b + c").shows("Right:");
    let attempt = app.screens.course_progress.attempt("capacity");
    assert_eq!(attempt.score(), (0, 1));
}

#[test]
fn the_rows_that_a_page_is_about_show_at_80_by_24() {
    example().keys("m1nnnnn").shows("a3 + b2").shows("a2 + b3");
    example().keys(":24\nv").shows("never see");
}

#[test]
fn the_repair_is_plotted_at_its_real_values() {
    let screen = example()
        .keys("m8nnnnnnnn")
        .shows("1 3 8, a lie 7")
        .screen();
    let place = |(row, line): (usize, &str)| {
        line.chars()
            .position(|it| "●✗".contains(it))
            .map(|column| (column, row))
    };
    let mut points: Vec<_> = screen.lines().enumerate().filter_map(place).collect();
    points.sort();
    // Rows count down the screen, and the values are 1, 3, 8 and 7.
    let [one, three, lie, seven] = points.iter().map(|it| it.1).collect::<Vec<_>>()[..] else {
        panic!("{screen}")
    };
    assert!(one > three && three > seven && seven > lie, "{screen}");
}

#[test]
fn the_rule_gives_table_i_and_its_free_row() {
    let mut app = example();
    app.keys(":table 5\nt").shows("a[b] - b[a] = a3 - b2");
    for row in [
        "[a] [b] [c] [d]",
        "a ∙ a3 a4 a5",
        "b b2 ∙ b4 b5",
        "c c2 c3 ∙ c5",
        "d d2 d3 d4 ∙",
    ] {
        app.shows(row);
    }
    let wide = text(&app.keys("→").buffer(200, 45, COLOUR))
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    assert!(
        wide.contains("c[d] - d[c] → c5 - d4")
            && wide.contains("a[bc] - b[ac] + c[ab] → a9 - b7 + c6"),
        "{wide}"
    );
    let step = app.session.walk.timeline.find("restore").unwrap().start + 2;
    let pictures = app
        .session
        .walk
        .story(crate::story::Eyes::User)
        .pictures(step);
    let crate::story::pictures::Picture::Grid(grid) = &pictures[0] else {
        panic!()
    };
    assert_eq!(
        (&*grid.caption, grid.rows.len()),
        ("c = 3·a + 3·b, d = 2·a + 4·b", 6)
    );
    for column in 0..grid.columns.len() {
        let value = |row: &crate::story::pictures::grid::GridRow| {
            row.spots[column].parts[0]
                .0
                .to_string()
                .parse::<i64>()
                .unwrap_or(0)
        };
        assert_eq!(
            (grid.rows[..5].iter().map(value).sum::<i64>() - value(&grid.rows[5])) % 5,
            0
        );
    }
}
