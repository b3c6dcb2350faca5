#include "render/programs.h"

#include <stdlib.h>

#include "base/hash.h"
#include "render/glsl.h"
#include "render/program_binary.h"

enum { LOG_SIZE = 2048 };

static bool attach(const device *dev, GLuint name, GLenum stage, const glsl *code, text *failure) {
    const GladGLContext *gl = &dev->gl;
    const GLuint shader = gl->CreateShader(stage);
    const char *source = code->source.chars;
    gl->ShaderSource(shader, 1, &source, NULL);
    gl->CompileShader(shader);
    GLint compiled = 0;
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (compiled) {
        gl->AttachShader(name, shader);
    } else {
        char log[LOG_SIZE] = "";
        gl->GetShaderInfoLog(shader, sizeof log, NULL, log);
        glsl_explain(code, log, failure);
    }
    gl->DeleteShader(shader);
    return compiled;
}

static bool compile(const device *dev, GLuint name, const glsl *vertex, const glsl *fragment,
                    text *failure) {
    const GladGLContext *gl = &dev->gl;
    if (!attach(dev, name, GL_VERTEX_SHADER, vertex, failure) ||
        !attach(dev, name, GL_FRAGMENT_SHADER, fragment, failure)) {
        return false;
    }
    gl->ProgramParameteri(name, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    gl->LinkProgram(name);
    GLint linked = 0;
    gl->GetProgramiv(name, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[LOG_SIZE] = "";
        gl->GetProgramInfoLog(name, sizeof log, NULL, log);
        glsl_explain(fragment, log, failure);
    }
    /* Detaching frees the shaders, and the compiler's memory with them. */
    GLuint shaders[2] = {0};
    gl->GetAttachedShaders(name, 2, NULL, shaders);
    for (uint32_t i = 0; i < 2; i++) gl->DetachShader(name, shaders[i]);
    return linked;
}

static bool assign_unit(const device *dev, program *built, const char *sampler, uint32_t slot) {
    const GLint location = dev->gl.GetUniformLocation(built->name, sampler);
    if (location < 0) return true;
    if (built->unit_count == LW_COUNT(built->slots)) return false;
    dev->gl.ProgramUniform1i(built->name, location, (GLint)built->unit_count);
    built->slots[built->unit_count++] = (uint16_t)slot;
    return true;
}

static bool assign_param_units(const device *dev, program *built, const tuned_look *tuned,
                               const char *prefix, uint32_t first_slot) {
    for (uint32_t i = 0; tuned && i < tuned->look->info.param_count; i++) {
        char sampler[64];
        text_format(sampler, sizeof sampler, "%s_map_%u", prefix, tuned->first_param + i);
        if (!assign_unit(dev, built, sampler, first_slot + tuned->first_param + i)) return false;
    }
    return true;
}

/* Only the samplers that the program reads take a unit. */
static bool assign_bindings(const device *dev, program *built, const variant *wanted) {
    static const char *const blocks[BLOCK_BINDINGS] = {"LwFrame", "LwPass", "LwMaterial",
                                                       "LwObject", "LwScreen"};
    static const char *const samplers[SLOT_SHADING_PARAMS] = {
        "lw_base_color_map_",
        "lw_metal_rough_map_",
        "lw_normal_map_",
        "lw_occlusion_map_",
        "lw_emissive_map_",
        [SLOT_MORPHS] = "lw_morphs_",
        [SLOT_POSES] = "lw_poses_",
        [SLOT_LIGHTS] = "lw_lights_",
        [SLOT_CLUSTER_LISTS] = "lw_cluster_lists_",
        [SLOT_DECALS] = "lw_decals_",
        [SLOT_DECAL_MAPS] = "lw_decal_maps_",
        [SLOT_SUN_SHADOWS] = "lw_sun_shadows_",
        [SLOT_LOCAL_SHADOWS] = "lw_local_shadows_",
        [SLOT_REFLECTIONS] = "lw_reflections_",
        [SLOT_PANORAMA] = "lw_panorama_",
        [SLOT_PROFILES] = "lw_profiles_",
        [SLOT_LIGHTMAPS] = "lw_lightmaps_",
        [SLOT_PROBES] = "lw_probes_",
        [SLOT_PROBE_VOLUMES] = "lw_probe_volumes_",
        [SLOT_MIRRORED_SCENE] = "lw_mirrored_scene_",
        [SLOT_VOLUME] = "lw_volume_",
        [SLOT_INPUT] = "lw_input",
        [SLOT_SOURCE] = "lw_source",
        [SLOT_SECOND] = "lw_second",
        [SLOT_DEPTHS] = "lw_depths_",
        [SLOT_SCENE] = "lw_scene_"};
    for (GLuint i = 0; i < BLOCK_BINDINGS; i++) {
        const GLuint index = dev->gl.GetUniformBlockIndex(built->name, blocks[i]);
        if (index != GL_INVALID_INDEX) dev->gl.UniformBlockBinding(built->name, index, i);
    }
    for (uint32_t i = 0; i < SLOT_SHADING_PARAMS; i++) {
        if (!assign_unit(dev, built, samplers[i], i)) return false;
    }
    for (uint32_t i = 0; i < wanted->effect_count; i++) {
        if (!assign_param_units(dev, built, wanted->effects[i], "lw_screen", SLOT_SCREEN_PARAMS))
            return false;
    }
    return assign_param_units(dev, built, wanted->shading, "lw_param", SLOT_SHADING_PARAMS) &&
           assign_param_units(dev, built, wanted->tone_map, "lw_screen", SLOT_SCREEN_PARAMS);
}

static void link_sources(const device *dev, program *built, const variant *wanted,
                         const glsl *vertex, const glsl *fragment, bool keep) {
    const uint64_t hash =
        hash_text(hash_text(dev->driver_hash, vertex->source.chars), fragment->source.chars);
    text failure = {0};
    if (wanted->shading)
        text_printf(&failure, "shading model \"%s\": ", wanted->shading->look->info.id);
    if (wanted->effect_count == 1)
        text_printf(&failure, "post effect \"%s\": ", wanted->effects[0]->look->info.id);
    built->name = dev->gl.CreateProgram();
    bool usable = program_binary_load(dev, built->name, hash);
    if (!usable && compile(dev, built->name, vertex, fragment, &failure)) {
        if (keep) program_binary_save(dev, built->name, hash);
        usable = true;
    }
    if (usable && !assign_bindings(dev, built, wanted)) {
        text_printf(&failure, "a program may read at most %u textures", LW_COUNT(built->slots));
        usable = false;
    }
    if (usable) {
        text_free(&failure);
    } else {
        dev->gl.DeleteProgram(built->name);
        built->name = 0;
        built->failure = failure.chars;
    }
}

/* False if out of memory. */
static bool make(const device *dev, const variant *wanted, bool keep, program *built) {
    glsl vertex;
    glsl fragment;
    glsl_assemble(wanted, &vertex, &fragment);
    const bool ready = !vertex.source.failed && !fragment.source.failed;
    if (ready) link_sources(dev, built, wanted, &vertex, &fragment, keep);
    text_free(&vertex.source);
    text_free(&fragment.source);
    uint64_t *next = built->looks;
    if (wanted->shading) *next++ = wanted->shading->look_revision;
    if (wanted->tone_map) *next++ = wanted->tone_map->look_revision;
    for (uint32_t i = 0; i < wanted->effect_count; i++) *next++ = wanted->effects[i]->look_revision;
    return ready;
}

static void release(const device *dev, const program *built) {
    dev->gl.DeleteProgram(built->name);
    free(built->failure);
}

static lw_result outcome(const program *built, lw_error *err) {
    if (built->name) return LW_OK;
    return FAIL(err, LW_ERR_SHADER, "%s", built->failure ? built->failure : "GLSL did not compile");
}

static lw_result build(id_map *cache, const device *dev, const variant *wanted, program **out,
                       lw_error *err) {
    program *built = calloc(1, sizeof *built);
    if (built && make(dev, wanted, true, built) && id_map_add(cache, variant_hash(wanted), built)) {
        *out = built;
        return LW_OK;
    }
    if (built) release(dev, built);
    free(built);
    return FAIL_MEMORY(err);
}

lw_result programs_check(const device *dev, const variant *wanted, lw_error *err) {
    program built = {0};
    const lw_result result =
        make(dev, wanted, false, &built) ? outcome(&built, err) : FAIL_MEMORY(err);
    release(dev, &built);
    return result;
}

lw_result programs_use(id_map *cache, device *dev, const variant *wanted, const program **out,
                       lw_error *err) {
    program *found = id_map_find(cache, variant_hash(wanted));
    if (!found) TRY(build(cache, dev, wanted, &found, err));
    TRY(outcome(found, err));
    device_use_program(dev, found->name);
    *out = found;
    return LW_OK;
}

bool programs_try(id_map *cache, const device *dev, const variant *wanted) {
    program *found = id_map_find(cache, variant_hash(wanted));
    if (found) return found->name;
    if (build(cache, dev, wanted, &found, NULL) != LW_OK) return false;
    if (found->failure) log_warning(dev->context, "switched off %s", found->failure);
    return found->name;
}

static bool drop(void *user, void *value) {
    release(user, value);
    free(value);
    return true;
}

static bool drop_if_gone(void *user, void *value) {
    const device *dev = user;
    const program *built = value;
    for (uint32_t i = 0; i < LW_COUNT(built->looks) && built->looks[i]; i++) {
        if (!registry_has_stamp(dev->context, built->looks[i])) return drop(user, value);
    }
    return false;
}

void programs_trim(id_map *cache, device *dev) {
    id_map_remove_if(cache, drop_if_gone, dev);
}

void programs_free(id_map *cache, device *dev) {
    id_map_remove_if(cache, drop, dev);
    id_map_free(cache);
}
