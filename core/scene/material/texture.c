#include <stdlib.h>

#include "scene/adopt.h"
#include "scene/edit.h"

enum { LARGEST_EDGE = 32768 };

static lw_result check_image(const lw_image *image, lw_error *err) {
    if (image->width < 1 || image->height < 1 || image->width > LARGEST_EDGE ||
        image->height > LARGEST_EDGE) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "image.width and image.height are %u and %u; each must be from 1 to %d",
                    image->width, image->height, LARGEST_EDGE);
    }
    TRY(check_enum(image->format, LW_PIXEL_RGBA32F, "image.format", err));
    return image->pixels ? LW_OK : FAIL(err, LW_ERR_ARGUMENT, "image.pixels is NULL");
}

/* Infinity is most often a sun that overflowed a half float, so it becomes the brightest value. */
static void repair_floats(const lw_context *context, const texture *made) {
    float *numbers = made->image.pixels;
    const size_t count = (size_t)made->image.width * made->image.height * 4;
    size_t broken = 0;
    float brightest = 1.0f;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(numbers[i])) {
            broken++;
        } else if (numbers[i] > brightest) {
            brightest = numbers[i];
        }
    }
    if (broken == 0) return;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(numbers[i])) numbers[i] = numbers[i] > 0.0f ? brightest : 0.0f;
    }
    log_warning(context, "texture \"%s\": replaced %zu values that were not finite",
                made->item.name, broken);
}

lw_result texture_adopt(lw_scene *scene, const char *name, lw_image *image, lw_texture *out,
                        lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_texture){0};
    REQUIRE(scene, err);
    REQUIRE(image, err);
    TRY(with_item_name(check_image(image, err), "texture", name, err));
    texture *made = item_new(sizeof *made, name);
    if (!made) return FAIL_MEMORY(err);
    const lw_result result = pool_add(&scene->textures, scene->context, &made->item, err);
    if (result != LW_OK) {
        texture_free(made);
        return result;
    }
    made->image = *image;
    *image = (lw_image){0};
    if (made->image.format == LW_PIXEL_RGBA32F) repair_floats(scene->context, made);
    scene_restructured(scene);
    out->id = made->item.id;
    return LW_OK;
}

/* On success its pixels are a copy, for the caller to free. */
static lw_result read_desc(lw_texture_desc *own, const lw_texture_desc *desc, lw_error *err) {
    TRY(DESC_READ(lw_texture_desc, own, desc, err));
    lw_image *image = &own->image;
    TRY(with_item_name(check_image(image, err), "texture", own->name, err));
    const size_t texel_size = bytes_per_pixel(image->format);
    image->pixels = array_copy(image->pixels, (size_t)image->width * image->height, texel_size);
    return image->pixels ? LW_OK : FAIL_MEMORY(err);
}

lw_result lw_texture_create(lw_scene *scene, const lw_texture_desc *desc, lw_texture *out,
                            lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_texture){0};
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    lw_texture_desc own = {0};
    TRY(read_desc(&own, desc, err));
    const lw_result result = texture_adopt(scene, own.name, &own.image, out, err);
    free(own.image.pixels);
    return result;
}

/* Trades the image and the name. */
static void swap_contents(texture *a, texture *b) {
    const texture first = *a;
    a->image = b->image;
    a->item.name = b->item.name;
    b->image = first.image;
    b->item.name = first.item.name;
}

static lw_result replace_texture(lw_scene *scene, texture *kept, texture *fresh, lw_error *err) {
    if (fresh->image.format == LW_PIXEL_RGBA32F) repair_floats(scene->context, fresh);
    swap_contents(kept, fresh);
    const lw_environment_desc environment_desc = scene->environment.desc;
    const lw_result result = environment_desc.image.id == kept->item.id
                                 ? lw_scene_set_environment(scene, &environment_desc, err)
                                 : LW_OK;
    if (result != LW_OK) {
        swap_contents(kept, fresh);
        return result;
    }
    scene_restructured(scene);
    kept->item.revision = scene->revision;
    return LW_OK;
}

lw_result lw_texture_set(lw_scene *scene, lw_texture texture_id, const lw_texture_desc *desc,
                         lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    texture *kept = NULL;
    FIND(kept, &scene->textures, texture_id.id, "texture", err);
    if (texture_is_table(kept)) {
        return FAIL(err, LW_ERR_ARGUMENT, "texture \"%s\" is a colour table; make a new one",
                    kept->item.name);
    }
    lw_texture_desc own = {0};
    TRY(read_desc(&own, desc, err));
    texture *fresh = item_new(sizeof *fresh, own.name);
    if (!fresh) {
        free(own.image.pixels);
        return FAIL_MEMORY(err);
    }
    fresh->image = own.image;
    const lw_result result = replace_texture(scene, kept, fresh, err);
    texture_free(fresh);
    return result;
}

void texture_free(void *entry) {
    texture *gone = entry;
    if (gone) free(gone->image.pixels);
    item_free(entry);
}

lw_result lw_texture_destroy(lw_scene *scene, lw_texture texture_id, lw_error *err) {
    REQUIRE(scene, err);
    texture *gone = NULL;
    FIND(gone, &scene->textures, texture_id.id, "texture", err);
    TRY(check_unused(&gone->item, "texture", "a material, a parameter or the environment", err));
    pool_remove(&scene->textures, &gone->item);
    texture_free(gone);
    scene_restructured(scene);
    return LW_OK;
}

void texture_retain(lw_scene *scene, lw_texture id) {
    item *the_item = pool_find(&scene->textures, id.id);
    if (the_item) the_item->users++;
}

void texture_release(lw_scene *scene, lw_texture id, bool unbundle) {
    item *the_item = pool_find(&scene->textures, id.id);
    if (the_item && --the_item->users == 0 && unbundle && the_item->bundled) {
        lw_texture_destroy(scene, id, NULL);
    }
}
