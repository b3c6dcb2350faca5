/* A scene that names a file of every text format, saved as editors and other systems save them. */
#include <locale.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/hash.h"
#include "base/text.h"
#include "formats/lut/lut.h"
#include "registry/registry.h"
#include "scene/baked.h"
#include "support/scene_fixture.h"

typedef struct sample {
    const char *name, *content; /* with ' for ", and with no letter beyond Latin-1 */
    const char *comment;        /* what starts one; NULL if the format has none */
    bool counts_lines;
} sample;

#define TEN "1\n1\n1\n1\n1\n1\n1\n1\n1\n1\n"
/* Names are in another letter case, and have other slashes, where they are used. */
static const sample SAMPLES[] = {
    {"Cour été.JSON",
     "{'lightwarp': 1,\n'objects': [{'file': 'my models\\\\café.gltf', 'scale': 1.5}],\n"
     "'materials': {'Doré': {'vmt': 'materials/gold.vmt'}},\n"
     "'lights': [{'type': 'point', 'profile': 'a.ies'}, {'type': 'point', 'profile': "
     "'b.ldt'},],\n}\n",
     "//"},
    {"My Models/Café.GLTF",
     "{'asset': {'version': '2.0'},\n'buffers': [{'uri': '..\\\\PAIR.bin', 'byteLength': 36}],\n"
     "'bufferViews': [{'buffer': 0, 'byteLength': 36}], 'nodes': [{'mesh': 0}],\n"
     "'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC3'}],\n"
     "'materials': [{'name': 'Doré', 'emissiveFactor': [0.5, 0.25, 1],\n"
     "'emissiveTexture': {'index': 0}}], 'textures': [{'source': 0}],\n"
     "'images': [{'uri': '../my%20models/../Dot.TGA'}],\n"
     "'meshes': [{'primitives': [{'attributes': {'POSITION': 0}, 'material': 0}]}]}\n"},
    {"Materials/Gold.VMT",
     "VertexLitGeneric\n{\n$color '[0.5 0.25 1]'\n\u00A0$alpha\u00A00.75\n}\n", "//"},
    {"A.IES", "IESNA:LM-63-2002\n[MANUFAC] Lumière\nTILT=NONE\n1 -1 1.5 2 1 1 2 0 0 0\n1 1 9\n"
              "0 90\n0\n10.5 2.5\n"},
    {"B.LDT",
     "Lumière\n1\n1\n1\n0\n2\n90\n" TEN "1\n1\n1\n1\n1\n1\n1.5\n0\n1\n1\nLED\n1000\n1\n1\n1\n" TEN
     "0\n0\n90\n10,5\n2.5\n",
     .counts_lines = true},
    {"Grade.JSON",
     "{'size': 2, 'operators': [{'type': 'gain', 'gain': 0.5},\n"
     "{'type': 'table', 'table': '.\\\\film.cube'},]}\n",
     "//"},
    {"Film.CUBE", "TITLE 'Été'\nLUT_1D_SIZE 2\n0.125 0 0\n1 0.5 1\n", "#"},
    {"encré/plugin.json",
     "{'id': 'ink', 'title': 'Encré // /*', /* \" */ 'glsl': 'code\\\\ink.glsl',\n"
     "'params': [{'name': 'gain', 'default': 0.5},],\n}\n",
     "//"},
    {"encré/code/ink.glsl", "const\u00A0float HALF = 0.5;\n", "//"},
};

typedef enum encoding { UTF8, UTF16_LITTLE, UTF16_BIG, LATIN_1 } encoding;

typedef struct form {
    const char *line_end;
    encoding stored;
    bool marked, with_blank_lines;
    const char *comment; /* raw bytes */
} form;

typedef ARRAY(uint8_t) byte_list;

static void put_byte(byte_list *out, uint32_t byte) {
    assert_true(ARRAY_PUSH(out, (uint8_t)byte));
}

static void put_text(byte_list *out, const char *utf8, encoding stored) {
    for (const uint8_t *at = (const uint8_t *)utf8; *at; at++) {
        uint32_t code = *at == '\'' ? '"' : *at;
        if (stored != UTF8 && code >= 0x80) code = (code & 3U) << 6U | (*++at & 0x3FU);
        if (stored == UTF16_BIG) put_byte(out, 0);
        put_byte(out, code);
        if (stored == UTF16_LITTLE) put_byte(out, 0);
    }
}

