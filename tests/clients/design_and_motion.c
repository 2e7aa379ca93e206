/* Strokes, set operations, components, tracing and motion. */
#include "check.h"

static const gfld_transform STILL = {1, 0, 0, 1, 0, 0}, ASIDE = {1, 0, 0, 1, 0.9f, 0.3f};
static const gfld_rect AREA = {-1, -1, 2, 2};
static gfld_field *square, *made;

/* The distance at a point of the field that was just made, which is then freed. */
static float depth_at(float x, float y) {
    gfld_point point = {x, y};
    gfld_sample sample;
    OK(gfld_field_sample(made, &point, 1, &sample));
    gfld_field_free(made);
    return sample.distance;
}

static void strokes(const gfld_path *outline) {
    gfld_stroke_options pen;
    OK(gfld_stroke_options_init(&pen, sizeof pen));
    pen.nib = GFLD_NIB_SQUARE;
    float width = 0.2f, angle = 0;
    OK(gfld_field_new_stroke_along(outline, &width, 1, &angle, 1, &pen, &made));
    NEAR(depth_at(0.5f, 0.5f), -0.4, 0.002);
    gfld_stroke_point dot = {{1, 1}, 2, 0};
    OK(gfld_field_new_stroke_through(&dot, 1, width, NULL, &made));
    NEAR(depth_at(1, 1), 0.2, 0.002);

    gfld_stroke_point shaky[] = {{{0, 0}, 1, 0}, {{1, 0.04f}, 1, 0}, {{2, 0}, 1, 0}};
    OK(gfld_stroke_options_init(&pen, sizeof pen));
    pen.tolerance = 0.05f;
    OK(gfld_field_new_stroke_through(shaky, 3, width, &pen, &made));
    NEAR(depth_at(1, 0), 0.1, 0.002);
    gfld_point track[] = {{0, 0}, {1, 0.04f}, {2, 0}};
    gfld_path *line;
    OK(gfld_path_new_fitted(track, 3, 0.05f, &line));
    OK(gfld_field_new_stroke_along(line, &width, 1, &angle, 1, NULL, &made));
    NEAR(depth_at(1, 0), 0.1, 0.002);
    gfld_path_free(line);
    CHECK(gfld_path_new_fitted(track, 3, -1, &line) == GFLD_INVALID_ARGUMENT);
}

static void operations(void) {
    gfld_field *other, *both;
    OK(gfld_field_new_transformed(square, &ASIDE, &other));
    OK(gfld_field_new_combined(square, other, GFLD_OPERATION_INTERSECTION, 0, &both));
    gfld_transform to_texels = {16, 0, 0, -16, 0, 20};
    gfld_texture *texture;
    gfld_texture_mismatch mismatch;
    OK(gfld_texture_new(both, 24, 24, &to_texels, NULL, &texture));
    OK(gfld_texture_measure(texture, both, &to_texels, &mismatch, sizeof mismatch));
    CHECK(mismatch.pixels < 0.002f);
    gfld_texture_free(texture);
    gfld_field_free(other);
    OK(gfld_field_new_rebuilt(both, &made));
    NEAR(depth_at(1.3f, -0.1f), -0.5, 0.002);
    gfld_designed_glyph glyph = {both, 'l', 1};
    gfld_bytes *pack;
    gfld_font *font;
    const uint8_t *data;
    size_t length;
    OK(gfld_fields_pack(&glyph, 1, NULL, &pack));
    OK(gfld_bytes_get_data(pack, &data, &length));
    OK(gfld_font_new(data, length, 0, &font));
    OK(gfld_field_new_from_glyph(font, glyph_of(font, 'l'), &made));
    NEAR(depth_at(0.905f, 0.6f), 0.005, 0.002);
    gfld_font_free(font);
    gfld_bytes_free(pack);
    gfld_field_free(both);
    OK(gfld_field_new_offset(square, 0.5f, &made));
    NEAR(depth_at(1.3f, 1.4f), 0, 0.001);
    gfld_point offsets[4] = {{0, 1}, {0, 1}, {0, 1}, {0, 1}};
    OK(gfld_field_new_deformed(square, &AREA, 2, offsets, 4, &made));
    NEAR(depth_at(0.5f, 1.5f), 0.5, 0.001);
    OK(gfld_field_new_morphed(square, square, 0.5f, &made));
    NEAR(depth_at(0.5f, 0.5f), 0.5, 0.005);
}

