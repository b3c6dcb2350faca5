#include "render/glsl.h"

#include <stdlib.h>

#include "render/glsl_names.h"
#include "render/lights.h"

#include "area_lights.glsl.h"
#include "background.glsl.h"
#include "decals.glsl.h"
#include "depth.glsl.h"
#include "effect.glsl.h"
#include "effect_pass.glsl.h"
#include "forward.glsl.h"
#include "frame.glsl.h"
#include "handover.glsl.h"
#include "indirect.glsl.h"
#include "lamp.glsl.h"
#include "lamp_vertex.glsl.h"
#include "light.glsl.h"
#include "light_loop.glsl.h"
#include "material.glsl.h"
#include "mesh_vertex.glsl.h"
#include "meter.glsl.h"
#include "output.glsl.h"
#include "reflections.glsl.h"
#include "screen.glsl.h"
#include "screen_vertex.glsl.h"
#include "shadows.glsl.h"
#include "soft_shadows.glsl.h"
#include "store.glsl.h"
#include "surface.glsl.h"
#include "table.glsl.h"
#include "volume.glsl.h"
#include "volume_vertex.glsl.h"

/* Mesa gives source number 0 for many errors, so the line number carries the file's too. */
enum { LINES_PER_FILE = 1 << 16 };

static void add_file(glsl *out, lw_glsl file) {
    if (out->file_count < MAX_GLSL_FILES) out->files[out->file_count++] = file.file;
    text_printf(&out->source, "#line %u %u\n%s\n#line 1 0\n", out->file_count * LINES_PER_FILE + 1,
                out->file_count, file.text);
}

#define ADD_CORE(out, name) add_file((out), (lw_glsl){"lightwarp/" #name ".glsl", name##_glsl})

static uint32_t screen_param_count(const variant *wanted) {
    uint32_t count = wanted->tone_map ? wanted->tone_map->look->info.param_count : 0;
    for (uint32_t i = 0; i < wanted->effect_count; i++) {
        const uint32_t end =
            wanted->effects[i]->first_param + wanted->effects[i]->look->info.param_count;
        if (end > count) count = end;
    }
    return count;
}

static void begin(glsl *out, const variant *wanted, const char *varying) {
#define FEATURE_NAME(name) #name,
    static const char *const features[] = {FEATURE_LIST(FEATURE_NAME)};
#undef FEATURE_NAME
    const variant_key *key = &wanted->key;
    text_append(&out->source, "#version 410 core\n");
    for (uint32_t i = 0; i < FEATURE_COUNT; i++) {
        text_printf(&out->source, "#define LW_%s %d\n", features[i],
                    (int)(key->features >> i & 1U));
    }
    const struct {
        const char *name;
        uint32_t value;
    } numbers[] = {
        {"LW_MAPS", key->maps},
        {"LW_MAPS_ON_UV1", key->maps_on_uv1},
        {"LW_SUNS", key->suns},
        {"LW_SAMPLES", key->samples},
        {"LW_CORE_TERM", key->core_term},
        {"LW_LIGHT_TEXELS", LIGHT_TEXELS},
        {"LW_TABLE_WIDTH", TABLE_WIDTH},
        {"LW_TABLE_HEADER", TABLE_HEADER},
        {"LW_SCREEN_PARAMS", screen_param_count(wanted)},
        {"LW_LAMP_STEPS", LAMP_STEPS},
        {"LW_LAST_PROBE_LEVEL", PROBE_LEVELS - 1},
        {"LW_PARAM_COUNT", wanted->shading ? wanted->shading->look->info.param_count : 0},
        {"lw_term", key->term}};
    for (uint32_t i = 0; i < LW_COUNT(numbers); i++) {
        text_printf(&out->source, "#define %s %u\n", numbers[i].name, numbers[i].value);
    }
    text_printf(&out->source, "#define LW_VARYING %s\n", varying);
    ADD_CORE(out, frame);
    ADD_CORE(out, table);
}

