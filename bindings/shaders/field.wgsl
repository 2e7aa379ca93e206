// Draws text from a field buffer, at any size and under any transform.
//
// One instance is one field quad: draw four vertices as a triangle strip, without culling. The result is premultiplied:
// blend with one, one-minus-src-alpha.

const FILL = 0u;
const OUTLINE = 1u;
const GLOW = 2u;
const SHADOW = 3u;

// A small glyph gets up to this many samples along each side of a pixel, so that thin strokes and corners keep their ink.
const MAX_SAMPLES = 8.0;
const FAR = 1e15;

struct View {
    to_clip_space: mat4x4f,  // from the page
    viewport_size: vec2f,    // in pixels
    embolden: f32,           // on the page; it is added to each quad's own
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage> fields: array<u32>;

// The members of gfld_field_quad, in order.
struct Quad {
    @location(0) matrix: vec4f,  // xx, xy, yx and yy
    @location(1) origin: vec2f,  // dx and dy
    @location(2) sizes: vec4f,   // left, right, embolden and effect_size
    @location(3) codes: vec3u,   // field, effect and color
}

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) place: vec2f,    // in the field's steps
    @location(1) margins: vec2f,  // how far within its left and its right it lies
    @location(2) @interpolate(flat) page_to_steps: vec4f,
    @location(3) @interpolate(flat) ink: vec4f,
    @location(4) @interpolate(flat) thickening: f32,
    @location(5) @interpolate(flat) effect_size: f32,
    @location(6) @interpolate(flat) record: u32,
    @location(7) @interpolate(flat) effect: u32,
}

struct Grid {
    record: u32,
    cells: vec2u,
    side: f32,
    first_point: u32,
}

struct Edge {
    distance: f32,  // in steps, positive inside
    normal: vec2f,
}

fn halves(both: u32) -> vec2u {
    return vec2u(both & 0xFFFFu, both >> 16u);
}

fn inverse(matrix: mat2x2f) -> mat2x2f {
    return mat2x2f(matrix[1].y, -matrix[0].y, -matrix[1].x, matrix[0].x) * (1.0 / determinant(matrix));
}

// The most that each coordinate changes by within a square that reaches one unit from its middle.
fn spread(matrix: mat2x2f) -> vec2f {
    return abs(matrix[0]) + abs(matrix[1]);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, quad: Quad) -> Corner {
    let record = quad.codes.x;
    let effect = quad.codes.y;
    let straight = unpack4x8unorm(quad.codes.z).wzyx;
    let ink = vec4f(straight.rgb, 1.0) * straight.a;
    let thickening = quad.sizes.z + view.embolden;
    let effect_size = select(quad.sizes.w, 0.0, effect == FILL);
    let origin = bitcast<vec2f>(vec2u(fields[record], fields[record + 1u]));
    let step = bitcast<f32>(fields[record + 2u]);
    let ems_to_page = mat2x2f(quad.matrix.xz, quad.matrix.yw);
    let to_steps = inverse(ems_to_page) * (1.0 / step);

    let corner = vec2f(f32(index & 1u), f32(index >> 1u));
    let outwards = 2.0 * corner - 1.0;
    var place = corner * vec2f(halves(fields[record + 4u]));
    place += outwards * spread(to_steps) * max(thickening + effect_size, 0.0);

    // A pixel whose middle lies outside the ink may still be partly covered, so the quad grows by a pixel.
    let to_clip = view.to_clip_space;
    let clip = to_clip * vec4f(ems_to_page * (origin + place * step) + quad.origin, 0.0, 1.0);
    let perspective = clip.xy / clip.w;
    let scale = 0.5 * view.viewport_size / clip.w;
    let page_to_pixels = mat2x2f(
        scale * (to_clip[0].xy - perspective * to_clip[0].w),
        scale * (to_clip[1].xy - perspective * to_clip[1].w));
    if clip.w > 0.0 {
        let pixels_to_steps = to_steps * inverse(page_to_pixels);
        place += outwards * spread(pixels_to_steps);
        // A rasteriser may round a corner to a sixteenth of a pixel, and the ink would move with it. It leaves quarters alone.
        let grown = to_clip * vec4f(ems_to_page * (origin + place * step) + quad.origin, 0.0, 1.0);
        let pixel = 0.5 * view.viewport_size * grown.xy / grown.w;
        place += pixels_to_steps * (0.25 * round(4.0 * pixel) - pixel);
    }
    let on_page = ems_to_page * (origin + place * step) + quad.origin;
    let margins = vec2f(on_page.x - quad.sizes.x, quad.sizes.y - on_page.x);
    let position = to_clip * vec4f(on_page, 0.0, 1.0);
    let page_to_steps = vec4f(to_steps[0], to_steps[1]);
    return Corner(position, place, margins, page_to_steps, ink, thickening, effect_size, record, effect);
}

// Whether the curve start + velocity t + bend t², which spans the height 0, does so right of the origin.
fn crosses_right(start: vec2f, velocity: vec2f, bend: vec2f) -> bool {
    let direction = sign(velocity.y + bend.y);
    let rise = -start.y * direction;
    let speed = velocity.y * direction;
    let root = sqrt(max(speed * speed + 4.0 * bend.y * direction * rise, 0.0));
    let t = min(2.0 * rise / max(speed + root, 1e-6), 1.0);
    return start.x + t * (velocity.x + t * bend.x) > 0.0;
}

