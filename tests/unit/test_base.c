#define _XOPEN_SOURCE 700
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/array.h"
#include "base/desc.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/jobs.h"
#include "base/text.h"
#include "support/test.h"

static void arrays_grow_zeroed_and_refuse_overflow(void **state) {
    (void)state;
    ARRAY(int) numbers = {0};
    for (int i = 0; i < 1000; i++) assert_true(ARRAY_PUSH(&numbers, i));
    assert_true(ARRAY_RESERVE(&numbers, 5000));
    assert_false(ARRAY_RESERVE(&numbers, SIZE_MAX));
    for (int i = 0; i < 5000; i++) assert_int_equal(numbers.items[i], i < 1000 ? i : 0);
    assert_null(array_new(SIZE_MAX / 2, 4));
    assert_null(array_copy(numbers.items, SIZE_MAX / 2, 4));
    free(numbers.items);
}

static void text_grows_and_is_cut_between_characters(void **state) {
    (void)state;
    text built = {0};
    for (int i = 0; i < 500; i++) text_printf(&built, "%03d,", i);
    text_append(&built, "end");
    assert_int_equal(built.length, 2003);
    assert_string_equal(built.chars + 1996, "499,end");
    text_free(&built);

    char small[5];
    text_format(small, sizeof small, "ab%s", "\xE2\x82\xAC");
    assert_string_equal(small, "ab");
    text_format(small, sizeof small, "a%sz", "\xE2\x82\xAC");
    assert_string_equal(small, "a\xE2\x82\xAC");
}

static void nearest_name_mends_typos(void **state) {
    (void)state;
    const char *const names[] = {"range", "radius", "roughness", "lux", "up"};
    assert_string_equal(text_nearest("rougness", names, 5), "roughness");
    assert_string_equal(text_nearest("RADUIS", names, 5), "radius");
    assert_string_equal(text_nearest("ulx", names, 5), "lux");
    assert_null(text_nearest("any", names, 0));
}

static void numbers_ignore_a_comma_locale(void **state) {
    (void)state;
    if (!setlocale(LC_ALL, "de_DE.UTF-8") && !setlocale(LC_ALL, "fr_FR.UTF-8")) skip();
    char written[8];
    text_format(written, sizeof written, "%g", 1.5);
    assert_string_equal(written, "1.5");
    assert_near(os_parse_double("2.25", NULL), 2.25, 0);
    assert_string_equal(localeconv()->decimal_point, ",");
    setlocale(LC_ALL, "C");
}

static void a_long_place_keeps_the_cause(void **state) {
    (void)state;
    lw_error err = {0};
    error_set(&err, LW_ERR_FILE, "the cause");
    error_prefix(&err, "%2000s", "path");
    assert_int_equal(err.code, LW_ERR_FILE);
    assert_contains(err.message, ": the cause");
}

typedef struct sample {
    uint32_t struct_size, first;
    const char *second;
} sample;

static void descriptors_may_be_older_or_newer(void **state) {
    (void)state;
    struct {
        sample known;
        uint64_t added;
    } given = {{8, 7, "ignored"}, 0};
    sample own = {.second = "default"};
    assert_ok(DESC_READ(sample, &own, &given, &err));
    assert_int_equal(own.struct_size, sizeof own);
    assert_int_equal(own.first, 7);
    assert_string_equal(own.second, "default");
    assert_ok(DESC_WRITE(sample, &given, &own, &err));
    assert_string_equal(given.known.second, "ignored");

    given.known.struct_size = sizeof given;
    assert_ok(DESC_READ(sample, &own, &given, &err));
    given.added = 1;
    assert_fails(DESC_READ(sample, &own, &given, &err), LW_ERR_ARGUMENT, "newer");
    given.known.struct_size = 0;
    assert_fails(DESC_READ(sample, &own, &given, &err), LW_ERR_ARGUMENT, "sample.struct_size");
    given.known.struct_size = 10;
    assert_fails(DESC_READ(sample, &own, &given, &err), LW_ERR_ARGUMENT, "struct_size is 10");
}

static void range_checks_name_the_element(void **state) {
    (void)state;
    const float numbers[] = {0.5f, 2.0f, NAN};
    assert_fails(check_range(numbers, 3, 0, 1, "color", &err), LW_ERR_ARGUMENT, "color[1] is 2",
                 "from 0 to 1");
    assert_fails(check_finite(numbers, 3, "color", &err), LW_ERR_ARGUMENT, "color[2]", "finite");
}

static void hashes_are_xxh3(void **state) {
    (void)state;
    assert_int_equal(hash_text(0, NULL), 0x2D06800538D394C2U); /* the published empty hash */
    assert_int_equal(hash_text(5, "abc"), hash_bytes(5, "abc", 3));
    assert_int_not_equal(hash_text(hash_text(0, "ab"), "c"), hash_text(hash_text(0, "a"), "bc"));
}