static void write_sample(const sample *file, const form *saved) {
    static const char *const MARKS[] = {"\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"};
    byte_list out = {0};
    if (saved->marked) put_text(&out, MARKS[saved->stored], UTF8);
    if (saved->comment && file->comment) {
        put_text(&out, file->comment, UTF8);
        put_text(&out, saved->comment, UTF8);
    }
    for (const char *at = file->content; *at; at += strcspn(at, "\n") + 1) {
        if (saved->with_blank_lines && !file->counts_lines)
            put_text(&out, " \t\n\n", saved->stored);
        char line[256];
        text_format(line, sizeof line, "%.*s%s", (int)strcspn(at, "\n"), at, saved->line_end);
        put_text(&out, line, saved->stored);
    }
    scratch_write(file->name, out.items, out.count);
    free(out.items);
}

/* A hash of all that they give. */
static uint64_t load_samples(const form *saved, captured_log *heard) {
    for (size_t i = 0; i < LW_COUNT(SAMPLES); i++) write_sample(&SAMPLES[i], saved);
    *heard = (captured_log){0};
    lw_context *context = test_context(LW_TEST_PLUGIN_DIR, heard);
    lw_scene *scene = NULL;
    lw_lut *grade = NULL;
    assert_ok(lw_plugin_load(context, scratch_path("encré"), &err));
    assert_ok(lw_scene_load(context, scratch_path(SAMPLES[0].name), &scene, &err));
    assert_ok(lw_lut_load(context, scratch_path("Grade.JSON"), 0, &grade, &err));

    lw_material_desc gold = {.struct_size = sizeof gold};
    assert_ok(lw_material_get(scene, lw_material_next(scene, (lw_material){0}), &gold, &err));
    assert_string_equal(gold.name, "Doré");
    assert_near(gold.base_color[3], 0.75, 0);
    assert_true(gold.emissive_texture.texture.id);
    assert_near(grade->values[0], 0.125, 1e-6);
    assert_string_equal(lw_look_find(context, "ink")->title, "Encré // /*");
    assert_near(lw_look_find(context, "ink")->params[0]->value[0], 0.5, 0);
    const look *ink = NULL;
    assert_ok(registry_find_any(context, "ink", &ink, &err));
    const char *glsl = ink->fragment.text;
    assert_contains(glsl, "const float HALF = 0.5;");
    assert_true(strchr(glsl, '\n') && !strchr(glsl, '\\'));

    uint64_t inputs[BAKE_INPUT_COUNT];
    scene_bake_inputs(scene, inputs);
    const uint64_t hash = hash_bytes(hash_bytes(0, inputs, sizeof inputs), grade->values,
                                     3 * lut_cells(2) * sizeof(float));
    lw_lut_destroy(grade);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return hash;
}

static const form CLEAN = {"\n"};

static void every_form_gives_the_same(void **state) {
    (void)state;
    static const form FORMS[] = {
        {"\r\n", .marked = true},           {"\r"},
        {"  \n", .with_blank_lines = true}, {"\r\n", UTF16_LITTLE, .marked = true},
        {"\n", UTF16_BIG, .marked = true},  {"\n", UTF16_LITTLE},
    };
    captured_log heard;
    const uint64_t clean = load_samples(&CLEAN, &heard);
    for (size_t i = 0; i < LW_COUNT(FORMS); i++) {
        assert_int_equal(load_samples(&FORMS[i], &heard), clean);
        assert_string_equal(heard.lines, "");
    }
}

static void a_code_page_is_a_guess_that_spares_valid_names(void **state) {
    (void)state;
    captured_log heard;
    const uint64_t clean = load_samples(&CLEAN, &heard);
    assert_int_equal(load_samples(&(form){"\r\n", LATIN_1}, &heard), clean);
    assert_contains(heard.lines, "été.JSON: not UTF-8, so read as Windows-1252");
    assert_contains(heard.lines, "Café.GLTF: not UTF-8");
    assert_contains(heard.lines, "plugin.json: not UTF-8");
    /* Cyrillic in Windows-1251, and Shift JIS, whose second bytes may be backslashes. */
    assert_int_equal(load_samples(&(form){"\n", .comment = "\xF1\xE2\xE5\xF2 \x95\\\n"}, &heard),
                     clean);
}

static void a_comma_locale_changes_nothing(void **state) {
    (void)state;
    captured_log heard;
    const uint64_t clean = load_samples(&CLEAN, &heard);
    if (!setlocale(LC_ALL, "de_DE.UTF-8")) skip();
    const uint64_t german = load_samples(&CLEAN, &heard);
    (void)setlocale(LC_ALL, "C");
    assert_int_equal(german, clean);
}

