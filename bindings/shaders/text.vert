#version 300 es
// One instance is one glyph: draw four vertices as a triangle strip.

uniform mat4 toClipSpace;

layout(location = 0) in vec4 plane;   // the quad's left, bottom, right and top
layout(location = 1) in vec4 texels;  // u and v at those sides

out vec2 uv;
flat out vec4 uvBounds;

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    uv = mix(texels.xy, texels.zw, corner);
    uvBounds = vec4(min(texels.xy, texels.zw), max(texels.xy, texels.zw));
    gl_Position = toClipSpace * vec4(mix(plane.xy, plane.zw, corner), 0.0, 1.0);
}
