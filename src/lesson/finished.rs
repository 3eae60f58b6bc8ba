//! What a student has finished and how far each lesson has got, kept in a file between sittings.
//! Everything works without that file.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::attempt::Attempt;
use super::moved_pages;
use crate::engine::progress::Progress;
use crate::files::read::MEBIBYTE;
use crate::files::write::Destination;
use crate::files::{document, errors};

/// The latest format of the progress file. `docs/lessons.md` says what each format adds.
const FORMAT: u32 = 4;
/// How long a save waits for another explorer's.
const LOCK_PATIENCE: Duration = Duration::from_secs(5);
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exercise {
    Lesson,
    Puzzle,
}

#[derive(Clone, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
struct ProgressKeys {
    format: u32,
    lessons: BTreeSet<String>,
    puzzles: BTreeSet<String>,
    attempts: BTreeMap<String, Attempt>,
}

/// A student's progress through the lessons and puzzles. The default has no file, and is not saved.
#[derive(Clone, Default)]
pub struct CourseProgress {
    path: Option<PathBuf>,
    finished: ProgressKeys,
}

/// The platform's folder for saved state. Only the environment is asked, so a process that was
/// given no home writes nowhere.
fn state_folder(system: &str, variable: impl Fn(&str) -> Option<OsString>) -> Option<PathBuf> {
    let folder = |name: &str| {
        variable(name)
            .map(PathBuf::from)
            .filter(|path| path.has_root())
    };
    folder("XDG_STATE_HOME").or_else(|| match system {
        "windows" => folder("LOCALAPPDATA"),
        "macos" => Some(folder("HOME")?.join("Library/Application Support")),
        _ => Some(folder("HOME")?.join(".local/state")),
    })
}

/// The saved progress, or `None` if the file is missing or damaged. Of a newer file, only the
/// format is read. Only a plain file is opened, since a pipe might never end.
fn read(path: &Path) -> Option<ProgressKeys> {
    let text = path
        .is_file()
        .then(|| document::read(path, MEBIBYTE))?
        .ok()?;
    let table: toml::Table = toml::from_str(&text).ok()?;
    let format = u32::try_from(table.get("format")?.as_integer()?).ok()?;
    if format > FORMAT {
        return Some(ProgressKeys {
            format,
            ..ProgressKeys::default()
        });
    }
    let mut keys: ProgressKeys = toml::from_str(&text).ok().filter(|_| format > 0)?;
    for (lesson, attempt) in &mut keys.attempts {
        moved_pages::renumber(lesson, attempt, format);
    }
    Some(keys)
}

impl CourseProgress {
    /// Loads the user's progress from the platform's state folder.
    pub fn of_user() -> Self {
        let folder = state_folder(std::env::consts::OS, |name| std::env::var_os(name));
        folder.map_or_else(Self::default, |folder| {
            Self::at(folder.join("plt").join("finished.toml"))
        })
    }

    pub fn at(path: PathBuf) -> Self {
        Self {
            finished: read(&path).unwrap_or_default(),
            path: Some(path),
        }
    }

    /// Why a file that exists gives no progress, with the cure.
    pub fn fault(&self) -> Option<String> {
        let path = self.path.as_ref().filter(|path| path.exists())?;
        let fault = match read(path) {
            None => "is damaged; mend it, or take a lesson to start it anew",
            Some(keys) if keys.format > FORMAT => "is from a newer plt; upgrade to read it",
            Some(_) => return None,
        };
        Some(format!("{} {fault}", path.display()))
    }

    pub fn is_empty(&self) -> bool {
        let keys = &self.finished;
        keys.lessons.is_empty() && keys.puzzles.is_empty() && keys.attempts.is_empty()
    }

    pub fn has(&self, exercise: Exercise, name: &str) -> bool {
        match exercise {
            Exercise::Lesson => self.finished.lessons.contains(name),
            Exercise::Puzzle => self.finished.puzzles.contains(name),
        }
    }

    /// Marks an exercise as finished and saves. The mark holds for this sitting even on an error.
    pub fn enter(&mut self, exercise: Exercise, name: &str) -> Result<(), String> {
        self.change(|keys| {
            match exercise {
                Exercise::Lesson => keys.lessons.insert(name.into()),
                Exercise::Puzzle => keys.puzzles.insert(name.into()),
            };
        })
    }

    pub fn attempt(&self, lesson: &str) -> Attempt {
        self.finished
            .attempts
            .get(lesson)
            .cloned()
            .unwrap_or_default()
    }

