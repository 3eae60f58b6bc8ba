//! Every lesson, played to its end.

use itertools::iproduct;

use super::{App, example};
use crate::lesson::quiz::number;
use crate::lesson::{Lesson, catalogue};
use crate::progress::Progress;

#[test]
fn every_lesson_plays_to_its_end_with_right_and_wrong_answers() {
    for (entry, seed, right) in iproduct!(
        catalogue(),
        [None, Some(2), Some(3), Some(4)],
        [true, false]
    ) {
        let lesson = Lesson::open(entry.name, seed.map(Into::into), &Progress::default()).unwrap();
        let pages = lesson.pages.clone();
        assert!(pages.iter().any(|page| page.quiz.is_some()));
        let mut app = App::teaching(lesson);
        for page in pages {
            assert_eq!(page.session.walk.run.mismatches(), 0);
            app.shows(&page.text);
            if let Some(quiz) = page.quiz {
                let offset = if right {
                    quiz.field.map_or(0, |field| field.modulus())
                } else {
                    1
                };
                let guess = number(&quiz.answer).unwrap() - number(&offset.to_string()).unwrap();
                app.shows(&quiz.prompt)
                    .keys(&format!("{guess}\n"))
                    .shows(if right { "Right:" } else { "Not quite:" });
                quiz.worked.iter().for_each(|line| _ = app.shows(line));
                assert_eq!(app.screens.steps.viewpoint.at, page.at);
            }
            app.keys("n");
        }
        assert!(app.shows("Lesson finished").screens.course.is_none());
    }
}

#[test]
fn a_lesson_can_be_turned_back_reseeded_and_left() {
    let mut app = example();
    app.keys("m↓\nnnn")
        .shows("Page 4 of")
        .shows("α = [1 2 4 2]")
        .keys("N⎋")
        .shows("Page 3 of");
    let seed = app.session.scenario.seed;
    assert_ne!(app.keys("r").shows("Page 3 of").session.scenario.seed, seed);
    assert!(app.keys("l").screens.course.is_some());
    assert!(
        app.keys("L")
            .shows("You left the lesson")
            .screens
            .course
            .is_none()
    );
}
