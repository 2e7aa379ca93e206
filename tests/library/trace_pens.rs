//! Fitting curves to a pen's samples, against the tracks that they were taken from.

use crate::truth::{length, scatter};
use glyphfield::shape::{Command, Path, Point};
use glyphfield::trace::fit_curves;

/// Points along an open path, 400 to a segment.
fn points_of(path: &Path) -> Vec<Point> {
    let mut points: Vec<Point> = path.commands()[0].points().collect();
    for command in &path.commands()[1..] {
        let controls: Vec<Point> = points.last().copied().into_iter().chain(command.points()).collect();
        points.extend((1..=400).map(|step| {
            let mut row = controls.clone();
            while row.len() > 1 {
                row = row
                    .windows(2)
                    .map(|pair| pair[0] + (pair[1] - pair[0]) * (step as f32 / 400.0))
                    .collect();
            }
            row[0]
        }));
    }
    points
}

/// How far the farthest of `points` is from the lines through `track`.
fn farthest(points: &[Point], track: &[Point]) -> f32 {
    let edges: Vec<[Point; 2]> = track.windows(2).map(|pair| [pair[0], pair[1]]).collect();
    points.iter().map(|&point| crate::truth::distance_to(&edges, point)).fold(0.0, f32::max)
}

/// The joints where the path turns at once.
fn corners(path: &Path) -> Vec<Point> {
    let points: Vec<Point> = path.commands().iter().flat_map(|command| command.points()).collect();
    let ends: Vec<Point> =
        path.commands().iter().filter_map(|command: &Command| command.points().last()).collect();
    let is_corner = |three: &&[Point]| {
        let [arriving, leaving] = [three[1] - three[0], three[2] - three[1]];
        ends.contains(&three[1])
            && arriving.x * leaving.x + arriving.y * leaving.y < 0.999 * length(arriving) * length(leaving)
    };
    points.windows(3).filter(is_corner).map(|three| three[1]).collect()
}

#[test]
fn shaky_samples_give_few_curves_and_the_corners_of_their_track() {
    for svg in [
        "M0 0L100 10L5 90L110 100",
        "M0 0C80 0 80 50 40 50C0 50 0 100 80 100",
        "M0 0C60 0 90 100 50 100C10 100 40 0 100 0",
        "M0 0C60 -20 70 50 20 50C80 50 60 120 0 100",
        "M0 0L100 0L40 3",
    ] {
        let track = Path::from_svg(svg).unwrap();
        let dense = points_of(&track);
        for (stride, shake) in [(2, 0.4), (5, 0.4), (10, 0.2), (5, 0.0)] {
            let noise = scatter(dense.len(), -shake, shake);
            let samples: Vec<Point> =
                dense.iter().step_by(stride).zip(noise).map(|(&point, noise)| point + noise).collect();
            let fitted = fit_curves(&samples, 1.0).unwrap();
            let found = points_of(&fitted);
            let about = format!("{svg} {stride} {shake}: {}", fitted.to_svg());
            assert!(farthest(&samples, &found) <= 1.01, "{about}");
            assert!(farthest(&found.into_iter().step_by(10).collect::<Vec<_>>(), &dense) < 1.1, "{about}");
            assert!(fitted.commands().len() <= 2 * track.commands().len(), "{about}");
            let [wanted, kept] = [corners(&track), corners(&fitted)];
            assert_eq!(wanted.len(), kept.len(), "{about}");
            assert!(wanted.iter().zip(kept).all(|(&corner, kept)| length(corner - kept) < 1.5), "{about}");
        }
    }
}

#[test]
fn any_samples_are_passed_within_the_tolerance() {
    for (count, tolerance) in
        [2, 3, 7, 60].into_iter().flat_map(|count| [0.0, 0.01, 0.3, 5.0].map(|tolerance| (count, tolerance)))
    {
        for repeats in [1, 3] {
            let samples: Vec<Point> =
                scatter(count, 0.0, 2.0).flat_map(|point| vec![point; repeats]).collect();
            let found = points_of(&fit_curves(&samples, tolerance).unwrap());
            assert!(farthest(&samples, &found) <= tolerance + 0.001, "{count} {tolerance} {repeats}");
        }
    }
    assert!(fit_curves(&[], 1.0).unwrap().commands().is_empty());
    assert!(fit_curves(&[Point::new(f32::NAN, 0.0)], 1.0).is_err());
}
