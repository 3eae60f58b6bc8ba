use std::io::Read;
use std::time::Instant;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use ratatui::Frame;

use super::{Program, run};
use crate::explorer::input::Input;
use crate::explorer::shell::Shell;
use crate::explorer::theme::Theme;
use crate::files::temporary;

/// A program that panics after its first frame, with a temporary file open.
struct PanickingProgram {
    in_worker: bool,
    shell: Shell,
}

impl Program for PanickingProgram {
    fn receive(&mut self, _: Input) {}

    fn next_tick(&self) -> Option<Instant> {
        Some(Instant::now())
    }

    fn tick(&mut self, _: Instant) {
        let _draft = temporary::create(".".as_ref(), false).unwrap();
        let fail = || panic!("on purpose");
        match self.in_worker {
            true => drop(std::thread::spawn(fail).join()),
            false => fail(),
        }
    }

    fn shell(&mut self) -> &mut Shell {
        &mut self.shell
    }

    fn draw(&self, frame: &mut Frame, _: Theme) {
        frame.render_widget("drawn", frame.area());
    }
}

/// The test runs itself again in a pseudo-terminal, and that copy runs the program that panics.
#[test]
fn a_panic_in_any_thread_restores_the_terminal_before_its_report() {
    const THREAD: &str = "PLT_TEST_PANIC_IN";
    if let Ok(thread) = std::env::var(THREAD) {
        crate::cli::failure::install_reporter();
        return run(PanickingProgram {
            shell: Shell {
                wants_mouse: true,
                ..Shell::default()
            },
            in_worker: thread == "worker",
        })
        .unwrap();
    }
    for thread in ["main", "worker"] {
        let folder = tempfile::tempdir().unwrap();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_in_any_thread_restores", "--nocapture"]);
        command.env(THREAD, thread);
        command.env("RUST_BACKTRACE", "0");
        command.cwd(folder.path());
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut output = Vec::new();
        let _ = pair
            .master
            .try_clone_reader()
            .unwrap()
            .read_to_end(&mut output);
        assert_eq!(child.wait().unwrap().exit_code(), 101);
        assert!(String::from_utf8_lossy(&output).contains("drawn"));
        let mut parser = vt100::Parser::default();
        parser.process(&output);
        let screen = parser.screen();
        assert!(screen.contents().contains("on purpose") && !screen.contents().contains("drawn"));
        assert!(screen.contents().contains("The application panicked"));
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        let flags = pair.master.get_termios().unwrap().local_flags;
        assert!(format!("{flags:?}").contains("ICANON"));
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}
