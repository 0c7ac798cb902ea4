//! The `shopflow` program.

fn main() -> std::process::ExitCode {
    shopflow::run()
}
