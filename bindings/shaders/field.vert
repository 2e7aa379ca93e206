#version 300 es
// One instance is one field quad: draw four vertices as a triangle strip, without culling.
precision highp float;
precision highp int;

uniform highp usampler2D fields;  // the field buffer: R32UI, 2048 words to a row, with NEAREST filters
uniform mat4 toClipSpace;         // from the page
uniform vec2 viewportSize;        // in pixels
uniform float embolden;           // on the page; it is added to each quad's own

// The members of gfld_field_quad, in order.
layout(location = 0) in vec4 quadMatrix;  // xx, xy, yx and yy
layout(location = 1) in vec2 quadOrigin;  // dx and dy
layout(location = 2) in vec4 quadSizes;   // left, right, embolden and effect_size
layout(location = 3) in uvec3 quadCodes;  // field, effect and color

out vec2 place;    // in the field's steps
out vec2 margins;  // how far within its left and its right it lies
flat out vec4 pageToSteps;
flat out vec4 ink;
flat out float thickening;
flat out float effectSize;
flat out uint record;
flat out uint effect;

uint word(uint index) {
    return texelFetch(fields, ivec2(index & 2047u, index >> 11), 0).r;
}

// The most that each coordinate changes by within a square that reaches one unit from its middle.
vec2 spread(mat2 matrix) {
    return abs(matrix[0]) + abs(matrix[1]);
}

void main() {
    record = quadCodes.x;
    effect = quadCodes.y;
    vec4 straight = vec4(uvec4(quadCodes.z) >> uvec4(24, 16, 8, 0) & 0xFFu) / 255.0;
    ink = vec4(straight.rgb, 1.0) * straight.a;
    thickening = quadSizes.z + embolden;
    effectSize = effect == 0u ? 0.0 : quadSizes.w;
    vec2 origin = uintBitsToFloat(uvec2(word(record), word(record + 1u)));
    float step = uintBitsToFloat(word(record + 2u));
    uint extent = word(record + 4u);
    mat2 emsToPage = transpose(mat2(quadMatrix));
    mat2 toSteps = inverse(emsToPage) / step;
    pageToSteps = vec4(toSteps[0], toSteps[1]);

    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    vec2 outwards = 2.0 * corner - 1.0;
    place = corner * vec2(extent & 0xFFFFu, extent >> 16);
    place += outwards * spread(toSteps) * max(thickening + effectSize, 0.0);

    // A pixel whose middle lies outside the ink may still be partly covered, so the quad grows by a pixel.
    vec4 clip = toClipSpace * vec4(emsToPage * (origin + place * step) + quadOrigin, 0.0, 1.0);
    vec2 perspective = clip.xy / clip.w;
    vec2 scale = 0.5 * viewportSize / clip.w;
    mat2 pageToPixels = mat2(
        scale * (toClipSpace[0].xy - perspective * toClipSpace[0].w),
        scale * (toClipSpace[1].xy - perspective * toClipSpace[1].w));
    if (clip.w > 0.0) {
        mat2 pixelsToSteps = toSteps * inverse(pageToPixels);
        place += outwards * spread(pixelsToSteps);
        // A rasteriser may round a corner to a sixteenth of a pixel, and the ink would move with it. It leaves quarters alone.
        clip = toClipSpace * vec4(emsToPage * (origin + place * step) + quadOrigin, 0.0, 1.0);
        vec2 pixel = 0.5 * viewportSize * clip.xy / clip.w;
        place += pixelsToSteps * (0.25 * round(4.0 * pixel) - pixel);
    }
    vec2 onPage = emsToPage * (origin + place * step) + quadOrigin;
    margins = vec2(onPage.x - quadSizes.x, quadSizes.y - onPage.x);
    gl_Position = toClipSpace * vec4(onPage, 0.0, 1.0);
}
