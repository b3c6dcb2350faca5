#include "render/programs/templates.h"

#include "area_lights.glsl.h"
#include "decals.glsl.h"
#include "effect.glsl.h"
#include "effect_pass.glsl.h"
#include "forward.glsl.h"
#include "indirect.glsl.h"
#include "light.glsl.h"
#include "light_loop.glsl.h"
#include "material.glsl.h"
#include "mesh_vertex.glsl.h"
#include "output.glsl.h"
#include "reflections.glsl.h"
#include "shadows.glsl.h"
#include "soft_shadows.glsl.h"
#include "surface.glsl.h"

void assemble_mesh(const variant *wanted, glsl *vertex, glsl *fragment) {
    const tuned_look *shading = wanted->shading;
    ADD_CORE(vertex, material);
    lw_glsl stages[2];
    uint32_t count = 0;
    if (wanted->key.features & FEATURE(VERTEX_STAGE)) stages[count++] = shading->look->vertex;
    if (wanted->key.features & FEATURE(HULL_STAGE)) stages[count++] = shading->look->hull;
    if (count) glsl_add_stages(vertex, shading, stages, count);
    ADD_CORE(vertex, mesh_vertex);
    ADD_CORE(fragment, material);
    ADD_CORE(fragment, surface);
}

void assemble_lit_mesh(const variant *wanted, lw_glsl stages, glsl *vertex, glsl *fragment) {
    const uint64_t features = wanted->key.features;
    assemble_mesh(wanted, vertex, fragment);
    if (features & FEATURE(DECALS)) ADD_CORE(fragment, decals);
    ADD_CORE(fragment, indirect);
    ADD_CORE(fragment, reflections);
    ADD_CORE(fragment, light);
    ADD_CORE(fragment, shadows);
    if (features & FEATURE(SOFT_SHADOWS)) ADD_CORE(fragment, soft_shadows);
    if (features & AREA_FEATURES) ADD_CORE(fragment, area_lights);
    glsl_add_store(fragment, wanted);
    if (wanted->shading)
        glsl_add_stages(fragment, wanted->shading, &stages, 1);
    else
        glsl_add(fragment, stages);
    ADD_CORE(fragment, light_loop);
    ADD_CORE(fragment, forward);
}

static void assemble_forward(const variant *wanted, glsl *vertex, glsl *fragment) {
    assemble_lit_mesh(wanted, wanted->shading->look->fragment, vertex, fragment);
}

const program_template forward_template = {"forward", MESH_RESOURCES | SHADING_RESOURCES,
                                           assemble_forward};

static void define_effect_calls(text *out, const char *macro, uint32_t first, uint32_t end,
                                const char *limit) {
    text_printf(out, "#define %s", macro);
    for (uint32_t i = first; i < end; i++) {
        text_printf(out, " color = clamp(lw_guard(effect_x%u(color, uv), color), 0.0, %s);", i + 1,
                    limit);
    }
    text_append(out, "\n");
}

static void assemble_effects(const variant *wanted, glsl *vertex, glsl *fragment) {
    glsl_add_screen_frame(wanted, vertex, fragment);
    if (wanted->effect_count) ADD_CORE(fragment, effect);
    for (uint32_t i = 0; i < wanted->effect_count; i++)
        glsl_add_screen_stage(fragment, wanted->effects[i], i + 1);
    if (wanted->function) {
        text_printf(&fragment->source, "#define LW_PASS_FUNCTION %s_x1\n", wanted->function);
        ADD_CORE(fragment, effect_pass);
        return;
    }
    define_effect_calls(&fragment->source, "LW_HDR_EFFECTS", 0, wanted->hdr_effect_count,
                        "lw_scalars_.w");
    define_effect_calls(&fragment->source, "LW_DISPLAY_EFFECTS", wanted->hdr_effect_count,
                        wanted->effect_count, "1.0");
    ADD_CORE(fragment, output);
}

const program_template effects_template = {"effects",
                                           RESOURCE(SCENE_COLOR) | RESOURCE(SCENE_DEPTH) |
                                               RESOURCE(EFFECT_INPUT) | RESOURCE(EFFECT_SOURCE) |
                                               RESOURCE(EFFECT_SECOND),
                                           assemble_effects};
