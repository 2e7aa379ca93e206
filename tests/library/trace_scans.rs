//! Tracing images that are small, thin, blurred or noisy, against the figures that they were drawn from.

use crate::truth::{distance_to, edges, hausdorff, length, scatter};
use glyphfield::field::BitmapOptions;
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::render::RenderOptions;
use glyphfield::shape::{Command, FillRule, Path, Point, Shape, Transform};
use glyphfield::trace::{TraceOptions, trace_image};

const Z: &str = "M0 0H18V2.6L4.5 19.4H18.5V22H-0.5V19.4L13 2.6H0Z";
const E: &str = "M0 0H13V3H3V9H11V12H3V18H13V21H0Z";
const ARROW: &str = "M0 6H10V0L20 8L10 16V10H0Z";
const TRIANGLE: &str = "M0 0L20 3L7 18Z";
const H: &str = "M0 0H12V46H62V0H74V100H62V56H12V100H0Z";
const TURNS: [f32; 7] = [0.0, 0.08, 0.35, 0.6, std::f32::consts::FRAC_PI_4, 1.25, 2.1];

/// The share of each pixel that is inked, with the top row first.
#[derive(Clone)]
struct Drawing {
    figure: Path,
    side: usize,
    ink: Vec<f32>,
}

impl Drawing {
    /// Looks at `samples` squared points in each pixel.
    fn new(svg: &str, scale: f32, turn: f32, samples: usize) -> Self {
        let placing = Transform::scale(scale, scale).then(&Transform::rotate(turn));
        let figure = Path::from_svg(svg).unwrap().transformed(&placing);
        let bounds = figure.bounds();
        let figure = figure.transformed(&Transform::translate(8.3 - bounds.x_min, 8.45 - bounds.y_min));
        let side = bounds.width().max(bounds.height()) as usize + 17;
        let edges = edges(&figure);
        let mut ink = vec![0.0; side * side];
        for row in 0..side * samples {
            let y = (row as f32 + 0.5) / samples as f32;
            let crossed = edges.iter().filter(|[a, b]| (a.y <= y) != (b.y <= y));
            let mut xs: Vec<f32> =
                crossed.map(|[a, b]| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)).collect();
            xs.sort_by(f32::total_cmp);
            let column = |x: f32| (x * samples as f32).round() as usize;
            for at in xs.chunks(2).flat_map(|span| column(span[0])..column(span[1])) {
                ink[(side - 1 - row / samples) * side + at / samples] += 1.0 / (samples * samples) as f32;
            }
        }
        Self { figure, side, ink }
    }

    /// Each pass adds half a pixel squared to the blur's variance.
    fn blurred(mut self, passes: usize) -> Self {
        for step in [1, self.side].repeat(passes) {
            let at = |at: usize| self.ink.get(at).copied().unwrap_or(0.0);
            let mean = |own: usize| 0.25 * (at(own.wrapping_sub(step)) + 2.0 * at(own) + at(own + step));
            self.ink = (0..self.ink.len()).map(mean).collect();
        }
        self
    }

    /// On grey paper, with noise of this deviation.
    fn noisy(mut self, deviation: f32) -> Self {
        let mut state = 7_u64;
        let mut uniform = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 40) as f32 / (1 << 24) as f32 - 0.5
        };
        for ink in &mut self.ink {
            *ink = 0.1 + 0.8 * *ink + 2.0 * deviation * (uniform() + uniform() + uniform());
        }
        self
    }

    fn mapped(mut self, change: impl Fn(f32) -> f32) -> Self {
        self.ink.iter_mut().for_each(|ink| *ink = change(*ink));
        self
    }

    fn traced(&self) -> Path {
        let levels: Vec<u8> = self.ink.iter().map(|ink| (255.5 - 255.0 * ink) as u8).collect();
        let area = PixelBox::new(0, 0, self.side as u32, self.side as u32);
        let image = Image::from_pixels(&levels, self.side, area, PixelFormat::Grey8).unwrap();
        trace_image(&image, &BitmapOptions::default(), &TraceOptions::default()).unwrap()
    }
}

