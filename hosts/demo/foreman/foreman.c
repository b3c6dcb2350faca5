/* The foreman's skeleton, painted shade and animation. */
#include "demo/foreman/foreman.h"

#include <cglm/struct/euler.h>
#include <cglm/struct/quat.h>

enum { KEYS = 49 };

#define IDLE_SECONDS 8.0f

/* Pivots are in the model's space; no joint is turned at rest. */
static const struct {
    const char *name;
    int32_t parent;
    float pivot[3];
} skeleton[JOINT_COUNT] = {
    [ROOT] = {"Foreman", -1, {0, 0, 0}},
    [FEET] = {"Feet", ROOT, {0, 0, 0}},
    [HIPS] = {"Hips", FEET, {0, 0.9f, 0}},
    [CHEST] = {"Chest", HIPS, {0, 1.15f, 0}},
    [HEAD] = {"Head", CHEST, {0, 1.66f, 0.05f}},
    [WHISKERS] = {"Whiskers", HEAD, {0, 1.8f, 0.28f}},
    [WRENCH] = {"Wrench", CHEST, {-0.47f, 1.65f, 0.05f}},
};

/* A sway is its amount (metres, degrees or scale) times a sine; a swell eases from rest to its
 * amount and back. Whole cycles make the loop seamless, and start it at the rest pose. */
typedef struct motion {
    joint_id joint;
    lw_channel_path path;
    float sway[3], sway_cycles, swell[3], swell_cycles;
} motion;

static const motion idle[] = {
    {HIPS, LW_PATH_TRANSLATION, {0.03f, 0, 0}, 1, {0, -0.012f, 0}, 2},
    {HIPS, LW_PATH_ROTATION, {0, 2, 2}, 1},
    {CHEST, LW_PATH_ROTATION, {0, 2, -3}, 1, {-1.8f, 0, 0}, 3},
    {CHEST, LW_PATH_SCALE, .swell = {0.015f, 0.012f, 0.03f}, 3},
    {HEAD, LW_PATH_ROTATION, {0, 20, 2}, 1, {3, 0, 0}, 2},
    {WHISKERS, LW_PATH_ROTATION, {0, 0, 3}, 4},
    {WRENCH, LW_PATH_ROTATION, .swell = {3, 0, 0}, 3},
};

/* Balls that stand for his masses, as centre and radius. */
static const float masses[][4] = {
    {0, 1.33f, 0.04f, 0.29f},     {-0.2f, 1.42f, 0, 0.2f},       {0.2f, 1.42f, 0, 0.2f},
    {0, 0.98f, 0.02f, 0.22f},     {0, 1.73f, 0.14f, 0.125f},     {0, 2.04f, 0.1f, 0.14f},
    {-0.5f, 1.42f, 0.02f, 0.11f}, {0.52f, 1.45f, -0.03f, 0.11f}, {-0.5f, 1.22f, 0.31f, 0.1f},
    {-0.3f, 1.38f, 0.45f, 0.09f}, {0.42f, 1.02f, 0.04f, 0.1f},   {-0.17f, 0.7f, 0.02f, 0.12f},
    {0.18f, 0.7f, 0.02f, 0.12f}};

/* Paints warm shade into the hollows, and darkens him towards the feet to lead the eye up. */
static void paint_shade(vertex *v) {
    float open = 0.8f + 0.2f * glm_smoothstep(-0.8f, 0.4f, v->normal.y);
    for (size_t i = 0; i < COUNT(masses); i++) {
        const vec3s to_mass = glms_vec3_sub(vector(masses[i]), v->position);
        const float distance = glms_vec3_norm(to_mass);
        const float size = fminf(masses[i][3] / distance, 1);
        open *=
            1 - 0.95f * size * size * glm_clamp_zo(glms_vec3_dot(v->normal, to_mass) / distance);
    }
    const vec3s shade = glms_vec3_lerp((vec3s){{0.24f, 0.17f, 0.18f}}, glms_vec3_one(), open);
    const float rise = glm_lerp(0.45f, 1, glm_smoothstep(0.1f, 1.35f, v->position.y));
    v->color = glms_vec3_scale(glms_vec3_mul(v->color, shade), rise);
}

