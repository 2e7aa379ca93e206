fn main() -> std::process::ExitCode {
    glyphfield_tools::cli::glyphfield::main()
}
