#include "support/test.h"

#include <lightwarp/lightwarp.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "base/json/json.h"

static json *parse(const char *source, lw_json_dialect dialect) {
    json *root;
    assert_ok(json_parse(source, strlen(source), dialect, &root, &err));
    return root;
}

static void getters_read_values_and_keep_defaults(void **state) {
    (void)state;
    json *root = parse("\xEF\xBB\xBF{\"n\": 1, \"n\": -2.5e2, \"i\": 4294967295, "
                       "\"b\": true, \"s\": \"\\u00e9\\ud83d\\ude00//\", "
                       "\"v\": [1, 0.25], \"c\": \"two\"}",
                       LW_JSON_STRICT);
    static const char *const names[] = {"one", "two"};
    double number = 0.0;
    uint32_t integer = 0;
    bool flag = false;
    const char *string = NULL;
    float pair[2] = {0};
    assert_ok(json_get_number(root, "n", &number, &err));
    assert_ok(json_get_number(root, "absent", &number, &err));
    assert_ok(json_get_number(NULL, "n", &number, &err));
    assert_near(number, -250, 0);
    assert_ok(json_get_integer(root, "i", 0, UINT32_MAX, &integer, &err));
    assert_int_equal(integer, UINT32_MAX);
    assert_ok(json_get_choice(root, "c", names, 2, &integer, &err));
    assert_int_equal(integer, 1);
    assert_ok(json_get_bool(root, "b", &flag, &err));
    assert_true(flag);
    assert_ok(json_get_string(root, "s", &string, &err));
    assert_string_equal(string, "\u00e9\U0001F600//");
    assert_ok(json_get_floats(root, "v", 2, pair, &err));
    assert_near(pair[1], 0.25, 0);
    json_free(root);
}

static void errors_give_the_key_path(void **state) {
    (void)state;
    json *root = parse("{\"a\": [0, {\"v\": [1, \"x\"], \"f\": 1.5, \"big\": 1e39, \"s\": \"z\"}]}",
                       LW_JSON_STRICT);
    static const char *const names[] = {"p", "q", "r"};
    const json *list = json_find(root, "a");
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
    json_free(root);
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
    json *root;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_fails(json_parse(cases[i][0], strlen(cases[i][0]), LW_JSON_STRICT, &root, &err),
                     LW_ERR_FORMAT, cases[i][1]);
    }
    char deep[4096];
    memset(deep, '[', sizeof deep);
    assert_fails(json_parse(deep, sizeof deep, LW_JSON_STRICT, &root, &err), LW_ERR_FORMAT,
                 "nested too deeply");
}

static const char relaxed[] = "// 7\n{\"a\": [1, /* 8, */ 2e0, // 9\n], \"b\": \"/*\\u00e9,]\",}";

static void comments_and_trailing_commas_are_an_option(void **state) {
    (void)state;
    json *root = parse(relaxed, LW_JSON_RELAXED);
    const json *list = json_find(root, "a");
    assert_int_equal(list->count, 2);
    assert_near(list->items[1].number, 2, 0);
    assert_string_equal(json_find(root, "b")->string, "/*\u00e9,]");
    json_free(root);
}

static void every_truncation_is_refused(void **state) {
    (void)state;
    for (size_t size = 0; size < strlen(relaxed); size++) {
        json *root;
        assert_fails(json_parse(relaxed, size, LW_JSON_RELAXED, &root, &err), LW_ERR_FORMAT,
                     "line ");
    }
}

static void a_decimal_comma_locale_changes_nothing(void **state) {
    (void)state;
    if (!setlocale(LC_ALL, "de_DE.UTF-8") && !setlocale(LC_ALL, "fr_FR.UTF-8")) skip();
    json *root = parse("[1.5,2]", LW_JSON_STRICT);
    setlocale(LC_ALL, "C");
    assert_near(root->items[0].number, 1.5, 0);
    json_free(root);
}

static void spans_mark_keys_values_commas_and_remarks(void **state) {
    (void)state;
    static const char source[] = " {\"a\": [1] , // x\n\"b\":2 /*y*/}";
    static const json_span expected[] = {{1, 1, 30, 30, 30, false},
                                         {2, 7, 10, 12, 17, true},
                                         {8, 8, 9, 9, 9, true},
                                         {18, 22, 23, 23, 23, true}};
    json *root;
    json_span *spans;
    assert_ok(json_parse_with_spans(source, &root, &spans, &err));
    for (size_t i = 0; i < LW_COUNT(expected); i++) {
        assert_memory_equal(&spans[i], &expected[i], offsetof(json_span, plain));
        assert_int_equal(spans[i].plain, expected[i].plain);
    }
    free(spans);
    json_free(root);
}

/* A plugin's load function, which uses only what plugin.h offers. */
static bool use_the_extension(const lw_plugin_host *host, void **state) {
    (void)state;
    assert_null(host->extension(host, "lw.json/2"));
    assert_null(host->extension(host, NULL));
    const lw_json_api *api = host->extension(host, "lw.json/1");
    assert_non_null(api);
    assert_int_equal(api->struct_size, sizeof *api);

    lw_json *root = api->parse(relaxed, strlen(relaxed), LW_JSON_RELAXED, NULL, 0);
    const lw_json *list = api->find(root, "a");
    assert_true(list->type == LW_JSON_ARRAY && list->count == 2 && list->parent == root);
    assert_near(list->items[1].number, 2, 0);
    assert_string_equal(root->items[1].key, "b");
    assert_null(api->find(list, "a"));
    api->release(root);
    api->release(NULL);

    static const char bad_escape[] = "[\"a\\uxyz\\\", 7]";
    root = api->parse(bad_escape, strlen(bad_escape), LW_JSON_LAX, NULL, 0);
    assert_string_equal(root->items[0].string, "a");
    assert_near(root->items[1].number, 7, 0);
    api->release(root);

    char message[64];
    assert_null(api->parse("[1,\n 02]", 8, LW_JSON_RELAXED, message, sizeof message));
    assert_string_equal(message, "line 2, column 2: a number has a leading zero");
    assert_null(api->parse("[0x1]", 5, LW_JSON_LAX, message, 7));
    assert_string_equal(message, "line 1");
    assert_null(api->parse("[,1]", 4, LW_JSON_LAX, NULL, 0));
    assert_null(api->parse("\"a\n", 3, LW_JSON_LAX, NULL, 0));
    assert_null(api->parse("1", 1, (lw_json_dialect)3, message, sizeof message));
    assert_contains(message, "dialect");
    assert_null(api->parse(NULL, 1, LW_JSON_STRICT, message, sizeof message));
    assert_contains(message, "bytes is NULL");
    return true;
}

static void a_plugin_gets_the_parser_by_its_id(void **state) {
    (void)state;
    static const lw_plugin plugin = {LW_PLUGIN_ABI, sizeof plugin, use_the_extension};
    lw_context *context;
    assert_ok(lw_context_create(NULL, &context, &err));
    assert_ok(lw_plugin_register(context, "reads_json", &plugin, &err));
    lw_context_destroy(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(getters_read_values_and_keep_defaults),
        cmocka_unit_test(errors_give_the_key_path),
        cmocka_unit_test(syntax_errors_give_line_column_and_cause),
        cmocka_unit_test(comments_and_trailing_commas_are_an_option),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(a_decimal_comma_locale_changes_nothing),
        cmocka_unit_test(spans_mark_keys_values_commas_and_remarks),
        cmocka_unit_test(a_plugin_gets_the_parser_by_its_id),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
