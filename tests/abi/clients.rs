//! Every program in tests/clients and every test in tests/python passes against the library.

use crate::fonts::fonts;
use crate::support::{Program, client_sources, compile, python, root, scratch, succeed};

#[test]
fn the_c_and_cpp_clients_pass() {
    for source in client_sources() {
        // The deep inputs would take minutes under valgrind, and call nothing that the others do not.
        let is_slow = source.ends_with("deep_inputs.c");
        let mut command =
            if is_slow { Program::new(&source, "include").command() } else { compile(&source, "include") };
        let output = command.current_dir(fonts()).output().unwrap();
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

#[test]
fn the_examples_run() {
    let examples = root().join("bindings/c/examples");
    let sans = fonts().join("sans.ttf");
    succeed(compile(&examples.join("render.c"), "include").arg(&sans).arg("Hello").arg(scratch("hello.pgm")));
    let picture = std::fs::read(scratch("hello.pgm")).unwrap();
    assert!(
        picture.starts_with(b"P5\n122 56\n255\n")
            && picture.iter().filter(|&&value| value == 0).count() > 700
    );
    let mut atlas = compile(&examples.join("dynamic_atlas.cpp"), "include");
    let printed = succeed(atlas.arg(&sans).arg(scratch("frame.pgm")).args(["ab", "ba b"]));
    assert_eq!(printed, "3 quads, 2 uploads\n4 quads, 0 uploads\n");
    let frame = std::fs::read(scratch("frame.pgm")).unwrap();
    assert!((1500..2500).contains(&frame.iter().filter(|&&value| value == 255).count()));
}
