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

    folder.write("s.toml", format!("shutter = 1\n{SLIDE}"));
    folder.run("animate s.toml -o blurred.png --time 0", 0);
    assert!((100..160).contains(&row(&folder.read("blurred.png"))[14]));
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
        ("[[layer]]\nimage = 'x.png'", "line 2, layer.image: x.png: this is not a PNG image"),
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
