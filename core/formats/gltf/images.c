/* The images that materials use, read and decoded in parallel. */
#include "formats/gltf/model_private.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/jobs.h"
#include "base/text.h"
#include "formats/image/image.h"
#include "registry/import.h"
#include "scene/adopt.h"

enum { MOST_IMAGES = 1 << 16 };

/* Up to this much, each image is decoded as soon as it is read. The rest wait until all have been
 * measured, so that a model that cannot fit is refused quickly, and before memory runs out. */
enum { EAGER_MIB = 512 };

typedef struct image_job {
    const json *source;
    const char *name;
    const char *uri; /* NULL: the bytes are embedded */
    gltf_span embedded;
    blob content;          /* of the URI, until it is decoded */
    uint64_t decoded_size; /* 0 unless it has passed image_check_8bit */
    bool waiting;          /* to be decoded */
    lw_image image;
    lw_error failure; /* if there are no pixels */
} image_job;

typedef struct image_batch {
    const gltf_file *file;
    image_job *jobs;
    uint64_t memory_limit;
    atomic_uint_fast64_t size; /* of the images read so far, once they are decoded */
} image_batch;

static bool is_file_name(const char *uri) {
    return uri && strncmp(uri, "data:", 5) != 0;
}

static gltf_span encoded(const image_job *job) {
    return job->uri ? (gltf_span){job->content.bytes, job->content.size} : job->embedded;
}

/* `path` is NULL unless the image is a file of its own. */
static void decode_as(const lw_context *context, const char *path, image_job *job) {
    const gltf_span span = encoded(job);
    if (job->decoded_size && !(path && importer_for(context, LW_IMPORT_IMAGE, path))) {
        if (image_decode_8bit(span.bytes, span.size, &job->image, &job->failure) == LW_OK) return;
        lw_image_free(&job->image);
        if (path) error_prefix(&job->failure, "%s", path);
    } else if (path) {
        image_decode_file(context, path, &job->content, &job->image, &job->failure);
    } else {
        image_decode(span.bytes, span.size, &job->image, &job->failure);
    }
}

static void decode(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const image_batch *batch = user;
    const gltf_file *file = batch->file;
    image_job *job = &batch->jobs[index];
    if (!job->waiting) return;
    job->waiting = false;
    char *path = is_file_name(job->uri) ? path_resolve(file->context, file->path, job->uri) : NULL;
    if (path || !is_file_name(job->uri)) {
        decode_as(file->context, path, job);
    } else {
        error_set(&job->failure, LW_ERR_MEMORY, "out of memory");
    }
    free(path);
    free(job->content.bytes);
    job->content = (blob){0};
}

/* Reads the image's file, counts the memory that it will take, and decodes it if that is safe. */
static void fetch(void *user, uint32_t index, uint32_t worker) {
    image_batch *batch = user;
    image_job *job = &batch->jobs[index];
    const uint64_t held = batch->file->held + atomic_load(&batch->size);
    if (held > SURE_TO_FIT_MIB << 20 && held > batch->memory_limit) return; /* gltf_hold refuses */
    if (job->uri && gltf_read_uri(batch->file, job->uri, &job->content, &job->failure) != LW_OK)
        return;
    job->waiting = true;
    image_check_8bit(encoded(job).bytes, encoded(job).size, &job->decoded_size, NULL);
    const uint64_t size =
        job->decoded_size > job->content.size ? job->decoded_size : job->content.size;
    const uint64_t total = batch->file->held + atomic_fetch_add(&batch->size, size) + size;
    if (total <= (uint64_t)EAGER_MIB << 20 && total <= batch->memory_limit / 2)
        decode(batch, index, worker);
}

static lw_result run_jobs(gltf_file *file, image_job *jobs, uint32_t count) {
    if (count == 0) return LW_OK;
    image_batch batch = {file, jobs, os_memory_limit(), 0};
    jobs_run(file->context->threads, count, fetch, &batch);
    TRY(gltf_hold(file, file->images, atomic_load(&batch.size)));
    jobs_run(file->context->threads, count, decode, &batch);
    return LW_OK;
}

static lw_result prepare(gltf_file *file, const json *source, image_job *job) {
    *job = (image_job){.source = source};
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
    lw_result result = run_jobs(file, jobs, job_count);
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
