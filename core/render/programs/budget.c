#include "render/programs/budget.h"

#include <string.h>

#include "render/programs/glsl.h"

static bool likely_reads(const variant_key *key, resource_id id) {
    const texture_resource *row = &texture_resources[id];
    if (row->use == USE_MATERIAL) return (key->maps >> id & 1U) && !key->same_maps[id];
    if (id == RESOURCE_SKY_REFLECTIONS && (key->features & FEATURE(PROBES))) return false;
    return !row->features || (key->features & row->features);
}

static void list_params(const variant *wanted, uint32_t index, sampler_test *test, void *user,
                        program_textures *out) {
    const tuned_look *tuned = variant_look(wanted, index);
    for (uint32_t i = 0; tuned && i < tuned->look->info.param_count; i++) {
        if (!param_takes_texture(tuned->look->info.params[i]) || tuned->samplers[i] != i) continue;
        char name[GLSL_SAMPLER_SIZE];
        glsl_param_sampler(tuned, i, name);
        const bool has_unit = out->param_count < MAX_PARAM_TEXTURES;
        if (test ? !test(user, name, has_unit ? TEXTURE_RESOURCE_COUNT + out->param_count : 0)
                 : !tuned->textures[i] && !tuned->look->default_textures[i])
            continue;
        if (has_unit) out->params[out->param_count] = (param_texture){(uint8_t)index, (uint8_t)i};
        out->param_count++;
    }
}

program_textures budget_list(const variant *wanted, sampler_test *test, void *user) {
    program_textures out = {0};
    for (resource_id id = 0; id < TEXTURE_RESOURCE_COUNT; id++) {
        if (!(wanted->program->reads & RESOURCE_BIT(id))) continue;
        if (test ? test(user, texture_resources[id].glsl_name, id) : likely_reads(&wanted->key, id))
            out.resources |= RESOURCE_BIT(id);
    }
    for (uint32_t i = 0; i < MAX_VARIANT_LOOKS; i++) list_params(wanted, i, test, user, &out);
    return out;
}

/* The vertex stage has an allowance of its own. GL does not say which stage reads a sampler. */
static bool is_for_vertices(const tuned_look *tuned, uint32_t param) {
    if (!tuned->look->vertex.text && !tuned->look->hull.text) return false;
    char macro[128];
    text_format(macro, sizeof macro, "p_%s", tuned->look->info.params[param]->name);
    return !strstr(tuned->look->fragment.text, macro);
}

/* The parameters that share a sampler free it only together. */
static void name_params(const tuned_look *tuned, uint32_t sampler, text *out) {
    const lw_look *info = &tuned->look->info;
    const char *joint = out->length ? ", " : "";
    for (uint32_t i = sampler; i < info->param_count; i++) {
        if (tuned->samplers[i] != sampler || !tuned->textures[i]) continue;
        text_printf(out, "%s%s.%s", joint, info->id, info->params[i]->name);
        joint = " with ";
    }
}

static void name_resource(const variant_key *key, resource_id id, text *out) {
    if (!texture_resources[id].known_as) return;
    text_printf(out, "%s%s", out->length ? ", " : "", texture_resources[id].known_as);
    for (uint32_t map = 0; map < LW_COUNT(key->same_maps); map++) {
        if (key->same_maps[map] == id + 1)
            text_printf(out, " with %s", texture_resources[map].known_as);
    }
}

bool budget_allows(const variant *wanted, const program_textures *textures, uint32_t limit,
                   text *out) {
    text droppable = {0};
    uint32_t count = textures->param_count;
    for (uint32_t i = 0; i < textures->param_count && i < MAX_PARAM_TEXTURES; i++) {
        const tuned_look *tuned = variant_look(wanted, textures->params[i].look);
        if (is_for_vertices(tuned, textures->params[i].param))
            count--;
        else
            name_params(tuned, textures->params[i].param, &droppable);
    }
    for (resource_id id = 0; id < TEXTURE_RESOURCE_COUNT; id++) {
        if (!(textures->resources & RESOURCE_BIT(id)) || texture_resources[id].use == USE_VERTEX)
            continue;
        count++;
        name_resource(&wanted->key, id, &droppable);
    }
    if (textures->param_count > MAX_PARAM_TEXTURES) {
        const uint32_t room = count - (textures->param_count - MAX_PARAM_TEXTURES);
        if (room < limit) limit = room;
    }
    if (count > limit) {
        text_printf(out, "it reads up to %u textures at once, and this driver allows %u", count,
                    limit);
        if (droppable.chars) text_printf(out, ". Drop %u of: %s", count - limit, droppable.chars);
    }
    text_free(&droppable);
    return count <= limit;
}
