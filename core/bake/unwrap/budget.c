/* Refusing a bake that would not fit in memory, with what the user needs in order to fix it. */
#include "bake/unwrap/private.h"
#include "base/os.h"
#include "base/text.h"

#define MEGABYTE 1048576.0
/* A first guess at the cost of gutters and gaps, over that of the surface. */
#define PACKING_ALLOWANCE 1.6

enum { NAMED_PARTS = 3, MAX_TRIALS = 8 };

typedef struct part_cost {
    const char *name;
    double luxels;
} part_cost;

typedef struct survey {
    double luxels;
    part_cost costliest[NAMED_PARTS];
} survey;

static survey survey_parts(const unwrap_part *parts, uint32_t count) {
    survey result = {0};
    for (const unwrap_part *part = parts; part < parts + count; part++) {
        double area = 0.0;
        for (uint32_t i = 0; i < part->index_count / 3; i++) area += face_area(part, i, NULL);
        part_cost entry = {part->name && *part->name ? part->name : "(unnamed)",
                           area * (part->two_sided ? 2 : 1) / part->luxel_size / part->luxel_size};
        result.luxels += entry.luxels;
        for (int i = 0; i < NAMED_PARTS; i++) {
            if (entry.luxels <= result.costliest[i].luxels) continue;
            const part_cost displaced = result.costliest[i];
            result.costliest[i] = entry;
            entry = displaced;
        }
    }
    return result;
}

static void list_costliest(const survey *costs, char *out, size_t size) {
    out[0] = '\0';
    for (int i = 0; i < NAMED_PARTS && costs->costliest[i].name; i++) {
        const size_t used = strlen(out);
        text_format(out + used, size - used, "%s\"%.60s\" (%.0f%%)", i ? ", " : "",
                    costs->costliest[i].name, 100.0 * costs->costliest[i].luxels / costs->luxels);
    }
}

static double round_up_to_two_digits(double number) {
    const double unit = pow(10.0, floor(log10(number)) - 1.0);
    return ceil(number / unit) * unit;
}

/* Gutters do not shrink with the charts, so a size is tried before it is advised. Gives the factor
 * for the luxel sizes, or 0 if none was found. */
static double find_fitting_factor(const unwrap_request *request, double texels, double most) {
    const double size = request->settings->luxel_size;
    double factor = 1.0;
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
        const double step = sqrt(texels / most) * (1.03 + 0.03 * trial * trial);
        factor = round_up_to_two_digits(size * factor * step) / size;
        if (!unwrap_count_texels(request, factor, &texels)) break;
        if (texels <= most) return factor;
    }
    return 0.0;
}

static void advise(const unwrap_request *request, double factor, char *out, size_t size) {
    if (factor == 0.0) {
        text_format(out, size,
                    "larger luxels are not enough: raise the limit, or make fewer meshes static");
        return;
    }
    const float common = request->settings->luxel_size;
    text_format(out, size, "a luxel size of %.6g m would fit", common * factor);
    for (uint32_t i = 0; i < request->count; i++) {
        if (request->parts[i].luxel_size == common) continue;
        text_format(out + strlen(out), size - strlen(out),
                    ", with the objects' own %.6g times as large", round_up_to_two_digits(factor));
        return;
    }
}

lw_result unwrap_check_budget(const unwrap_request *request, const luxel_atlas *atlas,
                              lw_error *err) {
    const lw_bake_desc *settings = request->settings;
    const double limit = settings->memory_limit_mb ? settings->memory_limit_mb
                                                   : (double)os_memory_limit() / MEGABYTE;
    const double per_texel = (double)request->bytes_per_texel / MEGABYTE;
    const survey costs = survey_parts(request->parts, request->count);
    const double texels = atlas ? atlas_texels(atlas) : costs.luxels;
    const double needed = texels * per_texel;
    if (needed <= limit) return LW_OK;
    if (settings->file_uvs) {
        return FAIL(
            err, LW_ERR_MEMORY,
            "the bake needs %.0f MB and the limit is %.0f MB; an atlas size of %.0f would fit",
            ceil(needed), limit, floor(sqrt(limit / per_texel)));
    }
    char names[256];
    char advice[128];
    list_costliest(&costs, names, sizeof names);
    const double packed = atlas ? texels : PACKING_ALLOWANCE * texels;
    advise(request, find_fitting_factor(request, packed, limit / per_texel), advice, sizeof advice);
    return FAIL(
        err, LW_ERR_MEMORY,
        "the bake needs %s%.0f MB and the limit is %.0f MB; the costliest meshes are %s; %s",
        atlas ? "" : "at least ", ceil(needed), limit, names, advice);
}
