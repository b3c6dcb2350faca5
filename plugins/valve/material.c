/* Writes a VMT's surface as the neutral material and the parameters of tf2 and source. */
#include <math.h>
#include <string.h>

#include "surface.h"
#include "valve.h"

typedef struct entry_writer {
    cJSON *object;
    bool *ok; /* cleared if memory runs out */
} entry_writer;

static void put(entry_writer writer, const char *key, cJSON *item) {
    if (cJSON_AddItemToObject(writer.object, key, item)) return;
    cJSON_Delete(item);
    *writer.ok = false;
}

static entry_writer put_block(entry_writer writer, const char *key) {
    cJSON *block = cJSON_AddObjectToObject(writer.object, key);
    if (!block) *writer.ok = false;
    return (entry_writer){block, writer.ok};
}

static void put_number(entry_writer writer, const char *key, double number) {
    put(writer, key, cJSON_CreateNumber(number));
}

static void put_flag(entry_writer writer, const char *key, bool on) {
    put(writer, key, cJSON_CreateBool(on));
}

static void put_triple(entry_writer writer, const char *key, triple value) {
    put(writer, key, cJSON_CreateDoubleArray(value.at, 3));
}

/* "" is null, which takes an earlier value away. */
static void put_text(entry_writer writer, const char *key, const char *text) {
    put(writer, key, *text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static void put_exponent(entry_writer writer, const char *key, const surface *s) {
    put(writer, key,
        s->phong.exponent > 0 ? cJSON_CreateNumber(s->phong.exponent) : cJSON_CreateNull());
}

/* For the shading models that know no Phong. */
static double roughness_of(const surface *s) {
    if (!s->phong.on) return s->envmap.on ? 0.1 : 1;
    /* A Phong lobe of power k is about as wide as a Blinn lobe of 4k, whose alpha^2 is 2/(4k+2). */
    return s->phong.exponent > 0 ? pow(1 / (2 * s->phong.exponent + 1), 0.25) : 0.4;
}

static void write_neutral(entry_writer writer, const surface *s) {
    double color[4] = {1, 1, 1, s->alpha};
    for (uint32_t i = 0; i < 3 && !s->tint_by_alpha; i++) color[i] = fmin(s->tint.at[i], 1);
    put(writer, "base_color", cJSON_CreateDoubleArray(color, 4));
    if (*s->base) put_text(writer, "base_color_texture", s->base);
    if (*s->normal) {
        const entry_writer slot = put_block(writer, "normal_texture");
        put_text(slot, "file", s->normal);
        put_flag(slot, "invert_green", true);
    } else {
        put_text(writer, "normal_texture", "");
    }
    put_text(writer, "metallic_roughness_texture", "");
    put_number(writer, "metallic", 0);
    put_number(writer, "roughness", roughness_of(s));
    put_text(writer, "alpha_mode", s->translucent ? "blend" : s->alpha_test ? "mask" : "opaque");
    put_number(writer, "alpha_cutoff", s->cutoff > 0 ? s->cutoff : 0.5);
    put_flag(writer, "double_sided", s->double_sided);
    put_flag(writer, "unlit", s->unlit);
}

/* tf2 has one mask, k_s, for highlights and reflections. Without Phong it is the reflection's. */
static void write_tf2_specular(entry_writer writer, const surface *s) {
    static const char *const sources[] = {"texture", "normal_alpha", "base_alpha", "texture"};
    const bool shines = s->phong.on && s->phong.boost > 0;
    const double strength = shines ? s->phong.boost : 1;
    put_number(writer, "specular_mask", strength);
    put_text(writer, "specular_mask_texture", s->envmap.texture);
    put_text(writer, "specular_mask_source", sources[shines ? s->phong.mask : s->envmap.mask]);
    put_triple(writer, "fresnel_ranges", shines ? s->phong.fresnel : (triple){{0}});
    put_text(writer, "specular_exponent_texture", s->phong.texture);
    put_exponent(writer, "specular_exponent", s);
    put_triple(writer, "specular_tint", s->phong.tint);
    put_flag(writer, "albedo_tint", s->phong.albedo_tint);
    triple tint = s->envmap.tint;
    for (uint32_t i = 0; i < 3; i++) tint.at[i] = fmin(tint.at[i] / strength, 100);
    put_flag(writer, "envmap", s->envmap.on);
    put_triple(writer, "envmap_tint", tint);
    put_number(writer, "envmap_fresnel", s->envmap.fresnel);
}

static void write_tf2(entry_writer writer, const surface *s) {
    const bool wraps = s->half_lambert || !*s->warp; /* The built-in warp expects it. */
    put_text(writer, "variant", "game");
    put_text(writer, "lightwarp", s->warp);
    put_number(writer, "lambert_scale", wraps ? 0.5 : 1);
    put_number(writer, "lambert_bias", wraps ? 0.5 : 0);
    write_tf2_specular(writer, s);
    put_number(writer, "rim_mask", s->rim.on ? 1 : 0);
    put_text(writer, "rim_mask_source", s->rim.masked ? "exponent_alpha" : "texture");
    put_number(writer, "rim_exponent", s->rim.exponent);
    put_number(writer, "rim_boost", s->rim.boost);
    put(writer, "team_color",
        s->tint_by_alpha ? cJSON_CreateDoubleArray(s->tint.at, 3) : cJSON_CreateNull());
    put_text(writer, "team_mask_source", s->tint_by_alpha ? "base_alpha" : "");
    put_number(writer, "team_color_over_base", s->tint_over_base);
}

static void write_source(entry_writer writer, const surface *s) {
    static const char *const alphas[] = {"none", "normal", "base", "inverted_base"};
    put_flag(writer, "half_lambert", s->half_lambert);
    put_flag(writer, "phong", s->phong.on);
    put_text(writer, "phong_exponent_texture", s->phong.texture);
    put_exponent(writer, "phong_exponent", s);
    put_number(writer, "phong_mask", 1);
    put_text(writer, "phong_mask_alpha", alphas[s->phong.mask]);
    put_number(writer, "phong_boost", s->phong.boost);
    put_triple(writer, "phong_fresnel_ranges", s->phong.fresnel);
    put_triple(writer, "phong_tint", s->phong.tint);
    put_flag(writer, "phong_albedo_tint", s->phong.albedo_tint);
    put_flag(writer, "envmap", s->envmap.on);
    put_triple(writer, "envmap_tint", s->envmap.tint);
    put_text(writer, "envmap_mask_texture", s->envmap.texture);
    put_text(writer, "envmap_mask_alpha", alphas[s->envmap.mask]);
    put_number(writer, "fresnel_reflection", s->envmap.facing);
    put_number(writer, "envmap_contrast", s->envmap.contrast);
    put_number(writer, "envmap_saturation", s->envmap.saturation);
    put_number(writer, "envmap_fresnel", s->envmap.fresnel);
}

static bool give_material(const lw_import *job, const surface *s) {
    bool ok = true;
    const entry_writer root = {cJSON_CreateObject(), &ok};
    write_neutral(root, s);
    write_tf2(put_block(root, "tf2"), s);
    write_source(put_block(root, "source"), s);
    char *text = ok ? cJSON_PrintUnformatted(root.object) : NULL;
    cJSON_Delete(root.object);
    ok = text ? job->give(job, text, strlen(text)) : refuse(job, "out of memory");
    cJSON_free(text);
    return ok;
}

bool import_vmt(void *user, const lw_import *job) {
    (void)user;
    vmt file = {0};
    bool ok = vmt_read(job, &file);
    if (ok) {
        vmt_values values = {job, file.keys};
        surface read;
        surface_read(&values, file.shader, &read);
        values_report(&values);
        ok = give_material(job, &read);
    }
    cJSON_Delete(file.keys);
    return ok;
}
