/* Writes a VMT's surface as the neutral material and the parameters of tf2 and source. */
#include <math.h>
#include <string.h>

#include "surface.h"
#include "valve.h"

typedef struct writer {
    cJSON *object;
    bool *ok; /* cleared if memory runs out */
} writer;

static void put(writer to, const char *key, cJSON *item) {
    if (cJSON_AddItemToObject(to.object, key, item)) return;
    cJSON_Delete(item);
    *to.ok = false;
}

static writer put_block(writer to, const char *key) {
    cJSON *block = cJSON_AddObjectToObject(to.object, key);
    if (!block) *to.ok = false;
    return (writer){block, to.ok};
}

static void put_number(writer to, const char *key, double number) {
    put(to, key, cJSON_CreateNumber(number));
}

static void put_flag(writer to, const char *key, bool on) {
    put(to, key, cJSON_CreateBool(on));
}

static void put_triple(writer to, const char *key, triple value) {
    put(to, key, cJSON_CreateDoubleArray(value.at, 3));
}

/* "" is null, which takes an earlier value away. */
static void put_text(writer to, const char *key, const char *text) {
    put(to, key, *text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static void put_exponent(writer to, const char *key, const surface *s) {
    put(to, key,
        s->phong.exponent > 0 ? cJSON_CreateNumber(s->phong.exponent) : cJSON_CreateNull());
}

/* For the shading models that know no Phong. */
static double roughness_of(const surface *s) {
    if (!s->phong.on) return s->envmap.on ? 0.1 : 1;
    /* A Phong lobe of power k is about as wide as a Blinn lobe of 4k, whose alpha^2 is 2/(4k+2). */
    return s->phong.exponent > 0 ? pow(1 / (2 * s->phong.exponent + 1), 0.25) : 0.4;
}

static void write_neutral(writer to, const surface *s) {
    double color[4] = {1, 1, 1, s->alpha};
    for (uint32_t i = 0; i < 3 && !s->tint_by_alpha; i++) color[i] = fmin(s->tint.at[i], 1);
    put(to, "base_color", cJSON_CreateDoubleArray(color, 4));
    if (*s->base) put_text(to, "base_color_texture", s->base);
    if (*s->normal) {
        const writer slot = put_block(to, "normal_texture");
        put_text(slot, "file", s->normal);
        put_flag(slot, "invert_green", true);
    } else {
        put_text(to, "normal_texture", "");
    }
    put_text(to, "metallic_roughness_texture", "");
    put_number(to, "metallic", 0);
    put_number(to, "roughness", roughness_of(s));
    put_text(to, "alpha_mode", s->translucent ? "blend" : s->alpha_test ? "mask" : "opaque");
    put_number(to, "alpha_cutoff", s->cutoff > 0 ? s->cutoff : 0.5);
    put_flag(to, "double_sided", s->double_sided);
    put_flag(to, "unlit", s->unlit);
}

/* tf2 has one mask, k_s, for highlights and reflections. Without Phong it is the reflection's. */
static void write_tf2_specular(writer to, const surface *s) {
    static const char *const sources[] = {"texture", "normal_alpha", "base_alpha", "texture"};
    const bool shines = s->phong.on && s->phong.boost > 0;
    const double strength = shines ? s->phong.boost : 1;
    put_number(to, "specular_mask", strength);
    put_text(to, "specular_mask_texture", s->envmap.texture);
    put_text(to, "specular_mask_source", sources[shines ? s->phong.mask : s->envmap.mask]);
    put_triple(to, "fresnel_ranges", shines ? s->phong.fresnel : (triple){{0}});
    put_text(to, "specular_exponent_texture", s->phong.texture);
    put_exponent(to, "specular_exponent", s);
    put_triple(to, "specular_tint", s->phong.tint);
    put_flag(to, "albedo_tint", s->phong.albedo_tint);
    triple tint = s->envmap.tint;
    for (uint32_t i = 0; i < 3; i++) tint.at[i] = fmin(tint.at[i] / strength, 100);
    put_flag(to, "envmap", s->envmap.on);
    put_triple(to, "envmap_tint", tint);
    put_number(to, "envmap_fresnel", s->envmap.fresnel);
}

static void write_tf2(writer to, const surface *s) {
    const bool wraps = s->half_lambert || !*s->warp; /* The built-in warp expects it. */
    put_text(to, "variant", "game");
    put_text(to, "lightwarp", s->warp);
    put_number(to, "lambert_scale", wraps ? 0.5 : 1);
    put_number(to, "lambert_bias", wraps ? 0.5 : 0);
    write_tf2_specular(to, s);
    put_number(to, "rim_mask", s->rim.on ? 1 : 0);
    put_text(to, "rim_mask_source", s->rim.masked ? "exponent_alpha" : "texture");
    put_number(to, "rim_exponent", s->rim.exponent);
    put_number(to, "rim_boost", s->rim.boost);
    put(to, "team_color",
        s->tint_by_alpha ? cJSON_CreateDoubleArray(s->tint.at, 3) : cJSON_CreateNull());
    put_text(to, "team_mask_source", s->tint_by_alpha ? "base_alpha" : "");
    put_number(to, "team_color_over_base", s->tint_over_base);
}

static void write_source(writer to, const surface *s) {
    static const char *const alphas[] = {"none", "normal", "base", "inverted_base"};
    put_flag(to, "half_lambert", s->half_lambert);
    put_flag(to, "phong", s->phong.on);
    put_text(to, "phong_exponent_texture", s->phong.texture);
    put_exponent(to, "phong_exponent", s);
    put_number(to, "phong_mask", 1);
    put_text(to, "phong_mask_alpha", alphas[s->phong.mask]);
    put_number(to, "phong_boost", s->phong.boost);
    put_triple(to, "phong_fresnel_ranges", s->phong.fresnel);
    put_triple(to, "phong_tint", s->phong.tint);
    put_flag(to, "phong_albedo_tint", s->phong.albedo_tint);
    put_flag(to, "envmap", s->envmap.on);
    put_triple(to, "envmap_tint", s->envmap.tint);
    put_text(to, "envmap_mask_texture", s->envmap.texture);
    put_text(to, "envmap_mask_alpha", alphas[s->envmap.mask]);
    put_number(to, "fresnel_reflection", s->envmap.facing);
    put_number(to, "envmap_contrast", s->envmap.contrast);
    put_number(to, "envmap_saturation", s->envmap.saturation);
    put_number(to, "envmap_fresnel", s->envmap.fresnel);
}

static bool give_material(const lw_import *job, const surface *s) {
    bool ok = true;
    const writer root = {cJSON_CreateObject(), &ok};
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
        values from = {job, file.keys};
        surface read;
        surface_read(&from, file.shader, &read);
        values_report(&from);
        ok = give_material(job, &read);
    }
    cJSON_Delete(file.keys);
    return ok;
}