/* Number i is element i of the vec4 array PREFIXs_, and texture i is the sampler PREFIX_map_i. */
static void define_param(text *out, const tuned_look *tuned, uint32_t index, const char *prefix) {
    static const char *const swizzles[] = {[LW_PARAM_FLOAT] = "x",
                                           [LW_PARAM_VEC2] = "xy",
                                           [LW_PARAM_VEC3] = "xyz",
                                           [LW_PARAM_VEC4] = "xyzw",
                                           [LW_PARAM_COLOR] = "rgb"};
    const lw_param *param = tuned->look->info.params[index];
    const int constant = param_is_constant(param) ? (int)tuned->numbers[index][0] : 0;
    const uint32_t at = tuned->first_param + index;
    if (param_takes_texture(param)) text_printf(out, "uniform sampler2D %s_map_%u;\n", prefix, at);
    text_printf(out, "#define p_%s ", param->name);
    switch (param->type) {
    case LW_PARAM_BOOL: text_append(out, constant ? "true\n" : "false\n"); break;
    case LW_PARAM_ENUM: text_printf(out, "%d\n", constant); break;
    case LW_PARAM_INT: text_printf(out, "int(%ss_[%u].x)\n", prefix, at); break;
    case LW_PARAM_TEXTURE: text_printf(out, "%s_map_%u\n", prefix, at); break;
    case LW_PARAM_TABLE:
        text_printf(out, "%s_map_%u, %ss_[%u].xy, %d\n", prefix, at, prefix, at,
                    (int)tuned->numbers[index][2]);
        break;
    default: text_printf(out, "%ss_[%u].%s\n", prefix, at, swizzles[param->type]); break;
    }
    for (uint32_t i = 0; param->type == LW_PARAM_ENUM && param->choices[i]; i++) {
        text_printf(out, "#define %s_%s %u\n", param->name, param->choices[i], i);
    }
    if (param_has_flag(param)) {
        text_printf(out, "#define has_%s %s\n", param->name,
                    tuned->stated >> index & 1U ? "true" : "false");
    }
}

static void undefine_param(text *out, const lw_param *param) {
    text_printf(out, "#undef p_%s\n#undef has_%s\n", param->name, param->name);
    for (uint32_t i = 0; param->type == LW_PARAM_ENUM && param->choices[i]; i++) {
        text_printf(out, "#undef %s_%s\n", param->name, param->choices[i]);
    }
}

/* The parameters are macros that last for one look's files, so that two looks can share a shader.
 */
static void add_stages(glsl *out, const tuned_look *tuned, const lw_glsl *files, uint32_t count,
                       const char *prefix) {
    const lw_look *info = &tuned->look->info;
    for (uint32_t i = 0; i < info->param_count; i++) define_param(&out->source, tuned, i, prefix);
    for (uint32_t i = 0; i < info->term_count; i++) {
        text_printf(&out->source, "#define term_%s %u\n", info->terms[i], i + 1);
    }
    for (uint32_t i = 0; i < count; i++) add_file(out, files[i]);
    for (uint32_t i = 0; i < info->param_count; i++) undefine_param(&out->source, info->params[i]);
}

/* Its names get the suffix _xNUMBER: 0 for the tone map, and from 1 for the effects. */
static void add_screen_stage(glsl *out, const tuned_look *tuned, uint32_t number) {
    text undo = {0};
    glsl_isolate_names(tuned->look->fragment.text, number, &out->source, &undo);
    add_stages(out, tuned, &tuned->look->fragment, 1, "lw_screen");
    if (undo.chars) text_append(&out->source, undo.chars);
    out->source.failed |= undo.failed;
    text_free(&undo);
}

static void add_store(glsl *out, const tuned_look *tone_map) {
    ADD_CORE(out, screen);
    if (tone_map) add_screen_stage(out, tone_map, 0);
    ADD_CORE(out, store);
}

static void define_effect_calls(text *out, const char *macro, uint32_t first, uint32_t end,
                                const char *limit) {
    text_printf(out, "#define %s", macro);
    for (uint32_t i = first; i < end; i++) {
        text_printf(out, " color = clamp(lw_guard(effect_x%u(color, uv), color), 0.0, %s);", i + 1,
                    limit);
    }
    text_append(out, "\n");
}

static void add_effects(glsl *out, const variant *wanted) {
    ADD_CORE(out, effect);
    for (uint32_t i = 0; i < wanted->effect_count; i++)
        add_screen_stage(out, wanted->effects[i], i + 1);
    if (wanted->function) {
        text_printf(&out->source, "#define LW_PASS_FUNCTION %s_x1\n", wanted->function);
        ADD_CORE(out, effect_pass);
        return;
    }
    define_effect_calls(&out->source, "LW_HDR_EFFECTS", 0, wanted->hdr_effect_count,
                        "lw_scalars_.w");
    define_effect_calls(&out->source, "LW_DISPLAY_EFFECTS", wanted->hdr_effect_count,
                        wanted->effect_count, "1.0");
    ADD_CORE(out, output);
}