static vec3s rest_translation(joint_id joint) {
    const int32_t parent = joint == ROOT ? ROOT : skeleton[joint].parent;
    return glms_vec3_sub(vector(skeleton[joint].pivot), vector(skeleton[parent].pivot));
}

static void write_keys(const motion *m, float *values) {
    for (size_t key = 0; key < KEYS; key++) {
        const float phase = TURN * (float)(key % (KEYS - 1)) / (KEYS - 1);
        const vec3s amount = along(glms_vec3_scale(vector(m->sway), sinf(phase * m->sway_cycles)),
                                   vector(m->swell), 0.5f - 0.5f * cosf(phase * m->swell_cycles));
        if (m->path == LW_PATH_ROTATION) {
            const vec3s radians = glms_vec3_scale(amount, glm_rad(1));
            const versors turn = glms_mat4_quat(glms_euler_xyz(radians));
            memcpy(values + 4 * key, turn.raw, sizeof turn.raw);
        } else {
            const vec3s rest =
                m->path == LW_PATH_SCALE ? glms_vec3_one() : rest_translation(m->joint);
            const vec3s value = glms_vec3_add(rest, amount);
            memcpy(values + 3 * key, value.raw, sizeof value.raw);
        }
    }
}

static lw_result create_rig(lw_scene *scene, const lw_part_desc *parts, uint32_t part_count,
                            lw_model *out, lw_error *err) {
    lw_node_desc nodes[JOINT_COUNT];
    uint32_t joints[JOINT_COUNT];
    float inverse_binds[JOINT_COUNT * 16];
    for (joint_id i = 0; i < JOINT_COUNT; i++) {
        const vec3s translation = rest_translation(i);
        const vec3s back = glms_vec3_negate(vector(skeleton[i].pivot));
        nodes[i] = lw_node_defaults();
        nodes[i].name = skeleton[i].name;
        nodes[i].parent = skeleton[i].parent;
        memcpy(nodes[i].translation, translation.raw, sizeof translation.raw);
        joints[i] = i;
        lw_transform(back.raw, NULL, NULL, inverse_binds + (size_t)16 * i);
    }
    float times[KEYS];
    for (int key = 0; key < KEYS; key++) times[key] = IDLE_SECONDS * (float)key / (KEYS - 1);
    float values[COUNT(idle)][4 * KEYS];
    lw_channel_desc channels[COUNT(idle)];
    for (size_t i = 0; i < COUNT(idle); i++) {
        write_keys(&idle[i], values[i]);
        channels[i] = (lw_channel_desc){
            sizeof channels[i], idle[i].joint, idle[i].path, LW_INTERPOLATION_LINEAR, KEYS, times,
            values[i]};
    }
    const lw_skin_desc skin = {sizeof skin, JOINT_COUNT, joints, inverse_binds};
    const lw_animation_desc animation = {sizeof animation, COUNT(idle), "Idle", channels};
    const lw_model_desc model = {.struct_size = sizeof model,
                                 .name = "Foreman",
                                 .node_count = JOINT_COUNT,
                                 .nodes = nodes,
                                 .part_count = part_count,
                                 .parts = parts,
                                 .skin_count = 1,
                                 .skins = &skin,
                                 .animation_count = 1,
                                 .animations = &animation};
    return lw_model_create(scene, &model, out, err);
}

lw_result foreman_create(lw_scene *scene, const lw_material materials[MATERIAL_COUNT],
                         lw_model *out, lw_error *err) {
    builder b = builder_start();
    add_foreman_body(&b);
    add_foreman_head(&b);
    for (const batch *it = b.batches; it < b.batches + MATERIAL_COUNT; it++) {
        for (uint32_t i = 0; i < it->vertex_count; i++) paint_shade(&it->vertices[i]);
    }
    lw_mesh meshes[MATERIAL_COUNT];
    const lw_result result = builder_upload(&b, scene, true, meshes, err);
    builder_free(&b);
    if (result != LW_OK) return result;

    lw_part_desc parts[MATERIAL_COUNT];
    uint32_t count = 0;
    for (size_t i = 0; i < MATERIAL_COUNT; i++) {
        if (!meshes[i].id) continue;
        parts[count++] = (lw_part_desc){sizeof parts[0], ROOT, meshes[i], materials[i], true, 0};
    }
    return create_rig(scene, parts, count, out, err);
}
