#include "render/programs/glsl.h"

#include <stdlib.h>

#include "gpu/pipeline.h"
#include "gpu/table.h"
#include "render/programs/blocks.h"
#include "render/programs/glsl_names.h"

#include "color_table.glsl.h"
#include "frame.glsl.h"
#include "screen.glsl.h"
#include "screen_vertex.glsl.h"
#include "store.glsl.h"
#include "tables.glsl.h"

/* Mesa gives source number 0 for many errors, so the line number carries the file's too. */
enum { LINES_PER_FILE = 1 << 16 };

void glsl_add(glsl *out, lw_glsl file) {
    if (out->file_count < MAX_GLSL_FILES) out->files[out->file_count++] = file.file;
    text_printf(&out->source, "#line %u %u\n%s\n#line 1 0\n", out->file_count * LINES_PER_FILE + 1,
                out->file_count, file.text);
}

static uint32_t screen_param_count(const variant *wanted) {
    uint32_t count = wanted->tone_map ? wanted->tone_map->look->info.param_count : 0;
    for (uint32_t i = 0; i < wanted->effect_count; i++) {
        const uint32_t end =
            wanted->effects[i]->first_param + wanted->effects[i]->look->info.param_count;
        if (end > count) count = end;
    }
    return count;
}

/* A map that is absent takes the sampler of one that is there, so that it costs none even where a
 * compiler keeps the code that would read it. */
static uint32_t sampler_of_map(const variant_key *key, uint32_t map) {
    if (key->maps >> map & 1U) return key->same_maps[map] ? key->same_maps[map] - 1U : map;
    uint32_t first = 0;
    while (key->maps && !(key->maps >> first & 1U)) first++;
    return first;
}

static void declare_resources(text *out, const variant *wanted) {
    for (uint32_t id = 0; id < TEXTURE_RESOURCE_COUNT; id++) {
        const texture_resource *row = &texture_resources[id];
        const uint32_t sampler = row->use == USE_MATERIAL ? sampler_of_map(&wanted->key, id) : id;
        if (!(wanted->program->reads & RESOURCE_BIT(id))) continue;
        if (sampler == id)
            text_printf(out, "uniform %s %s;\n", row->glsl_type, row->glsl_name);
        else
            text_printf(out, "#define %s %s\n", row->glsl_name,
                        texture_resources[sampler].glsl_name);
    }
}

static void begin(glsl *out, const variant *wanted, const gpu_limits *limits, const char *varying) {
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
        {"LW_OBJECT_TEXELS", OBJECT_TEXELS},
        {"LW_ROW_SHIFT", limits->buffer_table_texels ? 0 : GPU_TABLE_SHIFT},
        {"LW_INSTANCE_LOCATION", GPU_INSTANCE_LOCATION},
        {"LW_LAST_PROBE_LEVEL", PROBE_LEVELS - 1},
        {"LW_PARAM_COUNT", wanted->shading ? wanted->shading->look->info.param_count : 0},
        {"lw_term", key->term}};
    for (uint32_t i = 0; i < LW_COUNT(numbers); i++) {
        text_printf(&out->source, "#define %s %u\n", numbers[i].name, numbers[i].value);
    }
    text_printf(&out->source, "#define LW_VARYING %s\n", varying);
    ADD_CORE(out, frame);
    ADD_CORE(out, tables);
    ADD_CORE(out, color_table);
    declare_resources(&out->source, wanted);
}

static const char *prefix_of(const tuned_look *tuned) {
    return tuned->look->info.kind == LW_LOOK_SHADING ? "lw_param" : "lw_screen";
}

void glsl_param_sampler(const tuned_look *tuned, uint32_t index, char out[GLSL_SAMPLER_SIZE]) {
    text_format(out, GLSL_SAMPLER_SIZE, "%s_map_%u", prefix_of(tuned),
                tuned->first_param + tuned->samplers[index]);
}

/* Number i is element i of the vec4 array PREFIXs_. */
static void define_param(text *out, const tuned_look *tuned, uint32_t index) {
    static const char *const swizzles[] = {[LW_PARAM_FLOAT] = "x",
                                           [LW_PARAM_VEC2] = "xy",
                                           [LW_PARAM_VEC3] = "xyz",
                                           [LW_PARAM_VEC4] = "xyzw",
                                           [LW_PARAM_COLOR] = "rgb"};
    const lw_param *param = tuned->look->info.params[index];
    const int constant = param_is_constant(param) ? (int)tuned->numbers[index][0] : 0;
    const uint32_t at = tuned->first_param + index;
    const char *prefix = prefix_of(tuned);
    char sampler[GLSL_SAMPLER_SIZE];
    glsl_param_sampler(tuned, index, sampler);
    if (param_takes_texture(param) && tuned->samplers[index] == index)
        text_printf(out, "uniform sampler2D %s;\n", sampler);
    text_printf(out, "#define p_%s ", param->name);
    switch (param->type) {
    case LW_PARAM_BOOL: text_append(out, constant ? "true\n" : "false\n"); break;
    case LW_PARAM_ENUM: text_printf(out, "%d\n", constant); break;
    case LW_PARAM_INT: text_printf(out, "int(%ss_[%u].x)\n", prefix, at); break;
    case LW_PARAM_TEXTURE: text_printf(out, "%s\n", sampler); break;
    case LW_PARAM_TABLE:
        text_printf(out, "%s, %ss_[%u].xy, %d\n", sampler, prefix, at,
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

/* The parameters are macros that last for one look's files, so two looks can share a shader. */
void glsl_add_stages(glsl *out, const tuned_look *tuned, const lw_glsl *files, uint32_t count) {
    const lw_look *info = &tuned->look->info;
    for (uint32_t i = 0; i < info->param_count; i++) define_param(&out->source, tuned, i);
    for (uint32_t i = 0; i < info->term_count; i++) {
        text_printf(&out->source, "#define term_%s %u\n", info->terms[i], i + 1);
    }
    for (uint32_t i = 0; i < count; i++) glsl_add(out, files[i]);
    for (uint32_t i = 0; i < info->param_count; i++) undefine_param(&out->source, info->params[i]);
}

void glsl_add_screen_stage(glsl *out, const tuned_look *tuned, uint32_t number) {
    text undo = {0};
    glsl_isolate_names(tuned->look->fragment.text, number, &out->source, &undo);
    glsl_add_stages(out, tuned, &tuned->look->fragment, 1);
    if (undo.chars) text_append(&out->source, undo.chars);
    out->source.failed |= undo.failed;
    text_free(&undo);
}

void glsl_add_store(glsl *out, const variant *wanted) {
    /* A block that is declared needs a buffer, whether it is read or not. */
    if (wanted->tone_map || wanted->effect_count) ADD_CORE(out, screen);
    if (wanted->tone_map) glsl_add_screen_stage(out, wanted->tone_map, 0);
    ADD_CORE(out, store);
}

void glsl_add_screen_frame(const variant *wanted, glsl *vertex, glsl *fragment) {
    ADD_CORE(vertex, screen_vertex);
    text_append(&fragment->source, "in vec2 lw_screen_;\n");
    glsl_add_store(fragment, wanted);
}

void glsl_assemble(const variant *wanted, const gpu_limits *limits, glsl *vertex, glsl *fragment) {
    *vertex = *fragment = (glsl){0};
    begin(vertex, wanted, limits, "out");
    begin(fragment, wanted, limits, "in");
    wanted->program->assemble(wanted, vertex, fragment);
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
