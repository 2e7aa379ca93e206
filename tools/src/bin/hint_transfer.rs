// A transfer makes many small allocations on several threads, and takes about a tenth less time with this allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    glyphfield_tools::cli::hint_transfer::main()
}
