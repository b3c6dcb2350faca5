#include <stdlib.h>

#include "bake/unwrap/private.h"
#include "base/array.h"
#include "base/jobs.h"

enum { FITTED_PAGE_LIMIT = 2048, FILE_ATLAS_SIZE = 1024, LEAST_PAGE = 4 };

typedef struct part_work {
    part_charts charts;
    uint32_t first_chart; /* A back chart is its front's number plus charts.chart_count. */
    bool ok;
} part_work;

typedef struct unwrapping {
    const unwrap_part *parts;
    part_work *work;
    tile *tiles; /* by chart, over all parts */
    uint32_t page_limit;
    luxel_atlas *out;
} unwrapping;

static uint32_t side_count(const unwrap_part *part) {
    return part->two_sided ? 2 : 1;
}

static void chart_part(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const unwrapping *job = user;
    part_work *work = &job->work[index];
    work->ok = part_charts_build(&job->parts[index], job->page_limit, &work->charts);
}

static bool all_ok(const unwrapping *job) {
    for (uint32_t i = 0; i < job->out->part_count; i++) {
        if (!job->work[i].ok) return false;
    }
    return true;
}

static bool gather_tiles(unwrapping *job) {
    luxel_atlas *out = job->out;
    for (uint32_t i = 0; i < out->part_count; i++) {
        const part_charts *charts = &job->work[i].charts;
        const uint64_t added = (uint64_t)charts->chart_count * side_count(&job->parts[i]);
        if (out->chart_count + added > UINT32_MAX / 4) return false;
        job->work[i].first_chart = out->chart_count;
        out->chart_count += (uint32_t)added;
        out->skipped_faces += job->parts[i].index_count / 3 - charts->usable_count;
    }
    job->tiles = array_new(out->chart_count, sizeof(tile));
    for (uint32_t i = 0; job->tiles && i < out->part_count; i++) {
        const part_charts *charts = &job->work[i].charts;
        for (uint32_t k = 0; k < charts->chart_count * side_count(&job->parts[i]); k++) {
            job->tiles[job->work[i].first_chart + k] = charts->tiles[k % charts->chart_count];
        }
    }
    return job->tiles != NULL;
}

/* Writes one side of a part. */
typedef struct side_writer {
    const unwrap_part *part;
    const luxel_atlas *atlas;
    bool back;
    baked_part *made;
    uint32_t *indices, *charts; /* this side's */
    uint32_t *copies;           /* by the mesh's vertex: its latest copy + 1 */
} side_writer;

static uint32_t add_vertex(baked_part *made, uint32_t source, vec3s uv) {
    made->sources[made->vertex_count] = source;
    made->uvs[made->vertex_count] = uv;
    return made->vertex_count++;
}

static void set_corner(const side_writer *side, size_t face, size_t corner, uint32_t vertex) {
    side->indices[3 * face + (side->back ? (3 - corner) % 3 : corner)] = vertex;
}

static void write_chart(const side_writer *side, const part_charts *charts, uint32_t chart,
                        uint32_t number, tile place) {
    const uint32_t first_vertex = side->made->vertex_count;
    for (uint32_t i = charts->starts[chart]; i < charts->starts[chart + 1]; i++) {
        const size_t face = charts->faces[i];
        side->charts[face] = number;
        for (size_t k = 0; k < 3; k++) {
            const uint32_t source = side->part->indices[3 * face + k];
            if (side->copies[source] <= first_vertex) {
                const vec2s at = charts->corners[3 * face + k];
                const float x = (float)place.x + (side->back ? (float)place.width - at.x : at.x);
                const vec3s uv =
                    v3(x / (float)side->atlas->width,
                       ((float)place.y + at.y) / (float)side->atlas->height, (float)place.page);
                side->copies[source] = add_vertex(side->made, source, uv) + 1;
            }
            set_corner(side, face, k, side->copies[source] - 1);
        }
    }
}

/* Rounding can give such a face a pixel, which then takes the light of a neighbour. */
static void write_skipped_face(const side_writer *side, size_t face) {
    const uint32_t *sources = side->part->indices + 3 * face;
    vec3s uv = v3_all(0.0f);
    for (size_t k = 0; k < 3; k++) {
        if (side->copies[sources[k]]) uv = side->made->uvs[side->copies[sources[k]] - 1];
    }
    for (size_t k = 0; k < 3; k++)
        set_corner(side, face, k, add_vertex(side->made, sources[k], uv));
}

static void write_side(const side_writer *side, const part_work *work, const tile *tiles) {
    const uint32_t face_count = side->part->index_count / 3;
    const uint32_t first = work->first_chart + (side->back ? work->charts.chart_count : 0);
    for (uint32_t face = 0; face < face_count; face++) side->charts[face] = NO_CHART;
    for (uint32_t i = 0; i < work->charts.chart_count; i++) {
        write_chart(side, &work->charts, i, first + i, tiles[first + i]);
    }
    for (uint32_t face = 0; face < face_count; face++) {
        if (side->charts[face] == NO_CHART) write_skipped_face(side, face);
    }
}

static void *shrink(void *items, size_t size) {
    void *smaller = size ? realloc(items, size) : NULL;
    return smaller ? smaller : items;
}

