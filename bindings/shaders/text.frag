#version 300 es
// Draws text from a distance-field atlas, with an outline and a shadow. For desktop GL, use #version 330 core.
//
// Sample the atlas with linear filtering, without mipmaps, sRGB decoding or premultiplication.
// The result is premultiplied: blend with ONE, ONE_MINUS_SRC_ALPHA.
precision highp float;

uniform highp sampler2D atlas;
uniform float distanceRange;  // in texels, as in the atlas's JSON
uniform int channels;         // 1 for sdf and psdf, 3 for msdf, 4 for mtsdf
uniform vec4 fillColor;       // colours are not premultiplied
uniform vec4 outlineColor;
uniform float outlineWidth;   // in screen pixels; it cannot reach beyond half the range
uniform vec4 shadowColor;
uniform vec2 shadowOffset;    // in texels along u and v; the atlas needs as much padding
uniform float shadowBlur;     // in screen pixels

in vec2 uv;
flat in vec4 uvBounds;        // the glyph's least u and v, then its greatest
out vec4 color;

// The distance with sharp corners, then the one with round corners if the atlas has it. Both run from -0.5 to 0.5.
vec2 distances(vec2 at) {
    vec4 texel = texture(atlas, clamp(at, uvBounds.xy, uvBounds.zw));
    float sharp = channels == 1 ? texel.r : max(min(texel.r, texel.g), min(max(texel.r, texel.g), texel.b));
    return vec2(sharp, channels == 4 ? texel.a : sharp) - 0.5;
}

vec4 ink(vec4 straight, float coverage) {
    return vec4(straight.rgb, 1.0) * straight.a * clamp(coverage, 0.0, 1.0);
}

void main() {
    vec2 size = vec2(textureSize(atlas, 0));
    vec2 across = dFdx(uv) * size, down = dFdy(uv) * size;
    float screenRange = max(distanceRange * inversesqrt(0.5 * (dot(across, across) + dot(down, down))), 1.0);
    // Anything wider than the stored range would fill the whole quad.
    float reach = 0.5 * screenRange - 0.5;
    float width = min(outlineWidth, reach);
    float blur = min(shadowBlur, reach - width) + 0.5;

    float edge = distances(uv).x * screenRange;
    float shade = distances(uv - shadowOffset / size).y * screenRange;
    vec4 fill = ink(fillColor, edge + 0.5);
    vec4 outline = ink(outlineColor, width > 0.0 ? edge + width + 0.5 : 0.0);
    vec4 shadow = ink(shadowColor, smoothstep(-blur, blur, shade + width));
    color = fill + (1.0 - fill.a) * (outline + (1.0 - outline.a) * shadow);
}
