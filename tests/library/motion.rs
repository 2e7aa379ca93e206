use crate::truth::{area, disc, figure, hausdorff, length, letter, outline_of};
use glyphfield::field::SharedField;
use glyphfield::motion::*;
use glyphfield::render::{RenderOptions, render};
use glyphfield::shape::{Point, Rect, Transform};
use std::f32::consts::PI;

const LETTERS: &str = "Glyphs&O";

fn boxed_world() -> World {
    let mut world = World::new(Point::new(0.0, -10.0)).unwrap();
    for (point, normal) in [((0.0, 0.0), (0.0, 1.0)), ((0.0, 0.0), (1.0, 0.0)), ((2.0, 0.0), (-1.0, 0.0))] {
        world.add_wall(point.into(), normal.into()).unwrap();
    }
    world
}

fn pile(softness: f32) -> World {
    let mut world = boxed_world();
    for (at, character) in LETTERS.chars().enumerate() {
        let options = BodyOptions::default()
            .with_position(Point::new(0.1 + 0.9 * (at % 2) as f32, 0.5 + 1.1 * (at / 2) as f32))
            .with_softness(softness)
            .with_spin(at as f32 * 0.3 - 1.0);
        world.add_body(&*letter(character), &options).unwrap();
    }
    world
}

/// The deepest that any body is in another or in the floor.
fn penetration(world: &World) -> f32 {
    let fields: Vec<SharedField> = (0..LETTERS.len()).map(|body| world.field(body).unwrap()).collect();
    let mut deepest = fields.iter().map(|field| -field.info().bounds.y_min).fold(0.0, f32::max);
    for (at, field) in fields.iter().enumerate() {
        for [point, _] in crate::truth::edges(&outline_of(field)).into_iter().step_by(8) {
            let others = fields.iter().enumerate().filter(|other| other.0 != at);
            deepest = others.map(|other| other.1.sample_at(point).distance).fold(deepest, f32::max);
        }
    }
    deepest
}

#[test]
fn a_contact_has_the_depth_and_normal_of_the_overlap() {
    let ball = Collider::new(&*disc(0.0, 0.0, 1.0)).unwrap();
    let contact =
        |x: f32, y: f32| ball.contact(&Transform::rotate(1.0), &ball, &Transform::translate(x, y)).unwrap();
    let found = contact(1.08, 1.44).unwrap();
    assert!(
        (found.depth - 0.2).abs() < 0.003 && length(found.normal - Point::new(0.6, 0.8)) < 0.04,
        "{found:?}"
    );
    assert!(contact(1.3, 1.6).is_none() && contact(0.0, 0.0).unwrap().depth > 0.5);
    let ring = Collider::new(&*letter('O')).unwrap();
    let dot = Collider::new(&*disc(0.41, 0.36, 0.1)).unwrap();
    assert!(ring.contact(&Transform::IDENTITY, &dot, &Transform::IDENTITY).unwrap().is_none());
    assert!(ring.contact(&Transform::scale(1.0, 2.0), &dot, &Transform::IDENTITY).is_err());
}

#[test]
fn a_pile_settles_without_penetration_or_new_energy_at_any_time_step() {
    for (softness, seconds) in [(0.0, 1.0 / 60.0), (0.7, 1.0 / 60.0), (1.0, 2.0), (0.0, 2.0)] {
        let mut world = pile(softness);
        let start = world.energy();
        let mut least = world.energy();
        for _ in 0..(6.0 / seconds) as usize {
            world.step(seconds).unwrap();
            assert!(
                world.energy() <= least + 0.01 * start,
                "{softness} {seconds}: {} after {least}",
                world.energy()
            );
            least = least.min(world.energy());
        }
        assert!(least < 0.6 * start);
        assert!(penetration(&world) < 0.008, "{softness} {seconds}: {}", penetration(&world));
    }
}

#[test]
fn bodies_that_start_inside_each_other_come_apart() {
    let mut world = World::new(Point::ZERO).unwrap();
    (0..2).for_each(|at| drop(world.add_body(&*disc(0.1 * at as f32, 0.0, 1.0), &BodyOptions::default())));
    world.step(2.0).unwrap();
    let [a, b] = [0, 1].map(|body| world.place(body).unwrap().apply(Point::new(0.1 * body as f32, 0.0)));
    assert!((length(a - b) - 2.0).abs() < 0.02 && world.energy() < 1e-6, "{a:?} {b:?}");
}

#[test]
fn a_soft_body_dents_on_impact_and_recovers() {
    let lowest = |softness: f32| {
        let mut world = boxed_world();
        let options = BodyOptions::default().with_position(Point::new(0.5, 2.0)).with_softness(softness);
        world.add_body(&*figure("M0 0H1V1H0Z"), &options).unwrap();
        let mut step = |_| world.step(0.01).and(world.field(0)).unwrap().info().bounds;
        let boxes: Vec<Rect> = (0..400).map(&mut step).collect();
        assert!(boxes.iter().all(|bounds| bounds.y_min > -0.02) && boxes[399].y_min < 0.01);
        assert!((boxes[399].x_min - 0.5).abs() < 0.05, "it slid to {:?}", boxes[399]);
        (boxes.iter().map(Rect::height).fold(1.0, f32::min), boxes[399].height())
    };
    let rigid = lowest(0.0);
    let soft = lowest(0.7);
    assert!(rigid.0 > 0.999 && soft.0 < 0.9 && soft.1 > 0.96, "{rigid:?} {soft:?}");
}

