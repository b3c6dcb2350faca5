/* Makers' photometric files give their tabled candela, from the API and in a picture. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

#include "image/shapes.h"

enum { MOST_NUMBERS = 16384, PICTURES_A_FILE = 48 };

/* A file as stored, read with no help from the library. */
typedef struct table {
    double numbers[MOST_NUMBERS], planes[360];
    const double *vertical, *values;
    int vertical_count, plane_count;
    double scale, peak;
    bool type_b, mirror_x, mirror_z;
} table;

static void read_ies(FILE *file, table *out) {
    char word[512] = "";
    while (strncmp(word, "TILT=", 5) != 0) assert_non_null(fgets(word, sizeof word, file));
    const bool has_tilt = word[5] == 'I';
    for (int i = 0; i < MOST_NUMBERS && fscanf(file, "%511s", word) == 1; i++)
        out->numbers[i] = strtod(word, NULL);
    const double *header = out->numbers + (has_tilt ? 2 + 2 * (int)out->numbers[1] : 0);
    out->scale = header[2] * header[10];
    out->vertical_count = (int)header[3];
    out->plane_count = (int)header[4];
    out->type_b = header[5] == 2;
    out->vertical = header + 13;
    for (int i = 0; i < out->plane_count; i++)
        out->planes[i] = out->vertical[out->vertical_count + i];
    out->values = out->vertical + out->vertical_count + out->plane_count;
    const double last = out->planes[out->plane_count - 1];
    out->mirror_x = last <= 90;
    out->mirror_z = last <= 180 && !out->type_b;
}

static void read_eulumdat(FILE *file, table *out) {
    char word[512];
    double *line = out->numbers;
    for (int i = 1; i < MOST_NUMBERS && fgets(word, sizeof word, file); i++)
        line[i] = strtod(word, NULL);
    const int symmetry = (int)line[3];
    const int all = (int)line[4];
    const double *angles = line + 37 + (ptrdiff_t)(6 * line[26]);
    out->plane_count = (const int[]){all, 1, all / 2 + 1, all / 2 + 1, all / 4 + 1}[symmetry];
    for (int i = 0; i < out->plane_count; i++)
        out->planes[i] = angles[i] + (symmetry == 3 ? 270 : 0);
    out->vertical_count = (int)line[6];
    out->vertical = angles + all;
    out->values = out->vertical + out->vertical_count;
    out->scale = line[24] * line[29] / 1000;
    out->mirror_x = symmetry == 1 || symmetry >= 3;
    out->mirror_z = symmetry != 0 && symmetry != 3;
}

static void read_table(const char *path, table *out) {
    memset(out, 0, sizeof *out);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    (strstr(path, ".ldt") ? read_eulumdat : read_ies)(file, out);
    assert_int_equal(fclose(file), 0);
    for (int i = 0; i < out->plane_count * out->vertical_count; i++)
        out->peak = fmax(out->peak, out->values[i]);
}

/* In the world, for a lamp that points down: C0 is +X, and C90 is -Z. Each of four images of an
 * entry is itself or its reflection in the file's symmetries. */
static vec direction_of(const table *file, int entry, int image) {
    const int plane = entry / file->vertical_count;
    const double h = radians(file->planes[plane]);
    const double v = radians(file->vertical[entry % file->vertical_count]);
    vec along = file->type_b ? (vec){sin(h), -cos(h) * cos(v), -cos(h) * sin(v)}
                             : (vec){sin(v) * cos(h), -cos(v), -sin(v) * sin(h)};
    if (file->mirror_x && image % 2 == 1) along.x = -along.x;
    if (file->mirror_z && image % 4 >= 2) along.z = -along.z;
    return along;
}

/* Bright enough for a share of it to mean something, and off the axis, where a file's planes may
 * disagree with each other. */
static bool is_telling(const table *file, int entry) {
    return file->values[entry] > 0.05 * file->peak &&
           fabs(direction_of(file, entry, 0).y) < 0.99999;
}

static double check_api(const stage *s, const table *file, lw_profile id) {
    double worst = 0;
    for (int i = 0; i < 4 * file->plane_count * file->vertical_count; i++) {
        if (!is_telling(file, i / 4)) continue;
        const vec along = direction_of(file, i / 4, i);
        float candela = 0;
        assert_ok(lw_profile_candela(s->scene, id, (float)(acos(-along.y) * 180 / PI),
                                     (float)(atan2(-along.z, along.x) * 180 / PI), &candela, &err));
        worst = fmax(worst, fabs(candela / (file->scale * file->values[i / 4]) - 1));
    }
    return worst;
}

