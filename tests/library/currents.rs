//! Level sets that vortices and a fluid carry, and particles that keep their distance.

use crate::truth::{area, disc, distance_to, edges, figure, length, letter, outline_of};
use glyphfield::ErrorKind;
use glyphfield::design::{Operation, combine};
use glyphfield::field::SharedField;
use glyphfield::motion::*;
use glyphfield::shape::{Point, Rect, Transform};
use std::f32::consts::PI;

const AREA: Rect = Rect::new(-0.7, -0.6, 1.5, 1.4);

fn level_set(field: &SharedField, cells: u32) -> LevelSet {
    LevelSet::new(&**field, AREA, cells, 0).unwrap()
}

fn run(set: &mut LevelSet, options: LevelSetOptions, steps: usize, seconds: f32) {
    (0..steps).for_each(|_| set.step(&options, seconds / steps as f32).unwrap());
}

fn ink(field: &SharedField) -> f32 {
    field.as_exact().unwrap().shape().area()
}

fn perimeter(field: &SharedField) -> f32 {
    edges(&outline_of(field)).iter().map(|[from, to]| length(*to - *from)).sum()
}

fn centre(field: &SharedField) -> Point {
    let bounds = field.info().bounds;
    Point::new(bounds.x_min.midpoint(bounds.x_max), bounds.y_min.midpoint(bounds.y_max))
}

/// How far the edge of `field` gets from that of `wanted`, once each of its points is moved by `place`.
fn stray(field: &SharedField, place: impl Fn(Point) -> Point, wanted: &SharedField) -> f32 {
    let points = edges(&outline_of(field)).into_iter().step_by(5).map(|[point, _]| place(point));
    points.map(|point| wanted.sample_at(point).distance.abs()).fold(0.0, f32::max)
}

#[test]
fn a_vortex_turns_each_point_by_its_formula_at_any_time_step() {
    let start = letter('R');
    let vortex = Vortex::new(Point::new(0.3, 0.4), 0.6, 3.0);
    let turned = |seconds: f32| {
        move |point: Point| {
            let offset = point - vortex.centre;
            let nearness = (1.0 - (length(offset) / vortex.radius).powi(2)).max(0.0);
            vortex.centre + Transform::rotate(seconds * vortex.spin * nearness * nearness).apply(offset)
        }
    };
    for steps in [1, 120] {
        let mut set = level_set(&start, 256);
        set.set_vortices(&[vortex]).unwrap();
        run(&mut set, LevelSetOptions::default(), steps, 2.0);
        let error = stray(&set.field(), turned(-2.0), &start).max(stray(&start, turned(2.0), &set.field()));
        assert!(error < 0.0005, "{steps}: {error}");
    }
}

#[test]
fn a_reversed_flow_gives_the_letter_back_with_its_corners() {
    let start = letter('E');
    let pair = |spin: f32| {
        [Vortex::new(Point::new(0.1, 0.5), 0.7, spin), Vortex::new(Point::new(0.6, 0.2), 0.6, -spin)]
    };
    let mut set = level_set(&start, 512);
    set.set_vortices(&pair(4.0)).unwrap();
    run(&mut set, LevelSetOptions::default(), 20, 2.5);
    assert!(perimeter(&set.field()) > 2.0 * perimeter(&start));
    assert!((ink(&set.field()) / ink(&start) - 1.0).abs() < 1e-3, "{}", ink(&set.field()) / ink(&start));
    set.set_vortices(&pair(-4.0)).unwrap();
    run(&mut set, LevelSetOptions::default(), 20, 2.5);
    let error = stray(&set.field(), |point| point, &start).max(stray(&start, |point| point, &set.field()));
    assert!(error < 0.001, "{error}");
}

#[test]
fn a_fluid_keeps_the_ink_and_its_area_within_the_walls() {
    let start = letter('B');
    let mut set = level_set(&start, 128);
    set.stir(&[Vortex::new(Point::new(0.1, 0.3), 0.6, 2.0)]).unwrap();
    for _ in 0..300 {
        set.step(&LevelSetOptions::default().with_weight(2.0), 0.01).unwrap();
        let kept = ink(&set.field()) / ink(&start);
        let bounds = set.field().info().bounds;
        assert!((kept - 1.0).abs() < 0.002, "{kept}");
        assert!(bounds.y_min > AREA.y_min - 1e-3 && bounds.x_min > AREA.x_min - 1e-3, "{bounds:?}");
    }
    assert!(
        set.field().info().bounds.y_min < AREA.y_min + 0.05
            && perimeter(&set.field()) > 2.0 * perimeter(&start)
    );
}