    pub fn update(
        &mut self,
        lesson: &str,
        change: impl FnOnce(&mut Attempt),
    ) -> Result<(), String> {
        self.change(|keys| change(keys.attempts.entry(lesson.into()).or_default()))
    }

    /// Takes in what other explorers have saved, makes the change and saves, all under one lock.
    fn change(&mut self, change: impl FnOnce(&mut ProgressKeys)) -> Result<(), String> {
        let Some(path) = &self.path else {
            change(&mut self.finished);
            return Ok(());
        };
        let (lock, stored) = (lock(path), read(path).unwrap_or_default());
        self.finished.merge(stored.clone());
        change(&mut self.finished);
        let saved = match lock {
            _ if stored.format > FORMAT => Err(io::Error::other("a newer plt wrote it")),
            _ if stored == self.finished => Ok(()),
            Ok(_held) => write(path, &self.finished),
            Err(error) => Err(error),
        };
        saved.map_err(|error| {
            let (place, cause) = (path.display(), errors::cause(&error));
            format!("This is not kept for next time in {place}: {cause}.")
        })
    }
}

impl ProgressKeys {
    fn merge(&mut self, stored: Self) {
        self.format = FORMAT;
        self.lessons.extend(stored.lessons);
        self.puzzles.extend(stored.puzzles);
        for (name, attempt) in stored.attempts {
            self.attempts.entry(name).or_default().merge(attempt);
        }
    }
}

