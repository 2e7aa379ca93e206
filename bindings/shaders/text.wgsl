// Draws text from a distance-field atlas, with an outline and a shadow.
//
// One instance is one glyph: draw four vertices as a triangle strip. Sample the atlas with linear filtering, without
// mipmaps, sRGB decoding or premultiplication. The result is premultiplied: blend with one, one-minus-src-alpha.

struct Style {
    to_clip_space: mat4x4f,
    fill_color: vec4f,     // colours are not premultiplied
    outline_color: vec4f,
    shadow_color: vec4f,
    shadow_offset: vec2f,  // in texels along u and v; the atlas needs as much padding
    shadow_blur: f32,      // in screen pixels
    outline_width: f32,    // in screen pixels; it cannot reach beyond half the range
    distance_range: f32,   // in texels, as in the atlas's JSON
    channels: u32,         // 1 for sdf and psdf, 3 for msdf, 4 for mtsdf
}

@group(0) @binding(0) var<uniform> style: Style;
@group(0) @binding(1) var atlas: texture_2d<f32>;
@group(0) @binding(2) var atlas_sampler: sampler;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat) uv_bounds: vec4f,
}

// `plane` is the quad's left, bottom, right and top, and `texels` is u and v at those sides.
@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) plane: vec4f, @location(1) texels: vec4f) -> Corner {
    let corner = vec2f(f32(index & 1u), f32(index >> 1u));
    let position = style.to_clip_space * vec4f(mix(plane.xy, plane.zw, corner), 0.0, 1.0);
    return Corner(position, mix(texels.xy, texels.zw, corner), vec4f(min(texels.xy, texels.zw), max(texels.xy, texels.zw)));
}

// The distance with sharp corners, then the one with round corners if the atlas has it. Both run from -0.5 to 0.5.
fn distances(at: vec2f, bounds: vec4f) -> vec2f {
    let texel = textureSampleLevel(atlas, atlas_sampler, clamp(at, bounds.xy, bounds.zw), 0.0);
    let median = max(min(texel.r, texel.g), min(max(texel.r, texel.g), texel.b));
    let sharp = select(median, texel.r, style.channels == 1u);
    return vec2f(sharp, select(sharp, texel.a, style.channels == 4u)) - 0.5;
}

fn ink(straight: vec4f, coverage: f32) -> vec4f {
    return vec4f(straight.rgb, 1.0) * straight.a * saturate(coverage);
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
    let size = vec2f(textureDimensions(atlas));
    let across = dpdx(corner.uv) * size;
    let down = dpdy(corner.uv) * size;
    let screen_range = max(style.distance_range * inverseSqrt(0.5 * (dot(across, across) + dot(down, down))), 1.0);
    // Anything wider than the stored range would fill the whole quad.
    let reach = 0.5 * screen_range - 0.5;
    let width = min(style.outline_width, reach);
    let blur = min(style.shadow_blur, reach - width) + 0.5;

    let edge = distances(corner.uv, corner.uv_bounds).x * screen_range;
    let shade = distances(corner.uv - style.shadow_offset / size, corner.uv_bounds).y * screen_range;
    let fill = ink(style.fill_color, edge + 0.5);
    let outline = ink(style.outline_color, select(0.0, edge + width + 0.5, width > 0.0));
    let shadow = ink(style.shadow_color, smoothstep(-blur, blur, shade + width));
    return fill + (1.0 - fill.a) * (outline + (1.0 - outline.a) * shadow);
}