fn area(path: &Path) -> f32 {
    edges(path).iter().map(|[a, b]| 0.5 * (a.x - b.x) * (a.y + b.y)).sum()
}

fn count(path: &Path, is_counted: fn(&Command) -> bool) -> usize {
    path.commands().iter().filter(|command| is_counted(command)).count()
}

fn curves(path: &Path) -> usize {
    count(path, |command| matches!(command, Command::Cubic(..)))
}

fn contours(path: &Path) -> usize {
    count(path, |command| *command == Command::Close)
}

#[test]
fn thin_bars_and_gaps_keep_their_area_in_any_direction() {
    for bar in ["M0 0H40V1H0Z", "M0 0H40V2H0Z", "M0 0H130V1H0Z", "M0 0H130V2H0Z"] {
        for (turn, samples) in TURNS.into_iter().flat_map(|turn| [(turn, 1), (turn, 16)]) {
            let drawing = Drawing::new(bar, 1.0, turn, samples);
            let ink: f32 = drawing.ink.iter().sum();
            let traced = drawing.traced();
            let square = (drawing.side * drawing.side) as f32;
            let inverse = drawing.mapped(|ink| 1.0 - ink).traced();
            let shares = [area(&traced) / ink, (square - area(&inverse)) / ink];
            assert_eq!([contours(&traced), contours(&inverse)], [1, 2], "{bar} {turn} {samples}");
            assert!(
                shares.iter().all(|share| (share - 1.0).abs() < 0.08),
                "{bar} {turn} {samples}: {shares:?} {}",
                inverse.to_svg()
            );
        }
    }
}

#[test]
fn a_hairline_that_leaves_a_large_shape_keeps_its_width() {
    for turn in TURNS {
        let drawing = Drawing::new("M0 0H50V25H110V26H50V50H0Z", 1.0, turn, 1);
        let ink: f32 = drawing.ink.iter().sum();
        let traced = drawing.traced();
        assert!((area(&traced) - ink).abs() < 12.0, "{turn}: {} of {ink}", area(&traced));
    }
}

#[test]
fn small_discs_stay_round() {
    for diameter in [6.0, 7.0, 9.0, 12.0, 17.0, 25.0] {
        for (samples, limit) in [(1, 0.3), (16, 0.05)] {
            let drawing = Drawing::new("M0 0A.5 .5 0 0 1 1 0A.5 .5 0 0 1 0 0Z", diameter, 0.0, samples);
            let traced = drawing.traced();
            let error = hausdorff(&traced, &drawing.figure);
            assert!(
                curves(&traced) == 4 && error < limit,
                "{diameter} {samples}: {error} {}",
                traced.to_svg()
            );
        }
    }
}

#[test]
fn small_grey_polygons_come_back_as_their_lines() {
    for polygon in [Z, E, ARROW, TRIANGLE] {
        for (scale, turn) in [1.0, 1.4, 2.5].into_iter().flat_map(|scale| TURNS.map(|turn| (scale, turn))) {
            let drawing = Drawing::new(polygon, scale, turn, 16);
            let traced = drawing.traced();
            let error = hausdorff(&traced, &drawing.figure);
            let is_alike = curves(&traced) == 0 && traced.commands().len() == drawing.figure.commands().len();
            assert!(is_alike && error < 0.45, "{polygon} {scale} {turn}: {error} {}", traced.to_svg());
        }
    }
}

