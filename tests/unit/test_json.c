#include "support/test.h"

#include <locale.h>
#include <string.h>

#include "formats/json/json.h"

static json_document parse(const char *source, json_dialect dialect) {
    json_document document;
    assert_ok(json_parse(source, strlen(source), dialect, &document, &err));
    return document;
}

static void getters_read_values_and_keep_defaults(void **state) {
    (void)state;
    json_document document = parse("\xEF\xBB\xBF{\"n\": 1, \"n\": -2.5e2, \"i\": 4294967295, "
                                   "\"b\": true, \"s\": \"\\u00e9\\ud83d\\ude00//\", "
                                   "\"v\": [1, 0.25], \"c\": \"two\"}",
                                   JSON_STRICT);
    static const char *const names[] = {"one", "two"};
    double number = 0.0;
    uint32_t integer = 0;
    bool flag = false;
    const char *string = NULL;
    float pair[2] = {0};
    assert_ok(json_get_number(document.root, "n", &number, &err));
    assert_ok(json_get_number(document.root, "absent", &number, &err));
    assert_ok(json_get_number(NULL, "n", &number, &err));
    assert_near(number, -250, 0);
    assert_ok(json_get_integer(document.root, "i", 0, UINT32_MAX, &integer, &err));
    assert_int_equal(integer, UINT32_MAX);
    assert_ok(json_get_choice(document.root, "c", names, 2, &integer, &err));
    assert_int_equal(integer, 1);
    assert_ok(json_get_bool(document.root, "b", &flag, &err));
    assert_true(flag);
    assert_ok(json_get_string(document.root, "s", &string, &err));
    assert_string_equal(string, "\u00e9\U0001F600//");
    assert_ok(json_get_floats(document.root, "v", 2, pair, &err));
    assert_near(pair[1], 0.25, 0);
    json_free(&document);
}

static void errors_give_the_key_path(void **state) {
    (void)state;
    json_document document = parse(
        "{\"a\": [0, {\"v\": [1, \"x\"], \"f\": 1.5, \"big\": 1e39, \"s\": \"z\"}]}", JSON_STRICT);
    static const char *const names[] = {"p", "q", "r"};
    const json *list = json_find(document.root, "a");
    const json *object = &list->items[1];
    float v[3];
    uint32_t n;
    assert_fails(json_get_floats(object, "v", 2, v, &err), LW_ERR_FORMAT,
                 "a[1].v[1]: expected a number, not a string");
    assert_fails(json_get_floats(object, "v", 3, v, &err), LW_ERR_FORMAT, "a[1].v: expected 3");
    assert_fails(json_get_integer(object, "f", 0, 9, &n, &err), LW_ERR_FORMAT, "a[1].f", "1.5");
    assert_fails(json_get_float(object, "big", v, &err), LW_ERR_FORMAT, "a[1].big", "too large");
    assert_fails(json_get_float(list->items, "k", v, &err), LW_ERR_FORMAT,
                 "a[0]: expected an object");
    assert_fails(json_get_choice(object, "s", names, 3, &n, &err), LW_ERR_FORMAT,
                 "expected \"p\", \"q\" or \"r\", not \"z\"");
    assert_fails(json_require(object, "k", &err), LW_ERR_FORMAT, "a[1].k: is missing");
    json_free(&document);
}

static void syntax_errors_give_line_column_and_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "line 1, column 1: the text ends too soon"},
        {"{\r\n \"\u00e9\": 1 \"b\": 2}", "line 2, column 9: expected ',' or '}'"},
        {"[1,\n2,\n]", "line 2, column 2: a trailing comma"},
        {"[1] // x", "column 5: comments"},
        {"{a: 1}", "column 2: expected a key"},
        {"{'a': 1}", "double quotes"},
        {"{\"a\" 1}", "expected ':'"},
        {"[\"C:\\maps\"]", "column 5: unknown escape"},
        {"[\"\\u0000\"]", "not all zero"},
        {"[\"\\ud800\"]", "surrogate"},
        {"[\"a\n\"]", "closing quote"},
        {"[01]", "leading zero"},
        {"[1.]", "expected a digit"},
        {"[1e999]", "column 2: the number is too large"},
        {"[NaN]", "finite"},
        {"{} {}", "column 4: more text"},
    };
    json_document document;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_fails(json_parse(cases[i][0], strlen(cases[i][0]), JSON_STRICT, &document, &err),
                     LW_ERR_FORMAT, cases[i][1]);
    }
    char deep[4096];
    memset(deep, '[', sizeof deep);
    assert_fails(json_parse(deep, sizeof deep, JSON_STRICT, &document, &err), LW_ERR_FORMAT,
                 "nested too deeply");
}

static const char relaxed[] = "// 7\n{\"a\": [1, /* 8, */ 2e0, // 9\n], \"b\": \"/*\\u00e9,]\",}";

static void comments_and_trailing_commas_are_an_option(void **state) {
    (void)state;
    json_document document = parse(relaxed, JSON_RELAXED);
    const json *list = json_find(document.root, "a");
    assert_int_equal(list->count, 2);
    assert_near(list->items[1].number, 2, 0);
    assert_string_equal(json_find(document.root, "b")->string, "/*\u00e9,]");
    json_free(&document);
}

static void every_truncation_is_refused(void **state) {
    (void)state;
    for (size_t size = 0; size < strlen(relaxed); size++) {
        json_document document;
        assert_fails(json_parse(relaxed, size, JSON_RELAXED, &document, &err), LW_ERR_FORMAT,
                     "line ");
    }
}

static void a_decimal_comma_locale_changes_nothing(void **state) {
    (void)state;
    if (!setlocale(LC_ALL, "de_DE.UTF-8") && !setlocale(LC_ALL, "fr_FR.UTF-8")) skip();
    json_document document = parse("[1.5,2]", JSON_STRICT);
    setlocale(LC_ALL, "C");
    assert_near(document.root->items[0].number, 1.5, 0);
    json_free(&document);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(getters_read_values_and_keep_defaults),
        cmocka_unit_test(errors_give_the_key_path),
        cmocka_unit_test(syntax_errors_give_line_column_and_cause),
        cmocka_unit_test(comments_and_trailing_commas_are_an_option),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(a_decimal_comma_locale_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
