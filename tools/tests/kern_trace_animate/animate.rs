use crate::Folder;
use glyphfield_tools::formats::png::decode_png;
use glyphfield_tools::scene::{Player, Scene};

const SLIDE: &str = "width = 40\nheight = 20\nsize = 10\nfps = 2\nduration = 1.5\n[[layer]]\npath = 'M0 0H1V1H0Z'\n\
                     at = { keys = [[0, [0, 0]], [1, [2, 0]]], ease = 'linear' }\n";

fn parse(text: &str) -> anyhow::Result<Scene> {
    Scene::parse(text, &|_| Ok(b"junk".to_vec()))
}

/// The darkness of each pixel in a row of the sliding square's picture.
fn row(png: &[u8]) -> Vec<u8> {
    decode_png(png).unwrap().pixels()[15 * 160..][..160].iter().step_by(4).map(|level| 255 - level).collect()
}

#[test]
fn keyframes_are_drawn_as_an_animation_numbered_frames_or_outlines() {
    let folder = Folder::with("s.toml", SLIDE);
    folder.run("animate s.toml -o all.png", 0);
    let reader = png::Decoder::new(std::io::Cursor::new(folder.read("all.png"))).read_info().unwrap();
    assert_eq!(reader.info().animation_control.unwrap().num_frames, 3);
    folder.run("animate s.toml -o f%02d.png", 0);
    assert_eq!(row(&folder.read("all.png")), row(&folder.read("f00.png")));
    assert_eq!(row(&folder.read("f01.png")), [[0; 10], [255; 10], [0; 10], [0; 10]].concat());
    assert!(folder.run("animate s.toml -o s.svg", 1).contains("--time"));
    folder.run("animate s.toml -o s.svg --time 1", 0);
    assert!(folder.text("s.svg").contains("30 10"), "{}", folder.text("s.svg"));

    folder.run("animate s.toml -o wide.svg --time 1 --width 80", 0);
    assert!(folder.text("wide.svg").contains("60 20"), "{}", folder.text("wide.svg"));
    assert!(folder.run("animate s.toml -o wide.png --width 9000", 1).contains("past the limits"));
    assert!(folder.run("animate s.toml -o wide.png --width 0", 1).contains("makes the size 0"));

    folder.write("s.toml", format!("shutter = 1\n{SLIDE}"));
    folder.run("animate s.toml -o blurred.png --time 0", 0);
    assert!((100..160).contains(&row(&folder.read("blurred.png"))[14]));
}

#[test]
fn a_tolerance_takes_the_shake_out_of_a_pen() {
    let points: Vec<String> =
        (0..41).map(|step| format!("[{}, {}]", step as f32 / 10.0, [1.0, 1.1][step % 2])).collect();
    let pieces = |key: &str| {
        let folder =
            Folder::with("s.toml", format!("[[layer]]\npoints = [{}]\nwidth = 0.2\n{key}", points.join(",")));
        folder.run("animate s.toml -o s.svg --time 0", 0);
        folder.text("s.svg").matches(['L', 'Q', 'C']).count()
    };
    assert!(pieces("tolerance = 0.15") < 12 && pieces("") > 60);
}

#[test]
fn the_shipped_scenes_draw_change_and_repeat() {
    let scenes = [
        include_str!("../../scenes/design.toml"),
        include_str!("../../scenes/collide.toml"),
        include_str!("../../scenes/morph.toml"),
    ];
    for text in scenes {
        let scene = parse(text).unwrap();
        let frame = |time| Player::new(&scene).unwrap().frame(time).unwrap();
        let later = frame(2.1);
        assert!(later != frame(0.0) && later == frame(2.1));
    }
}

#[test]
fn the_flowing_scenes_draw_and_change_but_have_no_outlines() {
    for text in [include_str!("../../scenes/vortex.toml"), include_str!("../../scenes/paint.toml")] {
        let mut scene = parse(text).unwrap();
        scene.film.resize(320).unwrap();
        let mut player = Player::new(&scene).unwrap();
        let first = player.frame(0.0).unwrap();
        assert!(player.frame(1.2).unwrap() != first);
        assert!(
            player.outlines().err().unwrap().to_string().contains("layer.marks: marks are drawn as pixels")
        );
    }
}

