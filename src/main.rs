//! The `plt` binary.

fn main() -> std::process::ExitCode {
    plt_explorer::main()
}
