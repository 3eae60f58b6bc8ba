//! A lecturer's use of the lessons: turning to a page, starting afresh, and the score.

use super::example;
use super::lessons::open;
use crate::explorer::App;
use crate::lesson::catalogue;

#[test]
fn a_clicker_turns_every_page_of_every_lesson() {
    for entry in catalogue() {
        let lesson = open(entry.name, None);
        let (pages, mut app) = (lesson.pages.len(), App::teaching(lesson));
        for number in 2..=pages {
            app.keys("⇟").shows(&format!("Page {number} of"));
        }
        for number in (1..pages).rev() {
            app.keys("⇞").shows(&format!("Page {number} of"));
        }
    }
}

#[test]
fn a_colon_goes_to_a_page_by_its_number_or_its_words() {
    let mut app = example();
    insta::assert_snapshot!("page_finder", app.keys("m1:").screen());
    app.keys("7\n").shows("Page 7 of 9");
    app.keys(":whole trick\n").shows("Page 6 of 9");
    app.keys(":10").shows("The pages go from 1 to 9");
    app.keys("⌧last\n").shows("Page 9 of 9");
}