static void assemble_mesh_program(const variant *wanted, glsl *vertex, glsl *fragment) {
    const tuned_look *shading = wanted->shading;
    ADD_CORE(vertex, material);
    lw_glsl stages[2];
    uint32_t count = 0;
    if (wanted->key.features & FEATURE(VERTEX_STAGE)) stages[count++] = shading->look->vertex;
    if (wanted->key.features & FEATURE(HULL_STAGE)) stages[count++] = shading->look->hull;
    if (count) add_stages(vertex, shading, stages, count, "lw_param");
    ADD_CORE(vertex, mesh_vertex);

    ADD_CORE(fragment, material);
    ADD_CORE(fragment, surface);
    if (wanted->key.kind == PROGRAM_DEPTH) {
        ADD_CORE(fragment, depth);
        return;
    }
    if (wanted->key.features & FEATURE(DECALS)) ADD_CORE(fragment, decals);
    ADD_CORE(fragment, indirect);
    ADD_CORE(fragment, reflections);
    ADD_CORE(fragment, light);
    ADD_CORE(fragment, shadows);
    if (wanted->key.features & FEATURE(SOFT_SHADOWS)) ADD_CORE(fragment, soft_shadows);
    if (wanted->key.features & AREA_FEATURES) ADD_CORE(fragment, area_lights);
    add_store(fragment, wanted->tone_map);
    if (wanted->key.kind == PROGRAM_METER)
        ADD_CORE(fragment, meter);
    else
        add_stages(fragment, shading, &shading->look->fragment, 1, "lw_param");
    ADD_CORE(fragment, light_loop);
    ADD_CORE(fragment, forward);
}

void glsl_assemble(const variant *wanted, glsl *vertex, glsl *fragment) {
    *vertex = *fragment = (glsl){0};
    begin(vertex, wanted, "out");
    begin(fragment, wanted, "in");
    if (wanted->key.kind < PROGRAM_BACKGROUND) {
        assemble_mesh_program(wanted, vertex, fragment);
        return;
    }
    add_store(fragment, wanted->tone_map);
    if (wanted->key.kind == PROGRAM_LAMPS) {
        ADD_CORE(vertex, light);
        ADD_CORE(vertex, lamp_vertex);
        ADD_CORE(fragment, lamp);
        return;
    }
    if (wanted->key.kind == PROGRAM_VOLUME) {
        ADD_CORE(vertex, volume_vertex);
        ADD_CORE(fragment, volume);
        return;
    }
    ADD_CORE(vertex, screen_vertex);
    if (wanted->key.kind == PROGRAM_BACKGROUND)
        ADD_CORE(fragment, background);
    else if (wanted->key.kind == PROGRAM_HANDOVER)
        ADD_CORE(fragment, handover);
    else
        add_effects(fragment, wanted);
}

/* Mesa writes "3:12(5): ...", NVIDIA "3(12) : ...", and others "ERROR: 3:12: ...". */
static const char *explain_place(const glsl *shader, const char *line, text *out) {
    const char *start = strncmp(line, "ERROR: ", 7) == 0 ? line + 7 : line;
    char *end = NULL;
    const unsigned long source = strtoul(start, &end, 10);
    if (end == start || (*end != ':' && *end != '(')) return line;
    const bool bracketed = *end == '(';
    const unsigned long number = strtoul(end + 1, &end, 10);
    const unsigned long file = number >= LINES_PER_FILE ? number / LINES_PER_FILE : source;
    if (file < 1 || file > shader->file_count) return line;
    text_printf(out, "%s:%lu", shader->files[file - 1], number % LINES_PER_FILE);
    return bracketed && *end == ')' ? end + 1 : end;
}

void glsl_explain(const glsl *shader, const char *log, text *out) {
    while (*log) {
        const char *rest = explain_place(shader, log, out);
        const size_t length = strcspn(rest, "\n");
        log = rest + length + strspn(rest + length, "\n");
        text_printf(out, "%.*s%s", (int)length, rest, *log ? "\n" : "");
    }
}