static void count_visit(void *user, uint32_t index, uint32_t worker) {
    ((uint32_t *)user)[index] += worker < 4 ? 1 : 100;
}

static void jobs_visit_each_index_once(void **state) {
    (void)state;
    uint32_t visits[5000] = {0};
    jobs_run(4, 0, count_visit, visits);
    jobs_run(4, LW_COUNT(visits), count_visit, visits);
    jobs_run(1, LW_COUNT(visits), count_visit, visits);
    for (uint32_t i = 0; i < LW_COUNT(visits); i++) assert_int_equal(visits[i], 2);
}

static void files_are_replaced_through_links(void **state) {
    (void)state;
    const char *path = scratch_write_text("real.txt", "earlier");
    const char *link = scratch_path("link.txt");
    assert_int_equal(chmod(path, 0640), 0);
    assert_int_equal(symlink(path, link), 0);
    assert_ok(file_write(link, "later", 5, &err));
    blob content = {0};
    assert_ok(file_read(NULL, path, &content, &err));
    assert_string_equal(content.bytes, "later");
    free(content.bytes);
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    assert_int_equal(status.st_mode & 0777U, 0640);
}

static void only_regular_files_are_read_or_replaced(void **state) {
    (void)state;
    const char *pipe = scratch_path("pipe");
    assert_int_equal(mkfifo(pipe, 0600), 0);
    blob content = {0};
    assert_fails(file_read(NULL, pipe, &content, &err), LW_ERR_FILE, pipe, "regular");
    assert_fails(file_write(pipe, "x", 1, &err), LW_ERR_FILE, pipe, "regular");
    assert_fails(file_read(NULL, scratch_path(""), &content, &err), LW_ERR_FILE, "folder");
    assert_fails(file_read(NULL, scratch_path("absent"), &content, &err), LW_ERR_FILE, "No such");
    assert_fails(file_make_folder(pipe, &err), LW_ERR_FILE, pipe);

    char nested[1024];
    text_format(nested, sizeof nested, "%s/a/b/", scratch_path("new"));
    assert_ok(file_make_folder(nested, &err));
    assert_true(os_path_exists(nested));
}

static void assert_decodes(const char *bytes, size_t size, const char *expected) {
    blob content = {array_copy(bytes, size + 1, 1), size};
    assert_ok(file_decode_text(&content, &err));
    assert_string_equal(content.bytes, expected);
    assert_int_equal(content.size, strlen(expected));
    free(content.bytes);
}

static void text_files_become_utf8(void **state) {
    (void)state;
    assert_decodes("", 0, "");
    assert_decodes("\xEF\xBB\xBF\xC3\xA9", 5, "\xC3\xA9");
    assert_decodes("\xE9\x80", 2, "\xC3\xA9\xE2\x82\xAC");
    assert_decodes("\xFF\xFE\xE9\x00\x3D\xD8\x00\xDE", 8, "\xC3\xA9\xF0\x9F\x98\x80");
    assert_decodes("\xFE\xFF\x00{\xD8\x3D", 6, "{\xEF\xBF\xBD");
    assert_decodes("{\0}\0", 4, "{}");
}

static void assert_resolves(const char *reference, const char *expected) {
    char *path = path_resolve(NULL, scratch_path("model.gltf"), reference);
    assert_string_equal(path, expected);
    free(path);
}

static void references_forgive_slashes_and_case(void **state) {
    (void)state;
    const char *wood = scratch_write_text("Textures/Wood.PNG", "");
    assert_resolves("textures\\wood.png", wood);
    assert_resolves(wood, wood);
    assert_resolves("TEXTURES", scratch_path("Textures"));
    assert_resolves("Absent.png", scratch_path("Absent.png"));
    assert_true(path_has_extension(wood, ".png"));
    assert_false(path_has_extension("g", ".png"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_grow_zeroed_and_refuse_overflow),
        cmocka_unit_test(text_grows_and_is_cut_between_characters),
        cmocka_unit_test(nearest_name_mends_typos),
        cmocka_unit_test(numbers_ignore_a_comma_locale),
        cmocka_unit_test(a_long_place_keeps_the_cause),
        cmocka_unit_test(descriptors_may_be_older_or_newer),
        cmocka_unit_test(range_checks_name_the_element),
        cmocka_unit_test(hashes_are_xxh3),
        cmocka_unit_test(jobs_visit_each_index_once),
        cmocka_unit_test(files_are_replaced_through_links),
        cmocka_unit_test(only_regular_files_are_read_or_replaced),
        cmocka_unit_test(text_files_become_utf8),
        cmocka_unit_test(references_forgive_slashes_and_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
