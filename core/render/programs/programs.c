#include "render/programs/programs.h"

#include <stdlib.h>

#include "render/programs/blocks.h"
#include "render/programs/glsl.h"

typedef struct unit_assignment {
    gpu_device *gpu;
    gpu_program program;
} unit_assignment;

static bool assign_unit(void *user, const char *name, uint32_t unit) {
    const unit_assignment *assignment = user;
    return gpu_program_set_unit(assignment->gpu, assignment->program, name, unit);
}

static void assign_bindings(gpu_device *gpu, const variant *wanted, linked_program *program) {
    static const char *const blocks[BLOCK_COUNT] = {"LwFrame", "LwPass", "LwMaterial", "LwObject",
                                                    "LwScreen"};
    for (uint32_t i = 0; i < BLOCK_COUNT; i++)
        gpu_program_set_binding(gpu, program->handle, blocks[i], i);
    program->textures = budget_list(wanted, assign_unit, &(unit_assignment){gpu, program->handle});
}

static void write_label(const variant *wanted, char label[GPU_LABEL_SIZE]) {
    text words = {0};
    for (uint32_t i = 0; i < MAX_VARIANT_LOOKS; i++) {
        const tuned_look *tuned = variant_look(wanted, i);
        if (tuned) text_printf(&words, " %s", tuned->look->info.id);
    }
    text_format(label, GPU_LABEL_SIZE, "%s%s%s", wanted->program->name, words.chars ? ":" : "",
                words.chars ? words.chars : "");
    text_free(&words);
}

/* A driver refuses to link too many textures, but does not say which they are. */
static lw_result link_stages(gpu_device *gpu, const variant *wanted, const glsl stages[2],
                             bool is_trial, linked_program *program, text *failure) {
    char label[GPU_LABEL_SIZE];
    write_label(wanted, label);
    const gpu_program_desc desc = {label, stages[0].source.chars, stages[1].source.chars, is_trial};
    const uint32_t limit = gpu_get_limits(gpu)->fragment_textures;
    gpu_build_log log;
    if (gpu_program_build(gpu, &desc, &program->handle, &log)) {
        assign_bindings(gpu, wanted, program);
        return budget_allows(wanted, &program->textures, limit, failure) ? LW_OK : LW_ERR_GL;
    }
    const program_textures likely = budget_list(wanted, NULL, NULL);
    const bool too_many =
        log.step == GPU_LINKING && !budget_allows(wanted, &likely, limit, failure);
    if (too_many) text_append(failure, "\n");
    glsl_explain(&stages[log.step != GPU_VERTEX_STAGE], log.text, failure);
    return too_many ? LW_ERR_GL : LW_ERR_SHADER;
}

/* False if out of memory. */
static bool make(gpu_device *gpu, const variant *wanted, bool is_trial, linked_program *program) {
    glsl stages[2];
    glsl_assemble(wanted, gpu_get_limits(gpu), &stages[0], &stages[1]);
    text failure = {0};
    if (wanted->shading)
        text_printf(&failure, "shading model \"%s\": ", wanted->shading->look->info.id);
    if (wanted->effect_count == 1)
        text_printf(&failure, "post effect \"%s\": ", wanted->effects[0]->look->info.id);
    const bool ready = !stages[0].source.failed && !stages[1].source.failed;
    if (ready) program->result = link_stages(gpu, wanted, stages, is_trial, program, &failure);
    if (program->result == LW_OK) text_free(&failure);
    program->failure = failure.chars;
    for (uint32_t i = 0; i < 2; i++) text_free(&stages[i].source);
    for (uint32_t i = 0; i < MAX_VARIANT_LOOKS; i++) {
        const tuned_look *tuned = variant_look(wanted, i);
        program->looks[i] = tuned ? tuned->look_revision : 0;
    }
    return ready;
}

static void release(gpu_device *gpu, linked_program *program) {
    gpu_program_free(gpu, &program->handle);
    free(program->failure);
}

static lw_result outcome(const linked_program *program, lw_error *err) {
    if (program->result == LW_OK) return LW_OK;
    return FAIL(err, program->result, "%s",
                program->failure ? program->failure : "GLSL did not compile");
}

static lw_result build(program_cache *programs, const variant *wanted, linked_program **out,
                       lw_error *err) {
    linked_program *program = calloc(1, sizeof *program);
    if (program && make(programs->gpu, wanted, false, program) &&
        id_map_add(&programs->by_variant, variant_hash(wanted), program)) {
        *out = program;
        return LW_OK;
    }
    if (program) release(programs->gpu, program);
    free(program);
    return FAIL_MEMORY(err);
}

lw_result programs_check(const program_cache *programs, const variant *wanted, lw_error *err) {
    linked_program program = {0};
    const lw_result result =
        make(programs->gpu, wanted, true, &program) ? outcome(&program, err) : FAIL_MEMORY(err);
    release(programs->gpu, &program);
    return result;
}

lw_result programs_get(program_cache *programs, const variant *wanted, const linked_program **out,
                       lw_error *err) {
    linked_program *program = id_map_find(&programs->by_variant, variant_hash(wanted));
    if (!program) TRY(build(programs, wanted, &program, err));
    *out = program;
    return outcome(program, err);
}

bool programs_try(program_cache *programs, const variant *wanted) {
    linked_program *program = id_map_find(&programs->by_variant, variant_hash(wanted));
    if (program) return program->result == LW_OK;
    if (build(programs, wanted, &program, NULL) != LW_OK) return false;
    if (program->failure) log_warning(programs->context, "switched off %s", program->failure);
    return program->result == LW_OK;
}

static bool drop(void *user, void *value) {
    const program_cache *programs = user;
    release(programs->gpu, value);
    free(value);
    return true;
}

static bool drop_if_gone(void *user, void *value) {
    const program_cache *programs = user;
    const linked_program *program = value;
    for (uint32_t i = 0; i < MAX_VARIANT_LOOKS; i++) {
        if (program->looks[i] && !registry_has_stamp(programs->context, program->looks[i]))
            return drop(user, value);
    }
    return false;
}

void programs_trim(program_cache *programs) {
    id_map_remove_if(&programs->by_variant, drop_if_gone, programs);
}

void programs_free(program_cache *programs) {
    id_map_remove_if(&programs->by_variant, drop, programs);
    id_map_free(&programs->by_variant);
}
