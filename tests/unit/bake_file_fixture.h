/* A bake of the test's scene, with made-up light that tells every texel from the others. */
#pragma once

#include <stdlib.h>

#include "bake/unwrap/atlas.h"
#include "base/rgb9e5.h"
#include "unit/scene_fixture.h"

#define MADE_UP_SCALE 0.5f

/* Small integers, which RGB9E5 holds exactly. */
static inline vec3s made_up_texel(size_t page, size_t layer, size_t x, size_t y) {
    return v3((float)x, (float)y, (float)(page * LIGHTMAP_LAYERS + layer));
}

/* Every object is one square, with a page of its own. */
static inline luxel_atlas unwrap_squares(void) {
    enum { MOST = 4 };
    vec3s positions[MOST][4];
    vec3s normals[MOST][4];
    unwrap_part parts[MOST];
    const uint32_t count = scene->objects.slots.count;
    for (uint32_t i = 0; i < count && i < MOST; i++) {
        const object *placed = pool_at(&scene->objects, i);
        const part *piece = &placed->model->parts[0];
        part_posed_vertices(placed, 0, positions[i], normals[i], NULL);
        parts[i] = (unwrap_part){"",           4,          6,
                                 positions[i], normals[i], piece->mesh->indices,
                                 NULL,         0.25f,      piece->material->desc.double_sided};
    }
    lw_bake_desc settings = lw_bake_defaults();
    settings.atlas_size = 8;
    luxel_atlas layout;
    assert_ok(atlas_build(parts, count, &settings, 1, 1, &layout, &err));
    return layout;
}

static inline bake *made_up_bake(void) {
    luxel_atlas layout = unwrap_squares();
    const size_t area = (size_t)layout.width * layout.height;
    const size_t count = area * layout.page_count * LIGHTMAP_LAYERS;
    bake *made = array_new(1, sizeof *made);
    *made = (bake){.samples = 7,
                   .luxels = 16,
                   .skipped_faces = 3,
                   .part_count = layout.part_count,
                   .parts = layout.parts,
                   .lightmaps = {layout.width, layout.height, layout.page_count, MADE_UP_SCALE,
                                 array_new(count, sizeof(uint32_t))}};
    for (size_t i = 0; i < count; i++) {
        made->lightmaps.texels[i] =
            rgb9e5_pack(made_up_texel(i / area / LIGHTMAP_LAYERS, i / area % LIGHTMAP_LAYERS,
                                      i % layout.width, i % area / layout.width));
    }
    layout.parts = NULL;
    atlas_free(&layout);
    scene_bake_inputs(scene, made->inputs);
    return made;
}