/* From a white card that faces the origin from 2 m along a direction. */
static double candela_in_picture(stage *s, lw_material white, vec along) {
    const vec back = times(along, -1);
    const vec across = unit(cross(back, (vec){0, 1, 0}));
    lw_object_desc card = {.struct_size = sizeof card, .mesh = quad_mesh(s), .material = white};
    store(card.transform, across);
    store(card.transform + 4, cross(back, across));
    store(card.transform + 8, back);
    store(card.transform + 12, times(along, 2));
    card.transform[15] = 1;
    lw_object placed = {0};
    assert_ok(lw_object_create(s->scene, &card, &placed, &err));
    lw_camera_desc camera = {.fov_y = 1};
    store(camera.position, along);
    store(camera.target, times(along, 2));
    set_camera(s, camera);
    const double seen = pixel_at(capture_luminance(s), 1, 1).y;
    assert_ok(lw_object_destroy(s->scene, placed, &err));
    return seen * PI * 4;
}

static double check_pictures(stage *s, const table *file, lw_material white) {
    const int count = file->plane_count * file->vertical_count;
    double worst = 0;
    int taken = 0;
    for (int i = 0; i < count && taken < PICTURES_A_FILE; i++) {
        const int entry = (int)(7919L * i % count);
        if (!is_telling(file, entry)) continue;
        const double seen = candela_in_picture(s, white, direction_of(file, entry, taken++));
        worst = fmax(worst, fabs(seen / (file->scale * file->values[entry]) - 1));
    }
    assert_true(taken >= 4);
    return worst;
}

static lw_material add_lambert_white(stage *s) {
    assert_ok(lw_scene_set_shading(s->scene, "source", &err));
    const lw_material material = add_material(s, matte(grey(1)));
    set_number(s, material, "source", "half_lambert", 0);
    set_number(s, material, "source", "phong", 0);
    set_number(s, material, "source", "envmap", 0);
    return material;
}

static void every_file_gives_its_tabled_candela(void **state) {
    stage *s = *state;
    shared_data_or_skip("photometry");
    glob_t found;
    assert_int_equal(glob(LW_TEST_SHARED_DIR "/data/photometry/*.[il][ed][st]", 0, NULL, &found),
                     0);
    const lw_material white = add_lambert_white(s);
    set_size(s, 3);
    set_ev100(s, 8);
    static table file;
    double worst = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        read_table(path, &file);
        lw_light_desc lamp = point_light(grey(0), 1);
        lamp.unit = LW_UNIT_PROFILE;
        assert_ok(lw_profile_load(s->scene, path, &lamp.profile, &err));
        const lw_light id = add_light(s, lamp);
        const double api = check_api(s, &file, lamp.profile);
        const double picture = check_pictures(s, &file, white);
        print_message("%-28s API %.2f%%, picture %.2f%%\n", strrchr(path, '/') + 1, 100 * api,
                      100 * picture);
        worst = fmax(worst, fmax(api, picture));
        assert_ok(lw_light_destroy(s->scene, id, &err));
    }
    globfree(&found);
    assert_near(worst, 0, 0.02);
}

static void lights_keep_their_own_profiles(void **state) {
    stage *s = *state;
    const lw_material white = add_lambert_white(s);
    set_size(s, 3);
    const float tables[2][2] = {{100, 0}, {0, 10}};
    for (int i = 0; i < 2; i++) {
        const lw_profile_desc desc = {sizeof desc,        NULL,     2, 1, (const float[]){0, 180},
                                      (const float[]){0}, tables[i]};
        lw_light_desc lamp = point_light(grey(0), 1);
        lamp.unit = LW_UNIT_PROFILE;
        assert_ok(lw_profile_create(s->scene, &desc, &lamp.profile, &err));
        add_light(s, lamp);
    }
    add_light(s, point_light(grey(0), 7));
    assert_near(candela_in_picture(s, white, unit((vec){1, -1, 0})), 75 + 2.5 + 7, 0.3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(every_file_gives_its_tabled_candela),
        STAGE_TEST(lights_keep_their_own_profiles),
    };
    return RUN_STAGE_TESTS(tests);
}