static void components(void) {
    gfld_components *set;
    gfld_component_part stem = {square, NULL, 0, STILL, GFLD_OPERATION_UNION, 0}, use = {NULL, "stem", 4, ASIDE, GFLD_OPERATION_UNION, 0};
    OK(gfld_components_new(&set));
    OK(gfld_components_define(set, "I", 1, &use, sizeof use, 1));
    CHECK(gfld_field_new_from_component(set, "I", 1, &made) == GFLD_NOT_FOUND);
    OK(gfld_components_define(set, "stem", 4, &stem, sizeof stem, 1));
    OK(gfld_field_new_from_component(set, "I", 1, &made));
    gfld_components_free(set);
    NEAR(depth_at(1.4f, 0.8f), 0.5, 0.001);
}

static void images(void) {
    gfld_render_options options = options_at(20);
    gfld_bitmap_options ink_is_light;
    gfld_trace_options tracing;
    gfld_image *image;
    gfld_path *path;
    size_t count;
    OK(gfld_bitmap_options_init(&ink_is_light, sizeof ink_is_light));
    OK(gfld_trace_options_init(&tracing, sizeof tracing));
    ink_is_light.invert = 1;
    OK(gfld_image_new_blurred(square, &options, 0, 0, &STILL, &STILL, &image));
    OK(gfld_field_new_from_image(image, &ink_is_light, &made));
    NEAR(depth_at(4.5f, 10.5f), 4.5, 0.01);
    OK(gfld_path_new_traced_image(image, &ink_is_light, &tracing, &path));
    OK(gfld_path_get_commands(path, NULL, 0, &count));
    CHECK(count == 5);
    gfld_path_free(path);
    gfld_image_free(image);
    OK(gfld_path_new_traced_field(square, NULL, &path));
    OK(gfld_path_get_commands(path, NULL, 0, &count));
    CHECK(count == 5);
    gfld_path_free(path);
}

static void bodies(void) {
    gfld_collider *collider;
    gfld_contact contact;
    OK(gfld_collider_new(square, &collider));
    OK(gfld_collider_get_contact(collider, &STILL, collider, &ASIDE, &contact));
    NEAR(contact.depth * contact.normal.x, 0.1, 0.001);
    gfld_collider_free(collider);

    gfld_world *world;
    gfld_body_options options;
    gfld_transform place;
    uint32_t body;
    float energy;
    OK(gfld_body_options_init(&options, sizeof options));
    options.position.y = 2;
    OK(gfld_world_new(0, -10, &world));
    OK(gfld_world_add_wall(world, 0, 0, 0, 1));
    OK(gfld_world_add_body(world, square, &options, &body));
    CHECK(gfld_world_step(world, -1) == GFLD_INVALID_ARGUMENT);
    OK(gfld_world_step(world, 3));
    OK(gfld_world_get_place(world, body, &place));
    OK(gfld_world_get_energy(world, &energy));
    NEAR(energy, 5, 0.05);
    OK(gfld_field_new_from_body(world, body, &made));
    gfld_world_free(world);
    NEAR(depth_at(place.dx + 0.5f, 0), 0, 0.005);
}

