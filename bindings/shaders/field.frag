#version 300 es
// Draws text from a field buffer, at any size and under any transform. For desktop GL, use #version 330 core.
//
// The result is premultiplied: blend with ONE, ONE_MINUS_SRC_ALPHA.
precision highp float;
precision highp int;

const uint OUTLINE = 1u;
const uint GLOW = 2u;
const uint SHADOW = 3u;

// A small glyph gets up to this many samples along each side of a pixel, so that thin strokes and corners keep their ink.
const float MAX_SAMPLES = 8.0;
const float FAR = 1e15;

uniform highp usampler2D fields;

in vec2 place;
in vec2 margins;
flat in vec4 pageToSteps;
flat in vec4 ink;
flat in float thickening;
flat in float effectSize;
flat in uint record;
flat in uint effect;
out vec4 color;

struct Grid {
    uvec2 cells;
    float side;
    uint firstPoint;
};

struct Edge {
    float distance;  // in steps, positive inside
    vec2 normal;
};

uint word(uint offset) {
    uint index = record + offset;
    return texelFetch(fields, ivec2(index & 2047u, index >> 11), 0).r;
}

uvec2 halves(uint both) {
    return uvec2(both & 0xFFFFu, both >> 16);
}

// Whether the curve start + velocity t + bend t², which spans the height 0, does so right of the origin.
bool crossesRight(vec2 start, vec2 velocity, vec2 bend) {
    float direction = sign(velocity.y + bend.y);
    float rise = -start.y * direction;
    float speed = velocity.y * direction;
    float root = sqrt(max(speed * speed + 4.0 * bend.y * direction * rise, 0.0));
    float t = min(2.0 * rise / max(speed + root, 1e-6), 1.0);
    return start.x + t * (velocity.x + t * bend.x) > 0.0;
}

// That curve's nearest point to the origin. Curves bend gently, so Newton's method finds it from the chord's.
vec2 foot(vec2 start, vec2 velocity, vec2 bend) {
    vec2 chord = velocity + bend;
    float squaredLength = dot(chord, chord);
    float t = clamp(-dot(start, chord) / squaredLength, 0.0, 1.0);
    for (int round = 0; round < 3; round++) {
        vec2 point = start + t * (velocity + t * bend);
        vec2 tangent = velocity + 2.0 * t * bend;
        float curvature = max(dot(tangent, tangent) + 2.0 * dot(point, bend), squaredLength / 64.0);
        t = clamp(t - dot(point, tangent) / curvature, 0.0, 1.0);
    }
    return start + t * (velocity + t * bend);
}

// The outline's nearest edge. One that is beyond `reach` is FAR away.
Edge nearestEdge(Grid grid, vec2 at, float reach) {
    vec2 cell = clamp(floor(at / grid.side) + 1.0, vec2(0.0), vec2(grid.cells - 1u));
    float anchor = (cell.x - 1.0) * grid.side + 0.5;
    uint cellOffset = 9u + uint(cell.y) * grid.cells.x + uint(cell.x);
    uint list = word(cellOffset);
    uint listEnd = word(cellOffset + 1u) >> 1;
    bool isInside = (list & 1u) == 1u;
    float least = reach * reach;
    vec2 normal = vec2(0.0);
    for (uint entry = list >> 1; entry < listEnd; entry++) {
        uint first = grid.firstPoint + (word(entry >> 1) >> 16u * (entry & 1u) & 0xFFFFu);
        vec2 start = vec2(halves(word(first)));
        vec2 control = vec2(halves(word(first + 1u)));
        vec2 end = vec2(halves(word(first + 2u)));
        vec2 velocity = 2.0 * (control - start);
        vec2 bend = start - 2.0 * control + end;

        // The ends stand for the curves that the cell does not list. Two listed curves cancel where they join.
        isInside = isInside != ((start.x > anchor && start.y > at.y) != (end.x > anchor && end.y > at.y));
        if ((start.y > at.y) != (end.y > at.y)) {
            isInside = isInside != crossesRight(start - at, velocity, bend);
        }

        vec2 toBox = clamp(at, min(start, end), max(start, end)) - at;
        if (dot(toBox, toBox) < least) {
            vec2 toFoot = foot(start - at, velocity, bend);
            float squared = dot(toFoot, toFoot);
            if (squared < least) {
                least = squared;
                normal = squared > 1.0 ? toFoot : vec2(start.y - end.y, end.x - start.x);
            }
        }
    }
    float side = isInside ? 1.0 : -1.0;
    if (normal == vec2(0.0)) {
        return Edge(side * FAR, vec2(1.0, 0.0));
    }
    return Edge(side * sqrt(least), normalize(normal));
}

// The share of a square that lies inside a straight edge. `spans` is how much the distance changes along its two sides.
float covered(float distance, vec2 spans) {
    float wide = max(spans.x, spans.y);
    float narrow = max(min(spans.x, spans.y), 1e-4 * wide);
    float depth = min(abs(distance), 0.5 * (wide + narrow));
    float inCorner = max(depth - 0.5 * (wide - narrow), 0.0);
    return 0.5 + sign(distance) * (depth - 0.5 * inCorner * inCorner / narrow) / wide;
}

// The effect's share of ink. All lengths are in steps.
float density(float distance, float size, vec2 spans) {
    if (effect == OUTLINE) {
        return covered(distance + 0.5 * size, spans) - covered(distance - 0.5 * size, spans);
    }
    if (effect == GLOW) {
        float halo = clamp(distance / max(size, 1e-3) + 1.0, 0.0, 1.0);
        return max(covered(distance, spans), halo * halo);
    }
    if (effect == SHADOW) {
        float blur = max(size, 0.5 * length(spans));
        return smoothstep(-blur, blur, distance);
    }
    return covered(distance, spans);
}

void main() {
    mat2 pixelToSteps = mat2(dFdx(place), dFdy(place));
    mat2 toSteps = mat2(pageToSteps);
    float step = uintBitsToFloat(word(2u));
    float range = uintBitsToFloat(word(3u)) / step;
    Grid grid = Grid(halves(word(5u)), float(word(6u)), word(7u));

    vec2 pixelSides = vec2(length(pixelToSteps[0]), length(pixelToSteps[1]));
    vec2 counts = clamp(ceil(pixelSides / uintBitsToFloat(word(8u))), 1.0, MAX_SAMPLES);
    float effectReach = (abs(thickening) + effectSize) * length(pageToSteps);
    float reach = min(effectReach + dot(pixelSides, 0.5 / counts), range);
    float total = 0.0;
    for (float row = 0.5; row < counts.y; row++) {
        for (float column = 0.5; column < counts.x; column++) {
            Edge edge = nearestEdge(grid, place + pixelToSteps * (vec2(column, row) / counts - 0.5), reach);
            // A slanted or stretched quad has another scale in each direction.
            float scale = length(edge.normal * toSteps);
            vec2 spans = abs(edge.normal * pixelToSteps) / counts;
            total += density(edge.distance + thickening * scale, effectSize * scale, spans);
        }
    }
    color = margins.x >= 0.0 && margins.y > 0.0 ? ink * total / (counts.x * counts.y) : vec4(0.0);
}