#[test]
fn steps_repeat_exactly_and_seeds_matter() {
    let place = || {
        let mut world = pile(0.5);
        world.step(1.5).and(world.place(5)).unwrap()
    };
    assert_eq!(place(), place());
    let swarm = |seed| {
        let mut swarm = Particles::new(20, Rect::new(0.0, 0.0, 1.0, 1.0), seed).unwrap();
        let mut options = ParticleOptions::default();
        options.jitter = 1.0;
        swarm.step(&*letter('a'), &options, 0.3).unwrap();
        swarm.positions().to_vec()
    };
    assert!(swarm(1) == swarm(1) && swarm(1) != swarm(2));
}

#[test]
fn particles_gather_in_the_ink_or_flow_round_it() {
    let field = letter('S');
    let area = Rect::new(-1.0, -0.5, 2.0, 1.5);
    let depths = |swarm: &Particles| {
        swarm.positions().iter().map(|&point| field.sample_at(point).distance).collect::<Vec<_>>()
    };
    let mut swarm = Particles::new(300, area, 1).unwrap();
    let mut options = ParticleOptions::default().with_attraction(4.0);
    swarm.step(&*field, &options, 5.0).unwrap();
    assert!(depths(&swarm).iter().all(|&depth| depth > -0.01));
    assert!((swarm.field(0.001).unwrap().sample_at(swarm.positions()[7]).distance - 0.001).abs() < 1e-6);

    let mut swarm = Particles::new(300, area, 1).unwrap();
    options = options.with_attraction(0.0).with_wind(Point::new(1.0, 0.0));
    swarm.step(&*field, &options, 4.0).unwrap();
    let before = swarm.positions().to_vec();
    swarm.step(&*field, &options, 0.1).unwrap();
    let moving = before.iter().zip(swarm.positions()).filter(|(from, to)| to.x - from.x > 0.05).count();
    assert!(moving > 240 && depths(&swarm).iter().all(|&depth| depth <= 0.0), "{moving}");
}

#[test]
fn a_level_set_grows_erodes_and_melts_at_any_time_step() {
    let run = |field: SharedField, growth: f32, melting: f32, steps: usize| {
        let mut set = LevelSet::new(&*field, Rect::new(-1.0, -0.1, 2.0, 1.2), 200, 0).unwrap();
        let options = LevelSetOptions::default().with_growth(growth).with_melting(melting);
        (0..steps).for_each(|_| set.step(&options, 1.0 / steps as f32).unwrap());
        set.field()
    };
    for steps in [1, 30] {
        let radius = |growth| (area(&*run(disc(0.5, 0.5, 0.3), growth, 0.0, steps)) / PI).sqrt();
        assert!(
            (radius(0.2) - 0.5).abs() < 0.008 && (radius(-0.2) - 0.1).abs() < 0.008,
            "{} {}",
            radius(0.2),
            radius(-0.2)
        );
        assert!(run(disc(0.5, 0.5, 0.3), -1e6, 0.0, steps).info().bounds.is_empty());
        let puddle = run(letter('B'), 0.0, 1.5, steps);
        let bounds = puddle.info().bounds;
        let kept = area(&*puddle) / area(&*letter('B'));
        assert!(bounds.y_max < 0.25 && bounds.y_min > -0.12 && (kept - 1.0).abs() < 0.1, "{bounds:?} {kept}");
    }
}

#[test]
fn a_morph_begins_and_ends_on_its_glyphs_and_keeps_its_ink_between() {
    for (from, to) in [('B', 'i'), ('O', 'x'), ('%', 'L')] {
        let from = letter(from);
        let to = letter(to);
        let at = |share| morph(&from, &to, share).unwrap();
        for (share, end) in [(0.0, &from), (0.001, &from), (0.999, &to), (1.0, &to)] {
            assert!(hausdorff(&outline_of(&at(share)), &outline_of(end)) < 0.006, "{share}");
        }
        let share = area(&*at(0.5)) / area(&*from).midpoint(area(&*to));
        assert!((0.7..1.4).contains(&share), "{share}");
    }
    assert!(area(&*morph(&figure(""), &letter('a'), 0.5).unwrap()) < 0.3 * area(&*letter('a')));
}

#[test]
fn motion_blur_spreads_the_same_ink_along_the_move() {
    let square = figure("M0 0H1V1H0Z");
    let options = RenderOptions::new(10.0);
    let blurred = render_blurred(
        &*square,
        &options,
        Point::ZERO,
        &Transform::IDENTITY,
        &Transform::translate(2.0, 0.0),
    )
    .unwrap();
    let ink = |pixels: &[u8]| pixels.iter().map(|&level| f32::from(level)).sum::<f32>();
    assert!(
        (ink(blurred.pixels()) / ink(render(&*square, &options, Point::ZERO).unwrap().pixels()) - 1.0).abs()
            < 0.01
    );
    assert_eq!(blurred.width(), 30);
    let row = &blurred.pixels()[5 * blurred.stride()..];
    assert!(row[15].abs_diff(128) <= 2 && row[4].abs_diff(57) <= 2, "{row:?}");
}

#[test]
fn a_crowd_that_starts_in_one_place_is_refused() {
    let mut world = boxed_world();
    (0..100).for_each(|_| drop(world.add_body(&*letter('A'), &BodyOptions::default())));
    assert_eq!(world.step(0.01).unwrap_err().kind(), glyphfield::ErrorKind::LimitExceeded);
}

#[test]
fn a_blur_too_large_for_its_sums_is_refused() {
    let square = figure("M0 0H1V1H0Z");
    let still = Transform::IDENTITY;
    let refused = render_blurred(&*square, &RenderOptions::new(16_000.0), Point::ZERO, &still, &still);
    assert_eq!(refused.unwrap_err().kind(), glyphfield::ErrorKind::LimitExceeded);
}
