fn main() -> std::process::ExitCode {
    glyphfield_tools::cli::hint_transfer::main()
}
