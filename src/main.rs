//! The `taktline` program.

fn main() -> std::process::ExitCode {
    taktline::main()
}
