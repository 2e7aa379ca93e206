//! Every program in tests/clients and every test in tests/python passes against the library.

use crate::support::{compile, fonts, python, root, succeed};

#[test]
fn the_c_and_cpp_clients_pass() {
    let files = std::fs::read_dir(root().join("tests/clients")).unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|kind| kind == "c" || kind == "cpp")).collect();
    assert!(sources.len() >= 2);
    for source in sources {
        let output = compile(&source, "include").current_dir(fonts()).output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{} failed with {}: {complaint}", source.display(), output.status);
        assert_eq!(complaint, "", "the library must not print");
    }
}

#[test]
fn the_python_tests_pass() {
    succeed(
        python()
            .args(["-W", "error", "-m", "unittest", "discover", "-s"])
            .arg(root().join("tests/python"))
            .current_dir(fonts()),
    );
}