#[test]
fn vortices_stirs_and_particles_act_on_a_level_set() {
    let darkness = |keys: &str, layer: &str, time: f32| {
        let text = format!(
            "width = 40\nheight = 40\nsize = 10\n{keys}\n[[layer]]\npath = 'M2 2H3V3H2Z'\nlevel_set.cells = 64\n{layer}"
        );
        let image = Player::new(&parse(&text).unwrap()).unwrap().frame(time).unwrap();
        image.pixels().iter().step_by(4).map(|level| 255 - level).collect::<Vec<u8>>()
    };
    let start = darkness("vortex = { at = [2, 2], radius = 1, spin = 0 }", "", 0.0);
    let is_near = |found: &[u8], wanted: &[u8]| found.iter().zip(wanted).all(|(a, b)| a.abs_diff(*b) <= 2);
    let half_turn = darkness("vortex = { at = [2, 2], radius = 1000, spin = 90 }", "", 2.0);
    assert!(is_near(&half_turn, &start.iter().rev().copied().collect::<Vec<_>>()));
    let there_and_back = "vortex = { at = [2, 2], radius = 2, spin.keys = [[0, 400], [2, -400]] }";
    assert!(!is_near(&darkness(there_and_back, "", 1.0), &start));
    assert!(is_near(&darkness(there_and_back, "", 2.0), &start));
    let stir = "stir = { time = 0.5, at = [2, 2], radius = 2, spin = 90 }";
    assert!(is_near(&darkness(stir, "", 0.5), &start) && !is_near(&darkness(stir, "", 0.7), &start));

    let dust = "particles = { count = 200, radius = 0.05, repulsion = 10, clearance = 0.6 }";
    let dusty = darkness("vortex = { at = [2, 2], radius = 1000, spin = 90 }", dust, 2.0);
    let is_beside_ink = |pixel: &usize| (8..22).contains(&(pixel % 40)) && (18..32).contains(&(pixel / 40));
    assert!(
        dusty != half_turn && (0..1600).filter(is_beside_ink).all(|pixel| dusty[pixel] == half_turn[pixel])
    );
}

#[test]
fn raw_frames_with_marks_go_to_standard_output() {
    let marks = "color = 'none'\nmarks = { kind = 'hatching', angle = 90, spacing = 0.5, width = 0.2, color = '#f008' }";
    let folder = Folder::with("s.toml", format!("background = 'none'\n{SLIDE}{marks}"));
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_glyphfield"));
    let frames = command.arg("animate").arg(folder.path("s.toml")).args(["-o", "-"]).output().unwrap().stdout;
    assert_eq!(frames.len(), 3 * 40 * 20 * 4);
    let pixel = |x: usize| &frames[4 * (40 * (20 + 15) + x)..][..4];
    assert_eq!([pixel(5), pixel(14), pixel(17)], [[0; 4], [255, 0, 0, 0x88], [0; 4]]);
}

#[test]
fn a_mistake_gets_its_line_and_key() {
    let mistakes = [
        ("width = 99999\n[[layer]]\ntext = 'a'", "line 1, width: 99999 is not from 1 to 8192"),
        (
            "fps = 240\nwidth = 8000\nduration = 600",
            "line 3, duration: 144000 frames of 8000 x 360 are past the limit",
        ),
        ("[[layer]]\ntext = 'a'\ncolour = '#fff'", "line 3, layer.colour: this key has no meaning here"),
        ("[[layer]]\ntext = 'a'\nrotate = 'far'", "line 3, layer.rotate: expected a number"),
        ("[[layer]]\ntext = 'a'\nrotate = nan", "line 3, layer.rotate: NaN is not from"),
        ("[[layer]]\ntext = 'a'\nat = [1,, 2]", "line 3, at: "),
        ("[[layer]]\ntext = '一'", "line 2, layer.text: the font has no"),
        ("[[layer]]\npath = 'M0 0 L'", "line 2, layer.path: "),
        (
            "[[layer]]\ntext = 'a'\noffset = { keys = [\n[1, 0],\n[1, 1]] }",
            "line 5, layer.offset.keys: each key must be later",
        ),
        (
            "[[layer]]\ntext = 'a'\n[layer.body]\nsoftness = 2",
            "line 4, layer.body.softness: 2 is not from 0 to 1",
        ),
        ("[[layer]]\ntext = 'a'\n[[vortex]]\nat = [1, 1]", "line 3, vortex: the key radius is missing"),
        (
            "stir = { at = [1, 1], radius = 1, spin = 9 }\n[[layer]]\ntext = 'a'",
            "line 1, stir: this moves only level sets",
        ),
        (
            "[[layer]]\ntext = 'a'\n[[layer.marks]]\nkind = 'contours'\nangle = 9",
            "line 5, layer.marks.angle: this key has no meaning here",
        ),
        (
            "[[layer]]\ntext = 'a'\nmarks = { kind = 'brush', inner.keys = [[0, 1], [9, -1]] }",
            "line 3, layer.marks: the marks' outer distance, 0, is more than",
        ),
        (
            "[[layer]]\ntext = 'a'\nparticles.clearance = 1",
            "line 3, layer.particles.clearance: a clearance needs",
        ),
        ("[[layer]]\nimage = 'x.png'", "line 2, layer.image: x.png: this is not a PNG or JPEG image"),
        ("\n[[layer]]\ncomponent = 'a'", "line 2, layer: there is no component \"a\""),
        (
            "[component.a]\ncomponent = 'a'\n[[layer]]\ntext = 'a'",
            "line 1, component.a: the component \"a\" contains itself: a > a",
        ),
    ];
    for (text, start) in mistakes {
        let message = format!("{:#}", parse(text).err().unwrap());
        assert!(message.starts_with(start), "{message}");
    }
}
