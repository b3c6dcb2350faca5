#include "cli/runtime/session.h"

#include <limits.h>
#include <pthread.h>
#include <stdio.h>

#include "cli/runtime/progress.h"
#include "common/bake_files.h"
#include "common/failure.h"

lw_result open_device(const char *choice, headless **out, lw_error *err) {
    const lw_result result = headless_open_device(choice, out, err);
    const headless_device *unusable = result == LW_OK ? headless_unusable_hardware(*out) : NULL;
    if (unusable)
        warn("drawing in software, since device %u, %s, is unusable: %s", unusable->index,
             unusable->name, unusable->problem);
    return result;
}

typedef struct scene_job {
    cli_session *session;
    const cli_options *options;
    bake_search *found;
    lw_result result;
    lw_error err;
} scene_job;

static void *load_scene(void *user) {
    scene_job *job = user;
    job->result = open_scene(job->session->context, job->options->operand, &job->options->overrides,
                             &job->session->scene, &job->err);
    if (job->result == LW_OK)
        job->result = find_bake(job->session->scene, job->options->operand,
                                job->options->overrides.bake, job->found, &job->err);
    return NULL;
}

/* The GL driver takes about as long to start as a scene to load, so the two overlap. */
static lw_result open_scene_and_gl(cli_session *session, const cli_options *options,
                                   bake_search *found, lw_error *err) {
    scene_job job = {.session = session, .options = options, .found = found};
    pthread_t loader;
    const bool threaded = pthread_create(&loader, NULL, load_scene, &job) == 0;
    const lw_result gl_result = open_device(options->device, &session->gl, err);
    if (threaded)
        pthread_join(loader, NULL);
    else
        load_scene(&job);
    if (job.result == LW_OK) return gl_result;
    *err = job.err;
    return job.result;
}

/* The demo is worth showing even if it cannot be baked, or the bake cannot be kept. */
static void bake_demo(lw_scene *scene) {
    fputs("lightwarp: baking the demo's light, once; --bake none skips this\n", stderr);
    lw_error err;
    char path[PATH_MAX];
    bake_home(NULL, path);
    if (bake_with_progress(scene, NULL, &err) != LW_OK)
        warn("the demo is not baked: %s", err.message);
    else if (*path && lw_scene_save_bake(scene, path, &err) != LW_OK)
        warn("the demo's bake is not cached: %s", err.message);
}

lw_result session_run(const cli_options *options, session_work *work, lw_error *err) {
    const lw_renderer_desc desc = {
        .struct_size = sizeof desc, .load_gl = headless_proc, .no_state_restore = true};
    cli_session session = {0};
    bake_search found = {0};
    lw_result result = open_context(options, &session.context, err);
    if (result == LW_OK) result = open_scene_and_gl(&session, options, &found, err);
    if (result == LW_OK && found.warning[0]) warn("%s", found.warning);
    if (result == LW_OK && found.demo_needs_bake) bake_demo(session.scene);
    if (result == LW_OK)
        result = lw_renderer_create(session.context, &desc, &session.renderer, err);
    if (result == LW_OK) result = work(&session, options, err);
    lw_renderer_destroy(session.renderer);
    lw_scene_destroy(session.scene);
    headless_close(session.gl);
    lw_context_destroy(session.context);
    return result;
}
