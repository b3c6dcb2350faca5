#include "surface.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "keyvalues.h"

static const triple WHITE = {{1, 1, 1}};

static triple from_gamma(triple color) {
    for (uint32_t i = 0; i < 3; i++) {
        color.at[i] = color.at[i] < 0.95 ? pow(color.at[i], 2.2) : fmax(color.at[i], 1);
    }
    return color;
}

static void read_base(vmt_values *values, vmt_shader shader, surface *out) {
    value_texture(values, "$basetexture", out->base);
    value_texture(values, "$lightwarptexture", out->warp);
    /* A self-shadowed bump map holds no normals. */
    if (value_flag(values, "$ssbump")) {
        value_reject(values, "$ssbump");
    } else {
        value_texture(values, "$bumpmap", out->normal);
    }
    const triple second = value_triple(values, "$color2", WHITE);
    out->tint = value_triple(values, "$color", WHITE);
    for (uint32_t i = 0; i < 3; i++) out->tint.at[i] = fmin(out->tint.at[i] * second.at[i], 100);
    if (shader != VMT_WORLD) out->tint = from_gamma(out->tint);
    out->tint_by_alpha = value_flag(values, "$blendtintbybasealpha");
    out->tint_over_base = value_number(values, "$blendtintcoloroverbase", 0, 1);
    out->alpha = value_number(values, "$alpha", 1, 1);
    out->translucent = value_flag(values, "$translucent") || out->alpha < 1;
    out->alpha_test = value_flag(values, "$alphatest");
    out->cutoff = value_number(values, "$alphatestreference", 0, 1);
    out->double_sided = value_flag(values, "$nocull");
    out->unlit = shader == VMT_UNLIT;
}

static void read_exponent(vmt_values *values, surface *out) {
    const bool has_texture = value_texture(values, "$phongexponenttexture", out->phong.texture);
    const double factor = value_number(values, "$phongexponentfactor", 0, 9999);
    out->phong.exponent = value_number(values, "$phongexponent", 0, 10000);
    if (has_texture) {
        if (factor > 0) value_reject(values, "$phongexponentfactor");
    } else if (factor > 0) {
        out->phong.exponent = 1 + factor;
    } else if (out->phong.exponent <= 0) {
        out->phong.exponent = 150;
    }
}

static void read_phong(vmt_values *values, vmt_shader shader, surface *out) {
    const bool by_base = value_flag(values, "$basemapalphaphongmask");
    const bool allowed = by_base || *value_text(values, "$lightwarptexture") ||
                         (shader == VMT_MODEL && *value_text(values, "$bumpmap"));
    out->phong.on = value_flag(values, "$phong") && allowed && shader == VMT_MODEL;
    if (shader != VMT_MODEL) value_reject(values, "$phong");
    if (out->phong.on && by_base) out->normal[0] = '\0';
    out->phong.mask = by_base ? MASK_BASE : *out->normal ? MASK_NORMAL : MASK_NONE;
    out->half_lambert = value_flag(values, "$halflambert") || out->phong.on;
    read_exponent(values, out);
    out->phong.boost = value_number(values, "$phongboost", 1, 100);
    out->phong.fresnel = value_triple(values, "$phongfresnelranges", (triple){{0, 0.5, 1}});
    const triple tint = value_triple(values, "$phongtint", (triple){{0}});
    const bool tinted = tint.at[0] + tint.at[1] + tint.at[2] > 0;
    out->phong.tint = tinted ? tint : WHITE;
    out->phong.albedo_tint =
        value_flag(values, "$phongalbedotint") && !tinted && *out->phong.texture;
    out->rim.on = value_flag(values, "$rimlight") && out->phong.on;
    out->rim.masked = value_flag(values, "$rimmask") && *out->phong.texture;
    out->rim.exponent = value_number(values, "$rimlightexponent", 4, 10000);
    out->rim.boost = value_number(values, "$rimlightboost", 1, 100);
}

static void read_envmap(vmt_values *values, vmt_shader shader, surface *out) {
    char name[16];
    snprintf(name, sizeof name, "%.15s", value_text(values, "$envmap"));
    lower_ascii(name);
    out->envmap.on = *name != '\0';
    if (strcmp(name, "env_cubemap") != 0) value_reject(values, "$envmap");
    out->envmap.tint = value_triple(values, "$envmaptint", WHITE);
    out->envmap.contrast = value_number(values, "$envmapcontrast", 0, 1);
    out->envmap.saturation = value_number(values, "$envmapsaturation", 1, 1);
    out->envmap.facing = value_number(values, "$fresnelreflection", 1, 1);
    out->envmap.fresnel = value_number(values, "$envmapfresnel", 0, 1);
    value_texture(values, "$envmapmask", out->envmap.texture);
    if (*out->normal || out->phong.on) out->envmap.texture[0] = '\0';
    const bool by_normal = value_flag(values, "$normalmapalphaenvmapmask");
    const bool by_base = value_flag(values, "$basealphaenvmapmask");
    if (out->phong.on) {
        out->envmap.mask = by_normal ? out->phong.mask : MASK_BASE;
        out->envmap.contrast = 0;
        out->envmap.saturation = 1;
        return;
    }
    out->envmap.fresnel = 0;
    if (by_base) out->envmap.mask = MASK_INVERTED_BASE;
    if (by_normal && *out->normal) out->envmap.mask = MASK_NORMAL;
    if (shader != VMT_WORLD) out->envmap.tint = from_gamma(out->envmap.tint);
}

void surface_read(vmt_values *values, vmt_shader shader, surface *out) {
    *out = (surface){0};
    read_base(values, shader, out);
    read_phong(values, shader, out);
    read_envmap(values, shader, out);
}