static void effects(void) {
    gfld_particles *particles;
    gfld_particle_options forces;
    gfld_point position;
    size_t count;
    OK(gfld_particle_options_init(&forces, sizeof forces));
    forces.attraction = 4;
    OK(gfld_particles_new(1, &AREA, 5, &particles));
    OK(gfld_particles_step(particles, square, &forces, 4));
    OK(gfld_particles_get_positions(particles, &position, 1, &count));
    CHECK(fabs(position.x - 0.5) <= 0.51 && fabs(position.y - 0.5) <= 0.51);
    OK(gfld_field_new_from_particles(particles, 0.25f, &made));
    NEAR(depth_at(position.x, position.y), 0.25, 1e-6);
    gfld_particles_free(particles);

    gfld_level_set *set;
    gfld_level_set_options speeds;
    OK(gfld_level_set_options_init(&speeds, sizeof speeds));
    speeds.growth = -0.2f;
    OK(gfld_level_set_new(square, &AREA, 100, 0, &set));
    OK(gfld_level_set_step(set, &speeds, 1));
    OK(gfld_field_new_from_level_set(set, &made));
    gfld_level_set_free(set);
    NEAR(depth_at(0.2f, 0.5f), 0, 0.005);
}

static void currents(void) {
    gfld_level_set *set;
    gfld_vortex vortex = {{0.5f, 0.5f}, 1000, 0.7853982f};
    OK(gfld_level_set_new(square, &AREA, 64, 0, &set));
    OK(gfld_level_set_set_vortices(set, &vortex, sizeof vortex, 1));
    OK(gfld_level_set_step(set, NULL, 1));
    OK(gfld_field_new_from_level_set(set, &made));
    NEAR(depth_at(1, 1), 0.5 - sqrt(0.5), 0.001);
    gfld_level_set_free(set);

    gfld_level_set_options fluid;
    OK(gfld_level_set_options_init(&fluid, sizeof fluid));
    fluid.weight = 4;
    OK(gfld_level_set_new(square, &AREA, 64, 0, &set));
    vortex.radius = 0;
    CHECK(gfld_level_set_stir(set, &vortex, sizeof vortex, 1) == GFLD_INVALID_ARGUMENT);
    OK(gfld_level_set_stir(set, NULL, sizeof vortex, 0));
    OK(gfld_level_set_step(set, &fluid, 0.5f));
    OK(gfld_field_new_from_level_set(set, &made));
    CHECK(depth_at(0.5f, -0.05f) > 0);
    gfld_level_set_free(set);

    gfld_particles *particles;
    gfld_particle_options forces;
    gfld_point position;
    size_t count;
    OK(gfld_particle_options_init(&forces, sizeof forces));
    forces.attraction = forces.repulsion = 4;
    forces.clearance = 0.3f;
    OK(gfld_particles_new(1, &AREA, 5, &particles));
    OK(gfld_particles_step(particles, square, &forces, 4));
    OK(gfld_particles_get_positions(particles, &position, 1, &count));
    NEAR(hypot(fmax(fabs(position.x - 0.5) - 0.5, 0), fmax(fabs(position.y - 0.5) - 0.5, 0)), 0.3, 0.001);
    gfld_particles_free(particles);
}

static void marks(void) {
    uint8_t pixels[20][20] = {{0}};
    gfld_canvas canvas;
    gfld_marks lines;
    OK(gfld_canvas_init(&canvas, sizeof canvas));
    canvas.pixels = &pixels[0][0];
    canvas.length = sizeof pixels;
    canvas.width = canvas.height = 20;
    OK(gfld_marks_init(&lines, sizeof lines));
    lines.kind = GFLD_MARK_HATCHING;
    lines.spacing = 0.25f;
    lines.width = 0.1f;
    OK(gfld_field_draw_marks(square, &lines, sizeof lines, 1, 20, 0, 20, &canvas));
    CHECK(pixels[9][8] == 255 && pixels[10][8] == 255 && pixels[11][8] == 0);
    lines.kind = 3;
    CHECK(gfld_field_draw_marks(square, &lines, sizeof lines, 1, 20, 0, 20, &canvas) == GFLD_INVALID_ARGUMENT);
}

int main(void) {
    gfld_path *outline;
    OK(gfld_path_new_from_svg("M0 0H1V1H0Z", 11, &outline));
    OK(gfld_field_new(outline, GFLD_FILL_NON_ZERO, &square));
    strokes(outline);
    operations();
    components();
    images();
    bodies();
    effects();
    currents();
    marks();
    gfld_path_free(outline);
    gfld_field_free(square);
    return 0;
}