#[test]
fn a_disc_in_a_fluid_falls_at_half_its_weight() {
    // It must move its own mass of fluid too.
    for weight in [1.0, -1.0] {
        let mut set = level_set(&disc(0.4, 0.4, 0.2), 512);
        run(&mut set, LevelSetOptions::default().with_weight(weight), 50, 0.25);
        let fall = 0.4 - centre(&set.field()).y;
        let wanted = 0.5 * (0.5 * weight) * 0.25 * 0.25;
        assert!((fall / wanted - 1.0).abs() < 0.1, "{fall} for {wanted}");
    }
}

#[test]
fn a_stirred_fluid_turns_as_its_vortex_does_until_viscosity_stops_it() {
    let hub = Point::new(0.4, 0.4);
    let turn = |viscosity: f32| {
        let mut set = level_set(&disc(0.7, 0.4, 0.005), 256);
        set.stir(&[Vortex::new(hub, 0.9, 2.0)]).unwrap();
        run(&mut set, LevelSetOptions::default().with_viscosity(viscosity), 1, 1.0);
        let offset = centre(&set.field()) - hub;
        assert!((length(offset) - 0.3).abs() < 0.003);
        offset.y.atan2(offset.x)
    };
    let wanted = 2.0 * (1.0 - 1.0 / 9.0f32).powi(2);
    assert!((turn(0.0) / wanted - 1.0).abs() < 0.02, "{} for {wanted}", turn(0.0));
    assert!(turn(0.02) < 0.9 * wanted && turn(0.02) > 0.5 * wanted && turn(1e6) < 0.01, "{}", turn(0.02));
}

#[test]
fn endless_stirring_keeps_the_area_with_a_bounded_edge() {
    let start = disc(0.4, 0.4, 0.4);
    let mut set = level_set(&start, 128);
    let mut pieces = vec![0];
    // Two vortices that take turns stretch the edge exponentially.
    for turn in 0..10 {
        set.set_vortices(&[Vortex::new(Point::new(0.2 + 0.4 * (turn % 2) as f32, 0.4), 0.7, 8.0)]).unwrap();
        set.step(&LevelSetOptions::default(), 1.0).unwrap();
        pieces.push(outline_of(&set.field()).commands().len());
    }
    assert!(!pieces.is_sorted() && pieces.iter().all(|&count| count < 40_000), "{pieces:?}");
    assert!((ink(&set.field()) / ink(&start) - 1.0).abs() < 0.01, "{}", ink(&set.field()) / ink(&start));
}

#[test]
fn carried_ink_still_grows() {
    let mut set = level_set(&disc(0.8, 0.4, 0.1), 200);
    // So large a vortex turns the disc as a whole.
    set.set_vortices(&[Vortex::new(Point::new(0.4, 0.4), 100.0, 0.5 * PI)]).unwrap();
    run(&mut set, LevelSetOptions::default().with_growth(0.1), 10, 1.0);
    let error = stray(&disc(0.4, 0.8, 0.2), |point| point, &set.field());
    assert!(error < 0.006, "{error}");
}

#[test]
fn slow_growth_adds_up_at_any_time_step() {
    for (steps, spin) in [(10, None), (300, None), (300, Some(1.0))] {
        let mut set = level_set(&disc(0.4, 0.4, 0.3), 100);
        set.set_vortices(spin.map(|spin| Vortex::new(Point::new(0.4, 0.4), 1.0, spin)).as_slice()).unwrap();
        run(&mut set, LevelSetOptions::default().with_growth(0.02), steps, 1.0);
        let radius = (area(&*set.field()) / PI).sqrt();
        assert!((radius - 0.32).abs() < 0.002, "{steps} steps, {spin:?}: {radius}");
    }
}

#[test]
fn slight_growth_leaves_carried_ink_its_corners() {
    let start = letter('E');
    for growth in [0.001, -0.001] {
        let mut set = level_set(&start, 64);
        set.set_vortices(&[Vortex::new(Point::new(0.3, 0.3), 0.7, 0.0)]).unwrap();
        run(&mut set, LevelSetOptions::default().with_growth(growth), 100, 1.0);
        assert!(stray(&start, |point| point, &set.field()) < 0.0025);
        let gain = (ink(&set.field()) - ink(&start)) / perimeter(&start);
        assert!((gain / growth - 1.0).abs() < 0.05, "{gain}");
    }
}