static void slips_that_cannot_be_seen_are_named(void **state) {
    scene_fixture *f = *state;
    assert_fails(load_members(f, "'objects': [{'file': 'models\\tree.glb'}]", &err), LW_ERR_FORMAT,
                 "scene.json: objects[0].file: JSON reads \\t as a control character");
    assert_fails(load_members(f, "\n\u00A0'fog': null", &err), LW_ERR_FORMAT, "line 2, column 1",
                 "not a no-break space");
}

static void a_manifests_mistakes_have_a_place(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"/* é\r */ {'id': 'a'\r\n 'glsl': 1}", "line 3, column 2: expected ',' or '}'"},
        {"{'glsl': 'code\\ink.glsl'}", "line 1, column 15: unknown escape"},
        {"{'id': 'a', 'rank': '1'}", "rank: expected a number, not a string"},
        {"{'params': [{'default': [1e300]}]}", "params[0].default: expected a number between"},
    };
    lw_context *context = test_context(LW_TEST_PLUGIN_DIR, NULL);
    for (size_t i = 0; i < LW_COUNT(CASES); i++) {
        write_json("bad/plugin.json", CASES[i][0]);
        assert_fails(lw_plugin_load(context, scratch_path("bad"), &err), LW_ERR_PLUGIN,
                     "plugin.json: ", CASES[i][1]);
    }
    lw_context_destroy(context);
}

/* Release 0.1.0 read manifests with cJSON alone, which takes all of these. */
static void a_manifest_may_be_lax(void **state) {
    scene_fixture *f = *state;
    scratch_write_text("lax/a.glsl", "\n");
    write_json("lax/plugin.json",
               "{'id': 'lax', 'id': 'second', 'glsl': 'a.glsl',\f'terms': [,], 'rank': 007,"
               " 'help': 'two\nlines', 'title': 'in C:\\users',"
               " 'params': [{'name': 'a', 'type': 'vec3', 'default': [1., -.5, 2.e1]}]}");
    lw_context *context = test_context(LW_TEST_PLUGIN_DIR, &f->log);
    assert_ok(lw_plugin_load(context, scratch_path("lax"), &err));
    assert_contains(f->log.lines, "id: given more than once; the first one counts");
    const lw_look *found = lw_look_find(context, "lax");
    assert_non_null(found);
    assert_string_equal(found->help, "two\nlines");
    assert_string_equal(found->title, "in C:");
    static const float DEFAULT[] = {1.0f, -0.5f, 20.0f};
    assert_memory_equal(found->params[0]->value, DEFAULT, sizeof DEFAULT);
    lw_context_destroy(context);
}

static void names_stay_text(void **state) {
    scene_fixture *f = *state;
    assert_ok(load_members(f,
                           "'\\u001b[2J': 0, 'lights': [{'type': 'point', "
                           "'name': '\\\"/><include filename=\\\"$x\\\"/>&\\u0001\\uFFFF'}]",
                           &err));
    assert_contains(f->log.lines, "?[2J: unknown key");
    assert_ok(lw_scene_export_mitsuba(f->scene, NULL, scratch_path("out"), &err));
    blob xml;
    assert_ok(file_read(NULL, scratch_path("out/scene.xml"), &xml, &err));
    assert_contains((const char *)xml.bytes,
                    " &#34;/&#62;&#60;include filename=&#34;_x&#34;/&#62;&#38;__\">");
    free(xml.bytes);

    /* These are all of a manifest that reaches GLSL. */
    static const char *const MANIFESTS[] = {
        "'params': [{'name': 'a\\n#define b'}]", "'terms': ['a 1\\n']",
        "'params': [{'name': 'a', 'type': 'enum', 'choices': ['b;']}]",
        "'kind': 'post', 'passes': [{'function': 'f()'}]"};
    lw_context *context = test_context(LW_TEST_PLUGIN_DIR, NULL);
    scratch_write_text("odd/a.glsl", "\n");
    for (size_t i = 0; i < LW_COUNT(MANIFESTS); i++) {
        char manifest[128];
        text_format(manifest, sizeof manifest, "{'id': 'a', 'glsl': 'a.glsl', %s}", MANIFESTS[i]);
        write_json("odd/plugin.json", manifest);
        assert_fails(lw_plugin_load(context, scratch_path("odd"), &err), LW_ERR_PLUGIN,
                     "lower-case letters and digits");
    }
    lw_context_destroy(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_same),
        cmocka_unit_test(a_code_page_is_a_guess_that_spares_valid_names),
        cmocka_unit_test(a_comma_locale_changes_nothing),
        cmocka_unit_test(slips_that_cannot_be_seen_are_named),
        cmocka_unit_test(a_manifests_mistakes_have_a_place),
        cmocka_unit_test(a_manifest_may_be_lax),
        cmocka_unit_test(names_stay_text),
    };
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
