//! Brings the page numbers of an older progress file up to date.

use std::collections::BTreeSet;

use super::attempt::Attempt;

/// How one lesson's pages changed when the progress file got a new format.
struct Move {
    format: u32,
    lesson: &'static str,
    /// The new number of each old page, or of the page that took its place.
    numbers: &'static [usize],
    /// The old pages whose question is gone.
    retired: &'static [usize],
}

#[rustfmt::skip]
const MOVES: [Move; 9] = [
    Move { format: 3, lesson: "privacy", numbers: &[1, 2, 3, 4, 6, 7, 8, 10, 11, 12, 13], retired: &[] },
    Move { format: 3, lesson: "capacity", numbers: &[1, 2, 3, 4, 5, 6, 7, 7, 7], retired: &[] },
    Move { format: 3, lesson: "combinations", numbers: &[1, 2, 3, 4, 5, 6, 8, 9, 10, 11], retired: &[] },
    Move { format: 3, lesson: "faulty-servers", numbers: &[1, 2, 4, 5, 6, 7, 8, 9, 10], retired: &[] },
    Move { format: 4, lesson: "example-1", numbers: &[1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 6, 6, 7, 8, 9, 10, 10], retired: &[] },
    Move { format: 4, lesson: "privacy", numbers: &[9, 9, 10, 12, 13, 14, 1, 2, 11, 3, 4, 7, 8], retired: &[1, 2, 3, 10] },
    Move { format: 4, lesson: "break-it", numbers: &[1, 2, 3, 4, 4, 5, 6], retired: &[4, 5] },
    Move { format: 4, lesson: "side-information", numbers: &[1, 2, 3, 4, 5, 6, 9, 10, 11], retired: &[] },
    Move { format: 4, lesson: "combinations", numbers: &[1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10], retired: &[3] },
];

impl Move {
    fn page(&self, old: usize) -> usize {
        *self.numbers.get(old.wrapping_sub(1)).unwrap_or(&old)
    }

    /// Renumbers pages with a question, and returns how many were dropped as their question is gone.
    fn questions(&self, pages: &mut BTreeSet<usize>) -> usize {
        let (gone, kept): (Vec<usize>, Vec<usize>) =
            pages.iter().partition(|page| self.retired.contains(page));
        *pages = kept.into_iter().map(|page| self.page(page)).collect();
        gone.len()
    }
}

/// Gives today's page numbers to an attempt that was stored in this `format`. Its score stays.
pub fn renumber(lesson: &str, attempt: &mut Attempt, format: u32) {
    for change in MOVES
        .iter()
        .filter(|it| it.lesson == lesson && it.format > format)
    {
        attempt.page = change.page(attempt.page);
        let [right, missed] =
            [&mut attempt.right, &mut attempt.missed].map(|it| change.questions(it));
        attempt.retired_right = attempt.retired_right.saturating_add(right);
        attempt.retired_missed = attempt.retired_missed.saturating_add(missed);
        change.questions(&mut attempt.tried);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::progress::Progress;
    use crate::lesson::Lesson;

    #[test]
    fn each_answer_of_the_last_release_stays_with_its_question() {
        let open = |name: &str| Lesson::open(name, Some(1.into()), &Progress::default()).unwrap();
        for change in MOVES.iter().filter(|it| it.format == 4) {
            let old = open(&format!(
                "tests/released/format-4/lessons/{}.toml",
                change.lesson
            ));
            let new = open(change.lesson);
            assert_eq!(old.pages.len(), change.numbers.len());
            for number in old
                .questions()
                .into_iter()
                .filter(|it| !change.retired.contains(it))
            {
                let [was, is] = [&old.pages[number - 1], &new.pages[change.page(number) - 1]]
                    .map(|page| &page.quiz.as_ref().unwrap().answer);
                assert_eq!(was, is, "{} page {number}", change.lesson);
            }
        }
    }
}
