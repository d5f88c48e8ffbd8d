//! The `mpn` command.

fn main() -> std::process::ExitCode {
    mpn::run_command_line()
}
