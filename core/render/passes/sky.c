/* Offers the environment's panorama, and its prefiltered reflections. */
#include "render/lights/sky_filter.h"
#include "render/passes/pass.h"

typedef struct sky_copy {
    uint64_t revision, scene_id;
    gpu_texture panorama, reflections;
} sky_copy;

/* Not if the sun would overflow them, or the whole image lose its precision. */
static bool fits_half_floats(const lw_image *panorama) {
    const float *values = panorama->pixels;
    float peak = 0.0f;
    for (size_t i = 0; i < (size_t)panorama->width * panorama->height; i++) {
        peak = glm_max(peak, glms_vec3_max(v3_load(&values[4 * i])));
    }
    return peak > 0.1f && peak < 65000.0f;
}

static lw_result upload_cube(gpu_texture *image, gpu_device *gpu, const cube_map *map,
                             gpu_format format, lw_error *err) {
    const gpu_texture_desc desc = {GPU_CUBE, format, map->size, map->size,
                                   .levels = map->level_count};
    TRY(gpu_texture_fit(gpu, image, "the environment's reflections", desc, err));
    for (uint32_t level = 0; level < map->level_count; level++) {
        for (uint32_t face = 0; face < 6; face++) {
            TRY(gpu_texture_write(gpu, image, (gpu_rows){level, face},
                                  map->levels[level] + cube_map_texels(map, level) / 6 * face,
                                  err));
        }
    }
    return LW_OK;
}

static lw_result upload(sky_copy *copy, gpu_device *gpu, const lw_scene *scene, lw_error *err) {
    const lw_image *image = &scene->environment.panorama;
    const bool halves = fits_half_floats(image);
    const gpu_texture_desc desc = {GPU_2D, halves ? GPU_RGBA16F : GPU_RGBA32F, image->width,
                                   image->height};
    TRY(gpu_texture_fit(gpu, &copy->panorama, "the environment", desc, err));
    TRY(gpu_texture_write(gpu, &copy->panorama, (gpu_rows){0}, image->pixels, err));
    /* A scene's later skies are a slider's or a day's steps, and would only flood the cache. */
    const bool is_first = copy->scene_id != scene->id;
    copy->scene_id = scene->id;
    cube_map map;
    TRY(sky_filter(scene->context, &scene->environment, is_first, &map, err));
    const lw_result result =
        upload_cube(&copy->reflections, gpu, &map, halves ? GPU_RGB16F : GPU_RGB32F, err);
    cube_map_free(&map);
    return result;
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    sky_copy *copy = pass->state;
    if (copy->revision != frame->scene->environment.revision) {
        copy->revision = 0;
        TRY(upload(copy, frame->gpu, frame->scene, err));
        copy->revision = frame->scene->environment.revision;
    }
    frame->block.sky_last_level = (float)(copy->reflections.desc.levels - 1);
    frame->block.sky_rotation = frame->scene->environment.desc.rotation / 360.0f;
    draw_offer(&pass->draw, RESOURCE_PANORAMA,
               gpu_sample(frame->gpu, &copy->panorama, GPU_LINEAR, LW_WRAP_REPEAT, LW_WRAP_CLAMP));
    draw_offer(&pass->draw, RESOURCE_SKY_REFLECTIONS,
               gpu_sample_clamped(frame->gpu, &copy->reflections, GPU_MIPMAPS));
    return LW_OK;
}

static bool applies(const frame_state *frame) {
    return frame->scene->environment.panorama.pixels;
}

static void release(void *state, gpu_device *gpu) {
    sky_copy *copy = state;
    gpu_texture_free(gpu, &copy->panorama);
    gpu_texture_free(gpu, &copy->reflections);
}

const render_pass sky_pass = {
    .name = "sky",
    .writes = RESOURCE(PANORAMA) | RESOURCE(SKY_REFLECTIONS),
    .applies = applies,
    .run = run,
    .state_size = sizeof(sky_copy),
    .release = release,
};
