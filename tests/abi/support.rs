//! Finds the library, and compiles and runs its clients.

use std::path::{Path, PathBuf};
use std::process::Command;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The shared library that was built with this test.
pub fn library() -> PathBuf {
    let name = format!("{}glyphfield{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    std::env::current_exe().unwrap().with_file_name(name)
}

/// A path in a folder that this test run may write to.
pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// A folder with `sans.ttf`, `serif.ttf`, `variable.ttf` and `bitmap.ttf`.
pub fn fonts() -> &'static Path {
    static FOLDER: std::sync::LazyLock<PathBuf> = std::sync::LazyLock::new(|| {
        let folder = scratch("fonts");
        std::fs::create_dir_all(&folder).unwrap();
        for (name, bytes) in [
            ("sans.ttf", dejavu::sans::regular()),
            ("serif.ttf", dejavu::serif::regular()),
            ("variable.ttf", font_test_data::VAZIRMATN_VAR),
            ("bitmap.ttf", font_test_data::CBDT),
        ] {
            // Renaming keeps the file whole for a test in another process.
            let partial = folder.join(format!("{name}.{}", std::process::id()));
            std::fs::write(&partial, bytes).unwrap();
            std::fs::rename(partial, folder.join(name)).unwrap();
        }
        folder
    });
    &FOLDER
}

/// Runs a command that must succeed, and gives what it printed.
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let printed = String::from_utf8_lossy(&output.stdout);
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} failed with {}\n{printed}\n{complaint}", output.status);
    printed.into_owned()
}

/// Python, set up to import the package from the checkout.
pub fn python() -> Command {
    let mut python = Command::new("python3");
    python.env("PYTHONPATH", root().join("bindings/python/src")).env("PYTHONDONTWRITEBYTECODE", "1");
    python.env("GLYPHFIELD_LIBRARY", library());
    python
}

/// Compiles a C99 or C++17 program against the headers in `include`, and gives a command that runs it.
///
/// `GLYPHFIELD_RUNNER` names a program to run it under, such as valgrind with its options.
pub fn compile(source: &Path, include: &str) -> Command {
    let is_cpp = source.extension().is_some_and(|extension| extension == "cpp");
    let name = source.strip_prefix(root()).unwrap_or(source).to_string_lossy().replace(['/', '\\', '.'], "-");
    let program = scratch(&name);
    let folder = library().parent().unwrap().to_owned();
    let mut compiler = Command::new(if is_cpp { "c++" } else { "cc" });
    compiler.args([
        if is_cpp { "-std=c++17" } else { "-std=c99" },
        "-Wall",
        "-Wextra",
        "-pedantic",
        "-Werror",
        "-g",
    ]);
    compiler.arg("-I").arg(root().join(include)).arg(source).arg("-o").arg(&program).arg("-L").arg(&folder);
    succeed(compiler.arg(format!("-Wl,-rpath,{}", folder.display())).args([
        "-lglyphfield",
        "-lm",
        "-pthread",
    ]));
    let runner = std::env::var("GLYPHFIELD_RUNNER").unwrap_or_default();
    let mut words = runner.split_whitespace().map(PathBuf::from).chain([program]);
    let mut command = Command::new(words.next().unwrap());
    // Cargo's own search path may hold an older build of the library.
    command.args(words).env("LD_LIBRARY_PATH", &folder);
    command
}
