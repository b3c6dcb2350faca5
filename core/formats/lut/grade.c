/* Grades in JSON: a list of operators, in a scene file or in a file of its own. */
#include <stdlib.h>

#include "formats/lut/lut.h"

enum { MOST_DEPTH = 8 }; /* A file takes two levels: its name and its content. */

/* Grades that name each other multiply, so all the tables of one share a budget. */
enum { MOST_OPERATORS = 256, MOST_CELLS = 1 << 25 };

static const char *const OPERATOR_NAMES[] = {"curves", "levels", "color_balance", "saturation",
                                             "gain",   "tint",   "table"};
static const char *const CURVE_KEYS[] = {"red", "green", "blue", "rgb"};

/* lut_check_layer knows the ranges. */
#define LAYER(key, type, member, kind)                                                             \
    { key, type, offsetof(lw_lut_layer, member), .only = VARIANT(LW_LUT_##kind) }
static const field LAYER_FIELDS[] = {
    {"type"},
    {"opacity", FIELD_NUMBER, offsetof(lw_lut_layer, opacity)},
    {"red", .only = VARIANT(LW_LUT_CURVES)},
    {"green", .only = VARIANT(LW_LUT_CURVES)},
    {"blue", .only = VARIANT(LW_LUT_CURVES)},
    {"rgb", .only = VARIANT(LW_LUT_CURVES)},
    LAYER("input_black", FIELD_TRIPLE, input_black, LEVELS),
    LAYER("input_white", FIELD_TRIPLE, input_white, LEVELS),
    LAYER("gamma", FIELD_TRIPLE, gamma, LEVELS),
    LAYER("output_black", FIELD_TRIPLE, output_black, LEVELS),
    LAYER("output_white", FIELD_TRIPLE, output_white, LEVELS),
    LAYER("shadows", FIELD_TRIPLE, shadows, COLOR_BALANCE),
    LAYER("midtones", FIELD_TRIPLE, midtones, COLOR_BALANCE),
    LAYER("highlights", FIELD_TRIPLE, highlights, COLOR_BALANCE),
    LAYER("preserve_luminance", FIELD_BOOL, preserve_luminance, COLOR_BALANCE),
    LAYER("saturation", FIELD_NUMBER, saturation, SATURATION),
    LAYER("gain", FIELD_TRIPLE, gain, GAIN),
    LAYER("tint", FIELD_TRIPLE, tint, TINT),
    {"table", .only = VARIANT(LW_LUT_TABLE)},
    {NULL},
};

static const field GRADE_FIELDS[] = {
    {"operators"},
    {"size", FIELD_INTEGER, 0, .min = 2, .max = LUT_MOST_SIZE},
    {NULL},
};

/* What a layer points to. */
typedef struct layer_storage {
    float *points[LW_COUNT(CURVE_KEYS)];
    lw_lut *table;
} layer_storage;

static lw_result read_curves(const json *value, lw_lut_layer *layer, layer_storage *storage,
                             lw_error *err) {
    for (uint32_t c = 0; c < LW_COUNT(CURVE_KEYS); c++) {
        const json *list = NULL;
        TRY(json_get_array(value, CURVE_KEYS[c], &list, err));
        if (!list) continue;
        storage->points[c] = array_new(list->count, 2 * sizeof(float));
        if (!storage->points[c]) return FAIL_MEMORY(err);
        for (size_t i = 0; i < list->count; i++) {
            TRY(json_get_floats(&list->items[i], NULL, 2, &storage->points[c][2 * i], err));
        }
        layer->curves[c] = (lw_lut_curve){storage->points[c], list->count};
    }
    return LW_OK;
}

static lw_result spend_cells(const json *value, uint32_t size, size_t *cells, lw_error *err) {
    *cells += lut_cells(size > LUT_DEFAULT_SIZE ? size : LUT_DEFAULT_SIZE);
    if (*cells <= MOST_CELLS) return LW_OK;
    return JSON_FAIL(value, NULL, err,
                     "the grade and its tables have too many points; the limit is %d in all",
                     MOST_CELLS);
}

/* NOLINTBEGIN(misc-no-recursion): a grade may be a layer of a grade, to MOST_DEPTH. */

static lw_result read_layer(json_file *file, const json *value, lut_request outer,
                            lw_lut_layer *layer, layer_storage *storage, lw_error *err) {
    TRY(json_get_object(value, NULL, &value, err));
    TRY(json_require(value, "type", err));
    uint32_t type = 0;
    TRY(json_get_choice(value, "type", OPERATOR_NAMES, LW_COUNT(OPERATOR_NAMES), &type, err));
    *layer = lw_lut_layer_defaults((lw_lut_operator)type);
    TRY(read_variant(file, value, LAYER_FIELDS, type, OPERATOR_NAMES[type], layer, err));
    if (type == LW_LUT_CURVES) TRY(read_curves(value, layer, storage, err));
    if (type == LW_LUT_TABLE) {
        TRY(json_require(value, "table", err));
        const lut_request inner = {.depth = outer.depth, .cells = outer.cells};
        const size_t spent = *outer.cells;
        TRY(read_lut(file, json_find(value, "table"), inner, &storage->table, err));
        layer->table = storage->table;
        const bool was_a_grade = *outer.cells != spent;
        if (!was_a_grade) TRY(spend_cells(value, layer->table->desc.cube_size, outer.cells, err));
    }
    return with_key_path(value, lut_check_layer(layer, err), err);
}

static lw_result read_grade(json_file *file, const json *value, lut_request request, lw_lut **out,
                            lw_error *err) {
    uint32_t size = 0;
    const json *list = NULL;
    TRY(json_require(value, "operators", err));
    TRY(read_fields(file, value, GRADE_FIELDS, &size, err));
    TRY(json_get_array(value, "operators", &list, err));
    const uint32_t count = json_count(list);
    if (count > MOST_OPERATORS)
        return JSON_FAIL(list, NULL, err, "has %u layers; the limit is %d", count, MOST_OPERATORS);
    if (request.size) size = request.size;
    size_t cells = 0;
    if (!request.cells) request.cells = &cells;
    TRY(spend_cells(value, size, request.cells, err));
    lw_lut_layer *layers = array_new(count, sizeof *layers);
    layer_storage *storage = array_new(count, sizeof *storage);
    lw_result result = layers && storage ? LW_OK : FAIL_MEMORY(err);
    for (uint32_t i = 0; result == LW_OK && i < count; i++) {
        result = read_layer(file, &list->items[i], request, &layers[i], &storage[i], err);
    }
    if (result == LW_OK) result = lw_lut_bake(layers, count, size, out, err);
    for (uint32_t i = 0; storage && i < count; i++) {
        for (uint32_t c = 0; c < LW_COUNT(CURVE_KEYS); c++) free(storage[i].points[c]);
        lw_lut_destroy(storage[i].table);
    }
    free(storage);
    free(layers);
    return result;
}

lw_result read_lut(json_file *file, const json *value, lut_request request, lw_lut **out,
                   lw_error *err) {
    *out = NULL;
    if (request.depth++ > MOST_DEPTH) {
        return JSON_FAIL(value, NULL, err,
                         "grades nest too deeply, past %d levels; does one include itself?",
                         MOST_DEPTH);
    }
    if (value->type == LW_JSON_OBJECT) return read_grade(file, value, request, out, err);
    if (value->type != LW_JSON_STRING || !*value->string) {
        return JSON_FAIL(
            value, NULL, err,
            "expected a table's path, a preset's name or an object with \"operators\"");
    }
    const char *name = value->string;
    if (lut_is_preset(name)) return lut_load(file->context, name, request, out, err);
    char *path = NULL;
    TRY(read_path(file, value, &path, err));
    const lw_result result = lut_load(file->context, path, request, out, err);
    free(path);
    return with_key_path(value, result, err);
}

/* NOLINTEND(misc-no-recursion) */
