#include "cli/session.h"

#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/failure.h"

void warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("lightwarp: warning: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

static void print_log(void *user, lw_log_level level, const char *message) {
    (void)user;
    if (level == LW_LOG_WARNING)
        warn("%s", message);
    else
        fprintf(stderr, "lightwarp: %s\n", message);
}

/* The XDG specification has a relative path ignored. */
static bool find_cache_folder(char path[PATH_MAX]) {
    const char *cache = getenv("XDG_CACHE_HOME");
    if (cache && cache[0] == '/') return snprintf(path, PATH_MAX, "%s/lightwarp", cache) < PATH_MAX;
    const char *home = getenv("HOME");
    return home && home[0] == '/' &&
           snprintf(path, PATH_MAX, "%s/.cache/lightwarp", home) < PATH_MAX;
}

lw_result open_context(const options *given, lw_context **out, lw_error *err) {
    *out = NULL;
    if (given->post)
        return FAILURE(err, LW_ERR_NOT_FOUND, "--post %s: no plugin offers a post effect",
                       given->post);
    char cache[PATH_MAX];
    const lw_context_desc desc = {.struct_size = sizeof desc,
                                  .log = print_log,
                                  .plugin_paths = given->plugin_paths,
                                  .plugin_path_count = given->plugin_path_count,
                                  .cache_dir = find_cache_folder(cache) ? cache : NULL};
    return lw_context_create(&desc, out, err);
}

typedef struct scene_job {
    session *into;
    const options *given;
    lw_result result;
    lw_error err;
} scene_job;

static void *load_scene(void *user) {
    scene_job *job = user;
    job->result = open_scene(job->into->context, job->given->operand, &job->given->overrides,
                             &job->into->scene, &job->err);
    return NULL;
}

/* The GL driver takes about as long to start as a scene to load, so the two overlap. */
static lw_result open_scene_and_gl(session *into, const options *given, lw_error *err) {
    scene_job job = {.into = into, .given = given};
    pthread_t loader;
    const bool threaded = pthread_create(&loader, NULL, load_scene, &job) == 0;
    const lw_result gl_result = headless_open(&into->gl, err);
    if (threaded)
        pthread_join(loader, NULL);
    else
        load_scene(&job);
    if (job.result == LW_OK) return gl_result;
    *err = job.err;
    return job.result;
}

lw_result session_run(const options *given, session_work *work, lw_error *err) {
    const lw_renderer_desc desc = {.struct_size = sizeof desc, .load_gl = headless_proc};
    session open = {0};
    lw_result result = open_context(given, &open.context, err);
    if (result == LW_OK) result = open_scene_and_gl(&open, given, err);
    if (result == LW_OK) result = lw_renderer_create(open.context, &desc, &open.renderer, err);
    if (result == LW_OK) result = work(&open, given, err);
    lw_renderer_destroy(open.renderer);
    lw_scene_destroy(open.scene);
    headless_close(open.gl);
    lw_context_destroy(open.context);
    return result;
}