/// Locks a file beside the progress file, which cannot hold a lock itself as each save replaces it.
/// The lock ends when the returned file is dropped.
fn lock(path: &Path) -> io::Result<File> {
    let lock_path = path.with_extension("lock");
    if [path, &lock_path]
        .iter()
        .any(|it| it.exists() && !it.is_file())
    {
        return Err(io::Error::other("it is no plain file"));
    }
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let file = File::options()
        .append(true)
        .create(true)
        .read(true)
        .open(lock_path)?;
    let start = Instant::now();
    // A file system that has no locks gives another error, and is used without one.
    while let Err(TryLockError::WouldBlock) = file.try_lock() {
        if start.elapsed() > LOCK_PATIENCE {
            return Err(io::Error::other("another plt is still saving it"));
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    Ok(file)
}

fn write(path: &Path, finished: &ProgressKeys) -> io::Result<()> {
    let text = toml::to_string(finished).map_err(io::Error::other)?;
    let destination = Destination::new(path, true, []).map_err(io::Error::other)?;
    let written = destination.write(&Progress::default(), |out| out.write_all(text.as_bytes()));
    // Keep only the error's kind: its advice to choose another place does not apply.
    written.map_err(|error| error.kind().into())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::Exercise::{Lesson, Puzzle};
    use super::*;

    #[test]
    fn the_folder_is_the_platforms_own_and_none_without_a_home() {
        let folder = |system, set: &[(&str, &str)]| {
            state_folder(system, |name| {
                set.iter().find(|it| it.0 == name).map(|it| it.1.into())
            })
        };
        let home = ("HOME", "/h");
        for (system, set, expected) in [
            ("linux", vec![home], Some("/h/.local/state")),
            ("linux", vec![home, ("XDG_STATE_HOME", "/s")], Some("/s")),
            (
                "linux",
                vec![home, ("XDG_STATE_HOME", "relative")],
                Some("/h/.local/state"),
            ),
            ("macos", vec![home], Some("/h/Library/Application Support")),
            ("windows", vec![home, ("LOCALAPPDATA", "/l")], Some("/l")),
            ("linux", vec![("HOME", "")], None),
        ] {
            assert_eq!(folder(system, &set), expected.map(PathBuf::from));
        }
    }

    #[test]
    fn the_second_releases_file_is_read_whole() {
        let old = CourseProgress::at("tests/released/format-2/finished.toml".into());
        assert!(
            old.has(Lesson, "example-1")
                && old.has(Lesson, "one-of-two")
                && !old.has(Lesson, "privacy")
        );
        assert!(old.has(Puzzle, "coin") && old.has(Puzzle, "one-server"));
    }

    #[test]
    fn the_third_releases_file_keeps_its_attempts() {
        let old = CourseProgress::at("tests/released/format-3/finished.toml".into());
        assert!(old.has(Lesson, "example-1") && old.has(Puzzle, "coin"));
        let expected = Attempt {
            page: 3,
            right: [1].into(),
            missed: [2].into(),
            ..Attempt::default()
        };
        assert_eq!(old.attempt("capacity"), expected);
    }

    #[test]
    fn the_fourth_releases_file_keeps_its_score_though_its_questions_are_gone() {
        let old = CourseProgress::at("tests/released/format-4/finished.toml".into());
        let attempt = old.attempt("privacy");
        assert_eq!((attempt.page, attempt.score()), (10, (1, 2)));
        assert!(attempt.right.is_empty() && attempt.missed.is_empty() && attempt.tried.is_empty());
    }

    #[test]
    fn answers_from_format_2_stay_with_their_pages_and_move_only_once() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("finished.toml");
        let old = "format = 2\n[attempts.privacy]\npage = 6\nright = [1, 6]\nmissed = [11]\n\
            [attempts.example-1]\npage = 7\nright = [3]\ntried = [7]";
        fs::write(&path, old).unwrap();
        for puzzle in ["coin", "mend"] {
            CourseProgress::at(path.clone())
                .enter(Puzzle, puzzle)
                .unwrap();
        }
        let [privacy, example] =
            ["privacy", "example-1"].map(|it| CourseProgress::at(path.clone()).attempt(it));
        assert_eq!(privacy.score(), (2, 3));
        assert_eq!(
            (privacy.page, privacy.right, privacy.missed),
            (1, [1].into(), [8].into())
        );
        assert_eq!(
            (example.page, example.right, example.tried),
            (3, [1].into(), [3].into())
        );
    }

    #[test]
    fn two_windows_keep_each_others_entries() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/finished.toml");
        let [mut first, mut second] = [(); 2].map(|()| CourseProgress::at(path.clone()));
        first.enter(Lesson, "privacy").unwrap();
        second.enter(Puzzle, "coin").unwrap();
        let later = CourseProgress::at(path.clone());
        assert!(
            later.has(Lesson, "privacy") && later.has(Puzzle, "coin") && !later.has(Lesson, "coin")
        );
        assert!(
            fs::read_to_string(path)
                .unwrap()
                .starts_with("format = 4\n")
        );
    }

    #[test]
    fn two_windows_that_save_at_once_lose_nothing_even_in_one_lesson() {
        let folder = tempfile::tempdir().unwrap();
        let (path, start) = (
            folder.path().join("finished.toml"),
            std::sync::Barrier::new(2),
        );
        std::thread::scope(|scope| {
            for window in [1, 2] {
                let (mut progress, start) = (CourseProgress::at(path.clone()), &start);
                scope.spawn(move || {
                    for round in 0..20 {
                        start.wait();
                        let page = 2 * round + window;
                        let _ = progress.update("own", |it| it.answer(page, true));
                        start.wait();
                        let stored = read(progress.path.as_ref().unwrap());
                        progress.finished = stored.unwrap_or_default();
                    }
                });
            }
        });
        assert_eq!(
            CourseProgress::at(path).attempt("own").right,
            (1..=40).collect()
        );
    }

    #[test]
    fn a_damaged_file_is_replaced_and_a_newer_one_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("finished.toml");
        for damage in [
            &b""[..],
            b"\xff\x00\x81",
            b"format = 1\nlessons = [\"pri",
            b"format = 1\nlessons = 3",
            b"format = -1",
        ] {
            fs::write(&path, damage).unwrap();
            CourseProgress::at(path.clone())
                .enter(Lesson, "privacy")
                .unwrap();
            assert!(CourseProgress::at(path.clone()).has(Lesson, "privacy"));
        }
        let newer = "format = 5\nlessons = { privacy = 3 }";
        fs::write(&path, newer).unwrap();
        let refusal = CourseProgress::at(path.clone())
            .enter(Lesson, "capacity")
            .unwrap_err();
        assert!(refusal.contains("a newer plt") && fs::read_to_string(&path).unwrap() == newer);
    }

    #[test]
    fn what_cannot_be_saved_still_counts_for_this_sitting() {
        let folder = tempfile::tempdir().unwrap();
        let [file, locked] = ["file", "locked.toml"].map(|name| folder.path().join(name));
        fs::write(&file, "").unwrap();
        fs::write(&locked, "").unwrap();
        let mut permissions = locked.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&locked, permissions).unwrap();
        for path in [file.join("finished.toml"), folder.path().into(), locked] {
            let mut course_progress = CourseProgress::at(path);
            assert!(
                course_progress
                    .enter(Lesson, "privacy")
                    .unwrap_err()
                    .contains("not kept")
            );
            assert!(course_progress.has(Lesson, "privacy"));
        }
    }
}
