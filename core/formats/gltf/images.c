/* The images that materials use, decoded in parallel. */
#include "formats/gltf/model_private.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/jobs.h"
#include "base/text.h"
#include "formats/image/image.h"
#include "scene/adopt.h"

enum { MOST_IMAGES = 1 << 16 };

typedef struct image_job {
    const gltf_file *file;
    const json *source;
    const char *name;
    const char *uri; /* NULL: the bytes are embedded */
    gltf_span embedded;
    blob content; /* of the URI, until it is decoded */
    lw_image image;
    lw_error failure; /* if there are no pixels */
} image_job;

static bool is_file_name(const char *uri) {
    return uri && strncmp(uri, "data:", 5) != 0;
}

static void decode_file(image_job *job) {
    char *path = path_resolve(job->file->context, job->file->path, job->uri);
    if (path) {
        image_decode_file(job->file->context, path, &job->content, &job->image, &job->failure);
    } else {
        error_set(&job->failure, LW_ERR_MEMORY, "out of memory");
    }
    free(path);
}

static gltf_span encoded(const image_job *job) {
    return job->uri ? (gltf_span){job->content.bytes, job->content.size} : job->embedded;
}

static void decode(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    image_job *job = (image_job *)user + index;
    if (job->failure.code != LW_OK) return;
    if (is_file_name(job->uri)) {
        decode_file(job);
    } else {
        image_decode(encoded(job).bytes, encoded(job).size, &job->image, &job->failure);
    }
    free(job->content.bytes);
    job->content = (blob){0};
}

/* Reads the image's file, and counts the memory that it will take once decoded. */
static lw_result fetch(gltf_file *file, image_job *job) {
    if (job->uri && gltf_read_uri(file, job->uri, &job->content, &job->failure) != LW_OK)
        return LW_OK;
    const uint64_t decoded = image_8bit_size(encoded(job).bytes, encoded(job).size);
    return gltf_hold(file, job->source, decoded > job->content.size ? decoded : job->content.size);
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

static bool is_same(const image_job *a, const image_job *b) {
    return a->embedded.bytes == b->embedded.bytes && a->embedded.size == b->embedded.size &&
           text_equal(a->uri, b->uri);
}

/* Exporters often list one file once for each material. Gives `last` if that job is new. */
static uint32_t find_same(const image_job *jobs, uint64_t *hashes, uint32_t last) {
    const image_job *job = &jobs[last];
    hashes[last] = hash_text(hash_bytes(0, &job->embedded, sizeof job->embedded), job->uri);
    uint32_t i = 0;
    while (hashes[i] != hashes[last] || !is_same(&jobs[i], job)) i++;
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
    if (count > MOST_IMAGES)
        return JSON_FAIL(file->images, NULL, file->err, "has %u entries; the limit is %d", count,
                         MOST_IMAGES);
    image_job *jobs;
    uint64_t *hashes;
    uint32_t *job_of_image;
    TRY(GLTF_ALLOCATE(file, file->images, count, &model->textures));
    TRY(GLTF_ALLOCATE(file, file->images, count, &jobs));
    TRY(GLTF_ALLOCATE(file, file->images, count, &hashes));
    TRY(GLTF_ALLOCATE(file, file->images, count, &job_of_image));
    uint32_t job_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!wanted[i]) continue;
        TRY(prepare(file, &file->images->items[i], &jobs[job_count]));
        job_of_image[i] = find_same(jobs, hashes, job_count);
        if (job_of_image[i] == job_count) job_count++;
    }
    lw_result result = LW_OK;
    for (uint32_t i = 0; result == LW_OK && i < job_count; i++) result = fetch(file, &jobs[i]);
    if (result == LW_OK) jobs_run(file->context->threads, job_count, decode, jobs);

    for (uint32_t i = 0; i < job_count; i++) {
        if (result == LW_OK) result = adopt(model, &jobs[i]);
        lw_image_free(&jobs[i].image);
        free(jobs[i].content.bytes);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!wanted[i]) continue;
        model->textures[i] = model->textures[json_position(jobs[job_of_image[i]].source)];
    }
    return result;
}