#[test]
fn threads_that_melt_keep_their_area() {
    let start = letter('g');
    // In the second case, most of the ink has been wound finer than the grid.
    for (spin, seconds, allowed) in [(8.0, 2.0, 0.04), (12.0, 4.0, 0.07)] {
        let mut set = level_set(&start, 128);
        set.set_vortices(&[Vortex::new(Point::new(0.3, 0.3), 0.7, spin)]).unwrap();
        run(&mut set, LevelSetOptions::default(), 1, seconds);
        set.set_vortices(&[]).unwrap();
        run(&mut set, LevelSetOptions::default().with_melting(0.1), 1, 0.01);
        let kept = area(&*set.field()) / ink(&start);
        assert!((kept - 1.0).abs() < allowed, "{kept}");
    }
}

#[test]
fn a_hairline_is_carried_whole_from_any_field_and_cut_off_at_the_area() {
    let hairline = figure("M0 0.1H2V0.104H0Z");
    let broken = combine(&hairline, Operation::Difference, &figure("M0.2 0H0.7V1H0.2Z")).unwrap();
    for (field, length) in [(hairline, 1.5), (broken, 1.0)] {
        let mut set = level_set(&field, 64);
        set.set_vortices(&[Vortex::new(Point::new(0.3, 0.3), 0.7, 1.0)]).unwrap();
        run(&mut set, LevelSetOptions::default(), 1, 0.5);
        assert!((ink(&set.field()) / (0.004 * length) - 1.0).abs() < 0.02, "{}", ink(&set.field()));
    }
}

#[test]
fn bad_vortices_are_refused_and_extreme_ones_do_no_harm() {
    let mut set = level_set(&letter('a'), 32);
    let refusal = |set: &mut LevelSet, vortices: &[Vortex]| {
        assert_eq!(set.stir(vortices), set.set_vortices(vortices));
        set.stir(vortices).unwrap_err().kind()
    };
    let usual = Vortex::new(Point::ZERO, 1.0, 1.0);
    assert_eq!(refusal(&mut set, &[usual; 65]), ErrorKind::LimitExceeded);
    for (x, radius, spin) in [(f32::NAN, 1.0, 1.0), (0.0, 0.0, 1.0), (0.0, 1.0, 41.0)] {
        let vortex = Vortex::new(Point::new(x, 0.0), radius, spin);
        assert_eq!(refusal(&mut set, &[vortex]), ErrorKind::InvalidArgument);
    }
    for field in [letter('a'), figure(""), disc(1.4, 0.0, 0.5)] {
        for (x, radius) in [(0.3, 1e-9), (0.3, 1e9), (1e6, 1e7)] {
            let mut set = level_set(&field, 32);
            let vortices = [Vortex::new(Point::new(x, 0.3), radius, 40.0)];
            set.set_vortices(&vortices).and(set.stir(&vortices)).unwrap();
            set.step(&LevelSetOptions::default().with_weight(1e9), 0.02).unwrap();
            assert!(set.field().info().bounds.width().is_finite());
        }
    }
}

#[test]
fn repelled_particles_keep_their_distance_without_jumping() {
    let field = letter('l');
    let outline = edges(&outline_of(&field));
    let distances = |swarm: &Particles| -> Vec<f32> {
        swarm.positions().iter().map(|&point| distance_to(&outline, point)).collect()
    };
    let repelling = ParticleOptions::default().with_repulsion(10.0).with_clearance(0.25).with_drag(40.0);
    let mut swarm = Particles::new(150, AREA, 3).unwrap();
    let start = swarm.clone();
    swarm.step(&*field, &repelling, 0.001).unwrap();
    assert!(start.positions().iter().zip(swarm.positions()).all(|(&from, &to)| length(to - from) < 0.001));
    swarm.step(&*field, &repelling, 2.0).unwrap();
    assert!(distances(&start).iter().filter(|&&distance| distance < 0.2).count() > 10);
    for (before, after) in distances(&start).into_iter().zip(distances(&swarm)) {
        assert!((after - before.max(0.25)).abs() < 0.01, "{before} became {after}");
    }

    let windy = repelling.with_wind(Point::new(0.5, 0.0));
    for _ in 0..10 {
        swarm.step(&*field, &windy, 0.5).unwrap();
        assert!(distances(&swarm).iter().all(|&distance| distance > 0.24));
    }
    swarm.step(&*field, &repelling.with_attraction(4.0), 3.0).unwrap();
    swarm.step(&*field, &repelling.with_repulsion(60.0), 0.1).unwrap();
    assert!(distances(&swarm).iter().all(|distance| (distance - 0.25).abs() < 0.002));
}
