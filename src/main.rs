//! The `plt` binary.

#[cfg(target_os = "linux")]
mod huge_pages;

fn main() -> std::process::ExitCode {
    plt_explorer::main()
}
