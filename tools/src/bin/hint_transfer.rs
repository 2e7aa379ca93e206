fn main() -> std::process::ExitCode {
    glyphfield_tools::commands::hint_transfer::main()
}