// That curve's nearest point to the origin. Curves bend gently, so Newton's method finds it from the chord's.
fn foot(start: vec2f, velocity: vec2f, bend: vec2f) -> vec2f {
    let chord = velocity + bend;
    let squared_length = dot(chord, chord);
    var t = saturate(-dot(start, chord) / squared_length);
    for (var round = 0; round < 3; round++) {
        let point = start + t * (velocity + t * bend);
        let tangent = velocity + 2.0 * t * bend;
        let curvature = max(dot(tangent, tangent) + 2.0 * dot(point, bend), squared_length / 64.0);
        t = saturate(t - dot(point, tangent) / curvature);
    }
    return start + t * (velocity + t * bend);
}

// The outline's nearest edge. One that is beyond `reach` is FAR away.
fn nearest_edge(grid: Grid, at: vec2f, reach: f32) -> Edge {
    let cell = clamp(floor(at / grid.side) + 1.0, vec2f(0.0), vec2f(grid.cells - 1u));
    let anchor = (cell.x - 1.0) * grid.side + 0.5;
    let cell_index = grid.record + 9u + u32(cell.y) * grid.cells.x + u32(cell.x);
    let list = fields[cell_index];
    let list_end = fields[cell_index + 1u] >> 1u;
    var is_inside = (list & 1u) == 1u;
    var least = reach * reach;
    var normal = vec2f(0.0);
    for (var entry = list >> 1u; entry < list_end; entry++) {
        let first = grid.first_point + extractBits(fields[grid.record + (entry >> 1u)], 16u * (entry & 1u), 16u);
        let start = vec2f(halves(fields[first]));
        let control = vec2f(halves(fields[first + 1u]));
        let end = vec2f(halves(fields[first + 2u]));
        let velocity = 2.0 * (control - start);
        let bend = start - 2.0 * control + end;

        // The ends stand for the curves that the cell does not list. Two listed curves cancel where they join.
        is_inside = is_inside != ((start.x > anchor && start.y > at.y) != (end.x > anchor && end.y > at.y));
        if (start.y > at.y) != (end.y > at.y) {
            is_inside = is_inside != crosses_right(start - at, velocity, bend);
        }

        let to_box = clamp(at, min(start, end), max(start, end)) - at;
        if dot(to_box, to_box) < least {
            let to_foot = foot(start - at, velocity, bend);
            let squared = dot(to_foot, to_foot);
            if squared < least {
                least = squared;
                normal = select(vec2f(start.y - end.y, end.x - start.x), to_foot, squared > 1.0);
            }
        }
    }
    let side = select(-1.0, 1.0, is_inside);
    if all(normal == vec2f(0.0)) {
        return Edge(side * FAR, vec2f(1.0, 0.0));
    }
    return Edge(side * sqrt(least), normalize(normal));
}

// The share of a square that lies inside a straight edge. `spans` is how much the distance changes along its two sides.
fn covered(distance: f32, spans: vec2f) -> f32 {
    let wide = max(spans.x, spans.y);
    let narrow = max(min(spans.x, spans.y), 1e-4 * wide);
    let depth = min(abs(distance), 0.5 * (wide + narrow));
    let in_corner = max(depth - 0.5 * (wide - narrow), 0.0);
    return 0.5 + sign(distance) * (depth - 0.5 * in_corner * in_corner / narrow) / wide;
}

// The effect's share of ink. All lengths are in steps.
fn density(effect: u32, distance: f32, size: f32, spans: vec2f) -> f32 {
    if effect == OUTLINE {
        return covered(distance + 0.5 * size, spans) - covered(distance - 0.5 * size, spans);
    }
    if effect == GLOW {
        let halo = saturate(distance / max(size, 1e-3) + 1.0);
        return max(covered(distance, spans), halo * halo);
    }
    if effect == SHADOW {
        let blur = max(size, 0.5 * length(spans));
        return smoothstep(-blur, blur, distance);
    }
    return covered(distance, spans);
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
    let pixel_to_steps = mat2x2f(dpdx(corner.place), dpdy(corner.place));
    let to_steps = mat2x2f(corner.page_to_steps.xy, corner.page_to_steps.zw);
    let record = corner.record;
    let step = bitcast<f32>(fields[record + 2u]);
    let range = bitcast<f32>(fields[record + 3u]) / step;
    let grid = Grid(record, halves(fields[record + 5u]), f32(fields[record + 6u]), record + fields[record + 7u]);

    let pixel_sides = vec2f(length(pixel_to_steps[0]), length(pixel_to_steps[1]));
    let counts = clamp(ceil(pixel_sides / bitcast<f32>(fields[record + 8u])), vec2f(1.0), vec2f(MAX_SAMPLES));
    let effect_reach = (abs(corner.thickening) + corner.effect_size) * length(corner.page_to_steps);
    let reach = min(effect_reach + dot(pixel_sides, 0.5 / counts), range);
    var total = 0.0;
    for (var row = 0.5; row < counts.y; row += 1.0) {
        for (var column = 0.5; column < counts.x; column += 1.0) {
            let edge = nearest_edge(grid, corner.place + pixel_to_steps * (vec2f(column, row) / counts - 0.5), reach);
            // A slanted or stretched quad has another scale in each direction.
            let scale = length(edge.normal * to_steps);
            let spans = abs(edge.normal * pixel_to_steps) / counts;
            total += density(corner.effect, edge.distance + corner.thickening * scale, corner.effect_size * scale, spans);
        }
    }
    let is_shown = corner.margins.x >= 0.0 && corner.margins.y > 0.0;
    return select(vec4f(0.0), corner.ink * total / (counts.x * counts.y), is_shown);
}
