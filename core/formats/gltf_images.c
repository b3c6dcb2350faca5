/* The images that materials use, decoded in parallel. */
#include "formats/gltf_model.h"

#include <stdlib.h>
#include <string.h>

#include "base/jobs.h"
#include "base/text.h"
#include "formats/image.h"
#include "scene/adopt.h"

typedef struct image_job {
    const gltf_file *file;
    const json *source;
    const char *name;
    const char *uri; /* NULL: the bytes are embedded */
    gltf_span embedded;
    lw_image image;
    lw_error failure; /* if there are no pixels */
} image_job;

static bool is_file_name(const char *uri) {
    return uri && strncmp(uri, "data:", 5) != 0;
}

static void decode_file(image_job *job, const blob *content) {
    char *path = path_resolve(job->file->context, job->file->path, job->uri);
    if (path) {
        image_decode_file(job->file->context, path, content, &job->image, &job->failure);
    } else {
        error_set(&job->failure, LW_ERR_MEMORY, "out of memory");
    }
    free(path);
}

static void decode(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    image_job *job = (image_job *)user + index;
    if (!job->uri) {
        image_decode(job->embedded.bytes, job->embedded.size, &job->image, &job->failure);
        return;
    }
    blob content;
    if (gltf_read_uri(job->file, job->uri, &content, &job->failure) != LW_OK) return;
    if (is_file_name(job->uri)) {
        decode_file(job, &content);
    } else {
        image_decode(content.bytes, content.size, &job->image, &job->failure);
    }
    free(content.bytes);
}

static lw_result prepare(gltf_file *file, const json *source, image_job *job) {
    *job = (image_job){.file = file, .source = source};
    TRY(json_get_string(source, "uri", &job->uri, file->err));
    if (is_file_name(job->uri)) job->name = job->uri;
    TRY(json_get_string(source, "name", &job->name, file->err));
    if (job->uri) return LW_OK;
    const gltf_bytes *view;
    TRY(gltf_read_view(file, source, &view));
    job->embedded = view->span;
    return LW_OK;
}

/* Exporters often list one file once for each material. Gives `count` if the image is new. */
static uint32_t find_same(const image_job *jobs, uint32_t count, const image_job *job) {
    uint32_t i = 0;
    while (i < count &&
           !(jobs[i].embedded.bytes == job->embedded.bytes &&
             jobs[i].embedded.size == job->embedded.size && text_equal(jobs[i].uri, job->uri))) {
        i++;
    }
    return i;
}

static lw_result adopt(gltf_model *model, image_job *job) {
    gltf_file *file = &model->file;
    if (job->image.pixels) {
        lw_texture *out = &model->textures[json_position(job->source)];
        if (texture_adopt(model->scene, job->name, &job->image, out, &job->failure) == LW_OK) {
            return LW_OK;
        }
    }
    if (job->failure.code == LW_ERR_MEMORY) return FAIL_MEMORY(file->err);
    gltf_warn(file, job->source, NULL, "%s; the texture is left out", job->failure.message);
    return LW_OK;
}

lw_result gltf_read_images(gltf_model *model, const bool *wanted) {
    gltf_file *file = &model->file;
    const uint32_t count = json_count(file->images);
    image_job *jobs;
    uint32_t *job_of_image;
    TRY(GLTF_ALLOCATE(file, file->images, count, &model->textures));
    TRY(GLTF_ALLOCATE(file, file->images, count, &jobs));
    TRY(GLTF_ALLOCATE(file, file->images, count, &job_of_image));
    uint32_t job_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!wanted[i]) continue;
        TRY(prepare(file, &file->images->items[i], &jobs[job_count]));
        job_of_image[i] = find_same(jobs, job_count, &jobs[job_count]);
        if (job_of_image[i] == job_count) job_count++;
    }
    jobs_run(file->context->threads, job_count, decode, jobs);

    lw_result result = LW_OK;
    for (uint32_t i = 0; i < job_count; i++) {
        if (result == LW_OK) result = adopt(model, &jobs[i]);
        lw_image_free(&jobs[i].image);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!wanted[i]) continue;
        model->textures[i] = model->textures[json_position(jobs[job_of_image[i]].source)];
    }
    return result;
}
