fn main() -> std::process::ExitCode {
    glyphfield_tools::commands::glyphfield::main()
}
