#include "post/cards.h"

void use_effects(stage *s, const char *const *ids) {
    uint32_t count = 0;
    while (ids[count]) count++;
    assert_ok(lw_scene_set_effects(s->scene, ids, count, &err));
}

void tune(stage *s, const char *id, const char *name, double number) {
    set_number(s, (lw_material){0}, id, name, (float)number);
}

void face_cards(stage *s, uint32_t size) {
    set_size(s, size);
    set_ev100(s, 0);
    set_camera(s, (lw_camera_desc){.target = {0, 0, -1}, .fov_y = 90});
    assert_ok(lw_scene_set_tone_map(s->scene, "linear", &err));
}

lw_object add_card(stage *s, card shape) {
    const double depth = shape.depth > 0 ? shape.depth : 4;
    const double pixel = 2 * depth / s->frame.height;
    placement where = {.rotation = {0, 0, (float)shape.turn}};
    store(where.position, (vec){shape.x * pixel - depth, depth - shape.y * pixel, -depth});
    store(where.scale, times((vec){shape.width, shape.height, 1}, pixel / 2));
    return place(s, quad_mesh(s), add_material(s, glowing(times(shape.level, 1.2))), where);
}

double light_shown(lw_image picture, uint32_t x, uint32_t y) {
    const double level = pixel_at(picture, x, y).y / 255;
    return level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4);
}