static void write_part(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const unwrapping *job = user;
    const unwrap_part *part = &job->parts[index];
    const size_t count = (size_t)part->index_count * side_count(part);
    baked_part *made = &job->out->parts[index];
    *made = (baked_part){.index_count = (uint32_t)count,
                         .sources = array_new(count, sizeof(uint32_t)),
                         .uvs = array_new(count, sizeof(vec3s)),
                         .indices = array_new(count, sizeof(uint32_t))};
    uint32_t *charts = job->out->charts[index] = array_new(count / 3, sizeof *charts);
    uint32_t *copies = array_new(part->vertex_count, sizeof *copies);
    const bool ok =
        count <= UINT32_MAX && made->sources && made->uvs && made->indices && charts && copies;
    for (size_t i = 0; ok && i < side_count(part); i++) {
        const size_t first = i * part->index_count;
        const side_writer side = {
            part, job->out, i == 1, made, made->indices + first, charts + first / 3, copies};
        write_side(&side, &job->work[index], job->tiles);
        if (i == 0) made->first_back_vertex = made->vertex_count;
    }
    made->sources = shrink(made->sources, made->vertex_count * sizeof(uint32_t));
    made->uvs = shrink(made->uvs, made->vertex_count * sizeof(vec3s));
    free(copies);
    job->work[index].ok = ok;
}

/* Charts and packs, which sets the atlas's sizes and counts. Call end_job even if it fails. */
static bool lay_out(const unwrap_request *request, luxel_atlas *out, unwrapping *job) {
    const uint32_t asked = request->settings->atlas_size;
    const uint32_t limit = asked ? asked : FITTED_PAGE_LIMIT;
    *job = (unwrapping){.parts = request->parts,
                        .work = array_new(request->count, sizeof(part_work)),
                        .page_limit = limit < LEAST_PAGE ? LEAST_PAGE : limit,
                        .out = out};
    if (!job->work) return false;
    jobs_run(request->threads, request->count, chart_part, job);
    return all_ok(job) && gather_tiles(job) &&
           pack_tiles(job->tiles, out->chart_count, job->page_limit, out);
}

static void end_job(unwrapping *job) {
    for (uint32_t i = 0; job->work && i < job->out->part_count; i++) {
        part_charts_free(&job->work[i].charts);
    }
    free(job->work);
    free(job->tiles);
}

bool unwrap_count_texels(const unwrap_request *request, double factor, double *out) {
    unwrap_part *parts = array_copy(request->parts, request->count, sizeof *parts);
    if (!parts) return false;
    for (uint32_t i = 0; i < request->count; i++) {
        parts[i].luxel_size = (float)fmin(parts[i].luxel_size * factor, FLT_MAX);
    }
    unwrap_request coarser = *request;
    coarser.parts = parts;
    luxel_atlas atlas = {.part_count = request->count};
    unwrapping job;
    const bool ok = lay_out(&coarser, &atlas, &job);
    end_job(&job);
    free(parts);
    *out = atlas_texels(&atlas);
    return ok;
}

static lw_result make_uvs(const unwrap_request *request, luxel_atlas *out, lw_error *err) {
    TRY(unwrap_check_budget(request, NULL, err));
    unwrapping job;
    lw_result result =
        lay_out(request, out, &job) ? unwrap_check_budget(request, out, err) : FAIL_MEMORY(err);
    if (result == LW_OK) {
        jobs_run(request->threads, request->count, write_part, &job);
        if (!all_ok(&job)) result = FAIL_MEMORY(err);
    }
    end_job(&job);
    return result;
}

static lw_result take_file_uvs(const unwrap_request *request, luxel_atlas *out, lw_error *err) {
    const uint32_t asked = request->settings->atlas_size;
    out->width = out->height = asked ? asked : FILE_ATLAS_SIZE;
    out->page_count = 1;
    TRY(unwrap_check_budget(request, out, err));
    for (uint32_t i = 0; i < request->count; i++) {
        TRY(unwrap_from_file(&request->parts[i], i, out, err));
    }
    return LW_OK;
}

lw_result atlas_build(const unwrap_part *parts, uint32_t count, const lw_bake_desc *settings,
                      size_t bytes_per_texel, uint32_t threads, luxel_atlas *out, lw_error *err) {
    const unwrap_request request = {parts, count, settings, bytes_per_texel, threads};
    *out = (luxel_atlas){.part_count = count,
                         .parts = array_new(count, sizeof(baked_part)),
                         .charts = array_new(count, sizeof(uint32_t *))};
    lw_result result = out->parts && out->charts ? LW_OK : FAIL_MEMORY(err);
    if (result == LW_OK)
        result = (settings->file_uvs ? take_file_uvs : make_uvs)(&request, out, err);
    if (result != LW_OK) atlas_free(out);
    return result;
}

void atlas_free(luxel_atlas *atlas) {
    for (uint32_t i = 0; atlas->parts && i < atlas->part_count; i++) {
        free(atlas->parts[i].sources);
        free(atlas->parts[i].uvs);
        free(atlas->parts[i].indices);
    }
    for (uint32_t i = 0; atlas->charts && i < atlas->part_count; i++) free(atlas->charts[i]);
    free(atlas->parts);
    free(atlas->charts);
    *atlas = (luxel_atlas){0};
}