#[test]
fn a_noisy_scan_of_h_has_its_twelve_corners() {
    for (passes, deviation) in [(0, 0.06), (2, 0.0), (2, 0.03), (3, 0.1), (12, 0.04)] {
        for turn in [0.0, 0.03, 0.5] {
            let drawing = Drawing::new(H, 1.5, turn, 8).blurred(passes).noisy(deviation);
            let traced = drawing.traced();
            let error = hausdorff(&traced, &drawing.figure);
            let is_alike = curves(&traced) == 0 && traced.commands().len() == 13;
            assert!(is_alike && error < 0.7, "{passes} {deviation} {turn}: {error} {}", traced.to_svg());
        }
    }
}

#[test]
fn a_ragged_scan_in_any_two_levels_is_smoothed() {
    let drawing = Drawing::new(H, 1.5, 0.03, 8).blurred(3).noisy(0.1);
    for [paper, ink] in [[0.0, 1.0], [0.15, 0.85]] {
        let traced = drawing.clone().mapped(|level| if level > 0.5 { ink } else { paper }).traced();
        let error = hausdorff(&traced, &drawing.figure);
        assert!(traced.commands().len() <= 15 && error < 1.2, "{error} {}", traced.to_svg());
    }
}

#[test]
fn a_clean_image_keeps_an_edge_that_is_as_rough_as_noise() {
    let teeth = scatter(30, 0.0, 1.5).zip(1..).map(|(at, tooth)| format!("L{} {}", 4 * tooth, at.y));
    let drawing = Drawing::new(&format!("M0 0{}V30H0Z", teeth.collect::<String>()), 1.0, 0.0, 16);
    let traced = edges(&drawing.traced());
    let corners = drawing.figure.commands().iter().flat_map(|command| command.points());
    let worst = corners.map(|corner| distance_to(&traced, corner)).fold(0.0, f32::max);
    assert!(worst < 0.5, "{worst}");
}

#[test]
fn a_pattern_of_single_pixels_is_not_taken_for_noise() {
    let mut drawing = Drawing::new("M0 0H60V60H0Z", 1.0, 0.0, 1);
    let side = drawing.side;
    // A comb, whose teeth are one pixel wide and have bumps.
    for (at, ink) in drawing.ink.iter_mut().enumerate() {
        let is_inked = (at % side).is_multiple_of(3)
            || at / side == 20
            || at % side % 3 == 1 && (at / side).is_multiple_of(5);
        *ink *= f32::from(is_inked);
    }
    let ink: f32 = drawing.ink.iter().sum();
    let traced = drawing.traced();
    assert!(contours(&traced) == 1 && (area(&traced) / ink - 1.0).abs() < 0.15, "{} of {ink}", area(&traced));
}

#[test]
fn a_blurred_round_end_stays_round_and_a_square_one_square() {
    let drawing = Drawing::new("M0 0H50A5 5 0 0 1 50 10H0Z", 1.0, 0.4, 8).blurred(2).noisy(0.02);
    let traced = drawing.traced();
    let has_point_near = |corner: Point| {
        traced
            .commands()
            .iter()
            .filter_map(|command| command.points().last())
            .any(|at| length(at - corner) < 0.3)
    };
    let first = drawing.figure.commands()[0].points().all(has_point_near);
    assert!(
        first && curves(&traced) >= 2 && hausdorff(&traced, &drawing.figure) < 0.5,
        "{}",
        traced.to_svg()
    );
}

#[test]
fn serifs_of_two_pixels_are_not_twisted_into_loops() {
    let font = crate::truth::serif();
    let contours =
        |path: &Path| path.commands().iter().filter(|command| matches!(command, Command::Move(_))).count();
    for letter in ('A'..='Z').chain('a'..='z') {
        let image =
            font.render(font.glyph_for(letter).unwrap(), &RenderOptions::new(40.0), Point::ZERO).unwrap();
        let ink = BitmapOptions::default().with_invert(true);
        let traced = trace_image(&image, &ink, &TraceOptions::default()).unwrap();
        let untangled = Shape::new(&traced, FillRule::NonZero).unwrap().to_path();
        assert_eq!(contours(&untangled), contours(&traced), "{letter}");
    }
}
