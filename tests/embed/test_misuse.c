/* Every call that can fail, with each argument in turn null, stale, of a wrong size or not finite.
 */
#include "embed/misuse.h"

typedef struct ids {
    lw_texture texture;
    lw_material material;
    lw_mesh mesh;
    lw_model model;
    lw_object object;
    lw_light light;
    lw_profile profile;
    lw_decal decal;
    lw_volume volume;
} ids;

static const float IDENTITY[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
static const float CORNERS[9] = {[3] = 1, [7] = 1};
static const float ANGLES[2] = {0, 180};
static const uint32_t ROOT[1] = {0};
static uint8_t texel[4] = {255, 255, 255, 255};
static float radiance[4] = {1, 1, 1, 1};

static lw_result build_nothing(void *user, const lw_context *context, lw_scene *scene,
                               lw_error *err) {
    (void)user, (void)context, (void)scene, (void)err;
    return LW_OK;
}

static bool load_nothing(const lw_plugin_host *host, void **state) {
    (void)host, (void)state;
    return true;
}

static const lw_plugin EMPTY_PLUGIN = {LW_PLUGIN_ABI, sizeof(lw_plugin), load_nothing};

/* The floats of each descriptor. */
static const float_field frame_floats[] = {FIELD(lw_frame_desc, delta_time), {0}};
static const float_field camera_floats[] = {
    FIELD(lw_camera_desc, position),     FIELD(lw_camera_desc, target),
    FIELD(lw_camera_desc, up),           FIELD(lw_camera_desc, fov_y),
    FIELD(lw_camera_desc, ortho_height), FIELD(lw_camera_desc, near_plane),
    FIELD(lw_camera_desc, far_plane),    {0}};
static const float_field exposure_floats[] = {
    FIELD(lw_exposure_desc, ev100),           FIELD(lw_exposure_desc, compensation),
    FIELD(lw_exposure_desc, min_ev100),       FIELD(lw_exposure_desc, max_ev100),
    FIELD(lw_exposure_desc, low_percentile),  FIELD(lw_exposure_desc, high_percentile),
    FIELD(lw_exposure_desc, level),           FIELD(lw_exposure_desc, highlight_percentile),
    FIELD(lw_exposure_desc, highlight_stops), FIELD(lw_exposure_desc, speed_up),
    FIELD(lw_exposure_desc, speed_down),      {0}};
static const float_field environment_floats[] = {
    FIELD(lw_environment_desc, luminance),     FIELD(lw_environment_desc, ambient_cube),
    FIELD(lw_environment_desc, scale),         FIELD(lw_environment_desc, rotation),
    FIELD(lw_environment_desc, sun_direction), {0}};
static const float_field fog_floats[] = {FIELD(lw_fog_desc, start),
                                         FIELD(lw_fog_desc, end),
                                         FIELD(lw_fog_desc, max_density),
                                         FIELD(lw_fog_desc, luminance),
                                         {0}};
static const float_field reflections_floats[] = {
    FIELD(lw_reflections_desc, max_roughness), FIELD(lw_reflections_desc, thickness), {0}};
static const float_field table_floats[] = {FIELD(lw_table_desc, shaper_min),
                                           FIELD(lw_table_desc, shaper_max),
                                           FIELD(lw_table_desc, cube_min),
                                           FIELD(lw_table_desc, cube_max),
                                           {0}};
static const float_field material_floats[] = {FIELD(lw_material_desc, base_color),
                                              FIELD(lw_material_desc, metallic),
                                              FIELD(lw_material_desc, roughness),
                                              FIELD(lw_material_desc, reflectance),
                                              FIELD(lw_material_desc, emissive),
                                              FIELD(lw_material_desc, normal_scale),
                                              FIELD(lw_material_desc, occlusion_strength),
                                              FIELD(lw_material_desc, alpha_cutoff),
                                              {0}};
static const float_field object_floats[] = {
    FIELD(lw_object_desc, transform), FIELD(lw_object_desc, luxel_size), {0}};
static const float_field light_floats[] = {FIELD(lw_light_desc, intensity),
                                           FIELD(lw_light_desc, color),
                                           FIELD(lw_light_desc, kelvin),
                                           FIELD(lw_light_desc, position),
                                           FIELD(lw_light_desc, direction),
                                           FIELD(lw_light_desc, range),
                                           FIELD(lw_light_desc, inner_angle),
                                           FIELD(lw_light_desc, outer_angle),
                                           FIELD(lw_light_desc, angular_diameter),
                                           FIELD(lw_light_desc, up),
                                           FIELD(lw_light_desc, radius),
                                           FIELD(lw_light_desc, width),
                                           FIELD(lw_light_desc, height),
                                           FIELD(lw_light_desc, length),
                                           FIELD(lw_light_desc, fov_x),
                                           FIELD(lw_light_desc, fov_y),
                                           {0}};
static const float_field decal_floats[] = {FIELD(lw_decal_desc, position),
                                           FIELD(lw_decal_desc, direction),
                                           FIELD(lw_decal_desc, up),
                                           FIELD(lw_decal_desc, size),
                                           FIELD(lw_decal_desc, color_opacity),
                                           FIELD(lw_decal_desc, normal_opacity),
                                           FIELD(lw_decal_desc, finish_opacity),
                                           FIELD(lw_decal_desc, fade_start),
                                           FIELD(lw_decal_desc, fade_end),
                                           FIELD(lw_decal_desc, depth_fade),
                                           {0}};
static const float_field volume_floats[] = {
    FIELD(lw_volume_desc, weight),       FIELD(lw_volume_desc, position),
    FIELD(lw_volume_desc, rotation),     FIELD(lw_volume_desc, size),
    FIELD(lw_volume_desc, radius),       FIELD(lw_volume_desc, fade_distance),
    FIELD(lw_volume_desc, min_ev100),    FIELD(lw_volume_desc, max_ev100),
    FIELD(lw_volume_desc, compensation), {0}};
static const float_field play_floats[] = {
    FIELD(lw_play_desc, speed), FIELD(lw_play_desc, fade), {0}};
static const float_field bake_floats[] = {
    FIELD(lw_bake_desc, luxel_size), FIELD(lw_bake_desc, volume_spacing), {0}};
static const float_field probe_floats[] = {FIELD(lw_probe_desc, position),
                                           FIELD(lw_probe_desc, offset),
                                           FIELD(lw_probe_desc, size),
                                           FIELD(lw_probe_desc, rotation),
                                           FIELD(lw_probe_desc, radius),
                                           FIELD(lw_probe_desc, fade),
                                           {0}};
static const float_field reference_floats[] = {FIELD(lw_reference_desc, ev100), {0}};
static const float_field layer_floats[] = {
    FIELD(lw_lut_layer, opacity), FIELD(lw_lut_layer, gain), {0}};

typedef struct descs {
    lw_context_desc context;
    lw_renderer_desc renderer;
    lw_frame_desc frame;
    lw_camera_desc camera;
    lw_exposure_desc exposure;
    lw_environment_desc environment;
    lw_fog_desc fog;
    lw_reflections_desc reflections;
    lw_texture_desc texture;
    lw_table_desc table;
    lw_material_desc material;
    lw_mesh_desc mesh;
    lw_model_desc model;
    lw_object_desc object;
    lw_light_desc light;
    lw_profile_desc profile;
    lw_decal_desc decal;
    lw_volume_desc volume;
    lw_play_desc play;
    lw_bake_desc bake;
    lw_probe_desc probe;
    lw_reference_desc reference;
    lw_mitsuba_desc mitsuba;
    lw_base_desc base;
    lw_lut_layer layer;
} descs;

static descs valid_descs(void) {
    return (descs){
        .context = {sizeof(lw_context_desc), .only_plugin_paths = true},
        .renderer = {sizeof(lw_renderer_desc), 0, headless_proc},
        .frame = {sizeof(lw_frame_desc), 4, 4},
        .camera = {sizeof(lw_camera_desc), {0, 0, 4}},
        .exposure = lw_exposure_defaults(),
        .environment = {sizeof(lw_environment_desc)},
        .fog = {sizeof(lw_fog_desc), 1, 9},
        .reflections = {sizeof(lw_reflections_desc)},
        .texture = {sizeof(lw_texture_desc), NULL, {1, 1, LW_PIXEL_RGBA8, texel}},
        .table = {sizeof(lw_table_desc), 2, .shaper = CORNERS},
        .material = lw_material_defaults(),
        .mesh = {sizeof(lw_mesh_desc), 3, .positions = CORNERS},
        .model = {sizeof(lw_model_desc)},
        .object = {sizeof(lw_object_desc)},
        .light = lw_light_defaults(LW_LIGHT_SPOT),
        .profile = {sizeof(lw_profile_desc), NULL, 2, 1, ANGLES, ANGLES, radiance},
        .decal = lw_decal_defaults(),
        .volume = lw_volume_defaults(LW_VOLUME_BOX),
        .play = lw_play_defaults(),
        .bake = {sizeof(lw_bake_desc), 1, 4},
        .probe = {sizeof(lw_probe_desc)},
        .reference = {sizeof(lw_reference_desc), 2, 2},
        .mitsuba = {sizeof(lw_mitsuba_desc)},
        .base = {sizeof(lw_base_desc), "empty", build_nothing},
        .layer = lw_lut_layer_defaults(LW_LUT_GAIN),
    };
}

/* All that the calls take and give. */
typedef struct world {
    stage *s;
    sweep run;
    descs valid;
    ids used, spare, stale; /* nothing refers to the spare ones */
    lw_error err;
    uint64_t revision; /* before the call */
    lw_node_desc node;
    lw_context *context;
    lw_renderer *renderer;
    lw_scene *scene;
    lw_baker *baker;
    lw_reference *reference;
    lw_lut *lut;
    lw_image image;
    lw_value value;
    lw_ray ray;
    lw_pixel_format format;
    uint32_t index;
    float numbers[18], cube[6][3];
} world;

static ids add_things(lw_scene *scene, descs valid, const ids *used) {
    ids made = {0};
    assert_ok(lw_texture_create(scene, &valid.texture, &made.texture, &err));
    assert_ok(lw_material_create(scene, &valid.material, &made.material, &err));
    assert_ok(lw_mesh_create(scene, &valid.mesh, &made.mesh, &err));
    assert_ok(lw_light_create(scene, &valid.light, &made.light, &err));
    assert_ok(lw_profile_create(scene, &valid.profile, &made.profile, &err));
    assert_ok(lw_volume_create(scene, &valid.volume, &made.volume, &err));
    if (!used) used = &made;
    valid.decal.material = used->material;
    assert_ok(lw_decal_create(scene, &valid.decal, &made.decal, &err));
    lw_node_desc root = lw_node_defaults();
    root.name = "root";
    root.morph_count = 1;
    const lw_part_desc part = {.struct_size = sizeof part, .mesh = used->mesh};
    const lw_channel_desc slide = {sizeof slide, .key_count = 2, .times = ANGLES,
                                   .values = CORNERS};
    const lw_animation_desc walk = {sizeof walk, 1, "walk", &slide};
    const lw_model_desc rig = {sizeof rig, 1, 1, 0, 1, NULL, &root, &part, NULL, &walk};
    assert_ok(lw_model_create(scene, &rig, &made.model, &err));
    valid.object.model = used->model;
    assert_ok(lw_object_create(scene, &valid.object, &made.object, &err));
    assert_ok(lw_object_play(scene, made.object, &valid.play, &err));
    return made;
}

static world *open_world(stage *s) {
    static world w;
    w = (world){s, .valid = valid_descs(), .value = {1, {0.5f}}, .ray.direction = {0, 0, -1}};
    w.stale = add_things(s->scene, w.valid, NULL);
    void *state = s;
    stage_reset(&state); /* which takes those along */
    w.used = add_things(s->scene, w.valid, NULL);
    w.spare = add_things(s->scene, w.valid, &w.used);
    w.valid.object.model = w.used.model;
    w.valid.decal.material = w.used.material;
    w.node = lw_node_defaults();
    w.valid.model.node_count = 1;
    w.valid.model.nodes = &w.node;
    return &w;
}

#define POINTER(name, value) (spoil_pointer(&w->run, name) ? NULL : (value))
#define CONTEXT POINTER("context", w->s->context)
#define SCENE POINTER("scene", w->s->scene)
#define RENDERER POINTER("renderer", w->s->renderer)
#define OUT(member) POINTER("out", &w->member)
#define PATH(value) POINTER("path", value)
#define ID_IN(set, kind)                                                                           \
    (lw_##kind) {                                                                                  \
        spoil_id(&w->run, #kind, w->set.kind.id, w->stale.kind.id)                                 \
    }
#define ID(kind) ID_IN(used, kind)
#define SPARE(kind) ID_IN(spare, kind)
#define NUMBER(name, value) spoil_number(&w->run, name, value)
#define NUMBERS(name, values, count) spoil_numbers(&w->run, name, values, count)
#define POSITION POINTER("position", NUMBERS("position", CORNERS, 3))
#define STRUCT(kind, optional, floats)                                                             \
    spoil_struct(&w->run, &w->valid.kind, sizeof w->valid.kind, optional, floats)
#define DESC(kind) STRUCT(kind, false, kind##_floats)
#define PLAIN(kind) STRUCT(kind, false, NULL)
#define REPORT(type) spoil_struct(&w->run, &(type){sizeof(type)}, sizeof(type), false, NULL)
#define PARAM(id, name) POINTER("id", id), POINTER("name", name)

static void begin(world *w) {
    w->err = (lw_error){0};
    w->revision = lw_scene_revision(w->s->scene);
}

static bool judge(world *w, const char *call, lw_result result) {
    const bool changed = lw_scene_revision(w->s->scene) != w->revision;
    return sweep_judge(&w->run, call, result, &w->err, changed);
}

/* The call is made unspoiled last, so later rows may use what it made. */
#define SWEEP(function, ...)                                                                       \
    for (w->run = (sweep){0}; begin(w), judge(w, #function, function(__VA_ARGS__, &w->err));) {    \
    }

static void scenes(void **state) {
    world *w = open_world(*state);
    SWEEP(lw_context_create, STRUCT(context, true, NULL), OUT(context));
    SWEEP(lw_scene_create, CONTEXT, OUT(scene));
    lw_scene_destroy(w->scene);
    lw_context_destroy(w->context);
    SWEEP(lw_scene_set_camera, SCENE, STRUCT(camera, true, camera_floats));
    SWEEP(lw_scene_get_camera, SCENE, NUMBER("aspect", 1), REPORT(lw_camera_desc));
    SWEEP(lw_scene_set_exposure, SCENE, DESC(exposure));
    SWEEP(lw_scene_get_exposure, SCENE, REPORT(lw_exposure_desc));
    SWEEP(lw_scene_set_environment, SCENE, DESC(environment));
    SWEEP(lw_scene_get_environment, SCENE, REPORT(lw_environment_desc));
    SWEEP(lw_scene_set_fog, SCENE, STRUCT(fog, true, fog_floats));
    SWEEP(lw_scene_get_fog, SCENE, REPORT(lw_fog_desc));
    SWEEP(lw_scene_set_reflections, SCENE, DESC(reflections));
    SWEEP(lw_scene_get_reflections, SCENE, REPORT(lw_reflections_desc));
    SWEEP(lw_scene_camera_ray, SCENE, NUMBER("aspect", 1), NUMBER("x", 0), NUMBER("y", 0),
          OUT(ray));
    SWEEP(lw_scene_pick, SCENE, POINTER("ray", &w->ray), REPORT(lw_hit));
}

static void assets(void **state) {
    world *w = open_world(*state);
    SWEEP(lw_texture_create, SCENE, PLAIN(texture), OUT(spare.texture));
    SWEEP(lw_texture_set, SCENE, ID(texture), PLAIN(texture));
    SWEEP(lw_table_create, SCENE, DESC(table), OUT(spare.texture));
    SWEEP(lw_texture_destroy, SCENE, SPARE(texture));
    SWEEP(lw_material_create, SCENE, DESC(material), OUT(spare.material));
    SWEEP(lw_material_get, SCENE, ID(material), REPORT(lw_material_desc));
    SWEEP(lw_material_set, SCENE, ID(material), DESC(material));
    SWEEP(lw_material_destroy, SCENE, SPARE(material));
    SWEEP(lw_mesh_create, SCENE, PLAIN(mesh), OUT(spare.mesh));
    SWEEP(lw_mesh_set, SCENE, ID(mesh),
          &(lw_mesh_desc){sizeof(lw_mesh_desc), 3, NULL,
                          POINTER("positions", NUMBERS("positions", CORNERS, 9))});
    SWEEP(lw_mesh_set, SCENE, ID(mesh), PLAIN(mesh));
    SWEEP(lw_mesh_destroy, SCENE, SPARE(mesh));
    SWEEP(lw_model_create, SCENE, PLAIN(model), OUT(spare.model));
    SWEEP(lw_model_destroy, SCENE, SPARE(model));
    SWEEP(lw_profile_create, SCENE, PLAIN(profile), OUT(spare.profile));
    SWEEP(lw_profile_candela, SCENE, ID(profile), NUMBER("polar_angle", 0), NUMBER("azimuth", 0),
          OUT(numbers[0]));
    SWEEP(lw_profile_get_info, SCENE, ID(profile), REPORT(lw_profile_info));
    SWEEP(lw_profile_destroy, SCENE, SPARE(profile));
}

static void placed_things(void **state) {
    world *w = open_world(*state);
    SWEEP(lw_object_create, SCENE, DESC(object), OUT(spare.object));
    SWEEP(lw_object_get, SCENE, ID(object), REPORT(lw_object_desc));
    SWEEP(lw_object_set, SCENE, ID(object), DESC(object));
    SWEEP(lw_object_move, SCENE, ID(object),
          POINTER("transform", NUMBERS("transform", IDENTITY, 16)));
    SWEEP(lw_object_destroy, SCENE, SPARE(object));
    SWEEP(lw_light_create, SCENE, DESC(light), OUT(spare.light));
    SWEEP(lw_light_get, SCENE, ID(light), REPORT(lw_light_desc));
    SWEEP(lw_light_set, SCENE, ID(light), DESC(light));
    SWEEP(lw_light_destroy, SCENE, SPARE(light));
    SWEEP(lw_decal_create, SCENE, DESC(decal), OUT(spare.decal));
    SWEEP(lw_decal_get, SCENE, ID(decal), REPORT(lw_decal_desc));
    SWEEP(lw_decal_set, SCENE, ID(decal), DESC(decal));
    SWEEP(lw_decal_destroy, SCENE, SPARE(decal));
    SWEEP(lw_volume_create, SCENE, DESC(volume), OUT(spare.volume));
    SWEEP(lw_volume_get, SCENE, ID(volume), REPORT(lw_volume_desc));
    SWEEP(lw_volume_set, SCENE, ID(volume), DESC(volume));
    SWEEP(lw_volume_destroy, SCENE, SPARE(volume));
    SWEEP(lw_volume_trigger, SCENE, ID(volume), NUMBER("weight", 1), NUMBER("seconds", 1));
    SWEEP(lw_volume_influence, SCENE, ID(volume), POSITION, OUT(numbers[0]));
}

static void animation(void **state) {
    world *w = open_world(*state);
    SWEEP(lw_scene_set_time, SCENE, NUMBER("seconds", 1));
    SWEEP(lw_model_get_info, SCENE, ID(model), REPORT(lw_model_info));
    SWEEP(lw_model_get_animation, SCENE, ID(model), 0, REPORT(lw_animation_info));
    SWEEP(lw_model_get_node, SCENE, ID(model), 0, REPORT(lw_node_info));
    SWEEP(lw_model_get_part, SCENE, ID(model), 0, REPORT(lw_part_info));
    SWEEP(lw_model_find_animation, SCENE, ID(model), POINTER("name", "walk"), OUT(index));
    SWEEP(lw_model_find_node, SCENE, ID(model), POINTER("name", "root"), OUT(index));
    SWEEP(lw_object_play, SCENE, ID(object), DESC(play));
    SWEEP(lw_object_seek, SCENE, ID(object), NUMBER("seconds", 1));
    SWEEP(lw_object_set_speed, SCENE, ID(object), NUMBER("speed", 1));
    SWEEP(lw_object_get_playback, SCENE, ID(object), REPORT(lw_playback));
    SWEEP(lw_object_stop, SCENE, ID(object), NUMBER("fade", 1));
    SWEEP(lw_object_set_node_matrices, SCENE, ID(object), POINTER("nodes", ROOT),
          NUMBERS("matrices", IDENTITY, 16), 1, LW_SPACE_PARENT);
    SWEEP(lw_object_set_morph_weights, SCENE, ID(object), 0, 0, NUMBERS("weights", IDENTITY, 1), 1);
    SWEEP(lw_object_get_node_matrix, SCENE, ID(object), 0, POINTER("out", w->numbers));
    SWEEP(lw_object_get_morph_weights, SCENE, ID(object), 0, OUT(numbers[0]), 1);
    SWEEP(lw_object_get_vertices, SCENE, ID(object), 0, w->numbers, NULL, 3);
}

static void looks(void **state) {
    world *w = open_world(*state);
    const char *plugin = LW_TEST_SCHEMAS_DIR "/lightwarp_test_schemas.so";
    SWEEP(lw_scene_set_shading, SCENE, "gooch");
    SWEEP(lw_scene_set_tone_map, SCENE, "linear");
    SWEEP(lw_scene_set_effects, SCENE, POINTER("ids", (const char *[]){POINTER("ids", "bloom")}),
          1);
    SWEEP(lw_param_set, SCENE, ID(material), PARAM("gooch", "cool"),
          &(lw_value){1, {NUMBER("cool", 0)}});
    SWEEP(lw_param_parse, SCENE, ID(material), PARAM("gooch", "cool"), POINTER("text", "0"));
    SWEEP(lw_param_get, SCENE, ID(material), PARAM("gooch", "cool"), OUT(value), NULL);
    SWEEP(lw_volume_param_set, SCENE, ID(volume), PARAM("bloom", "strength"),
          &(lw_value){1, {NUMBER("strength", 0)}});
    SWEEP(lw_volume_param_get, SCENE, ID(volume), PARAM("bloom", "strength"), OUT(value));
    SWEEP(lw_param_get_blended, SCENE, POSITION, PARAM("bloom", "strength"), OUT(value));
    SWEEP(lw_plugin_load, CONTEXT, PATH(plugin));
    SWEEP(lw_plugin_unload, CONTEXT, PATH(plugin));
    SWEEP(lw_plugin_register, CONTEXT, POINTER("name", "empty"), POINTER("entry", &EMPTY_PLUGIN));
    w->valid.context.reloadable = true;
    assert_ok(lw_context_create(&w->valid.context, &w->context, &err));
    SWEEP(lw_plugins_reload, POINTER("context", w->context), NULL, NULL);
    lw_context_destroy(w->context);
}

static void baking_and_tracing(void **state) {
    world *w = open_world(*state);
    const char *path = scratch_path("scene.bake");
    add_floor(w->s, w->used.material, 1);
    SWEEP(lw_scene_set_bake_settings, SCENE, DESC(bake));
    SWEEP(lw_scene_get_bake_settings, SCENE, REPORT(lw_bake_desc));
    SWEEP(lw_scene_set_probes, SCENE, DESC(probe), 1);
    SWEEP(lw_baker_create, SCENE, false, OUT(baker));
    SWEEP(lw_baker_set_checkpoint, POINTER("baker", w->baker), PATH(scratch_path("kept")), 60);
    SWEEP(lw_baker_run, POINTER("baker", w->baker), NULL, NULL);
    SWEEP(lw_baker_apply, POINTER("baker", w->baker), SCENE);
    lw_baker_destroy(w->baker);
    SWEEP(lw_scene_bake, SCENE, NULL, NULL);
    SWEEP(lw_scene_save_bake, SCENE, PATH(path));
    SWEEP(lw_scene_load_bake, SCENE, PATH(path));
    SWEEP(lw_scene_export_bake, SCENE, POINTER("folder", scratch_path("export")));
    SWEEP(lw_scene_get_bake_info, SCENE, REPORT(lw_bake_info));
    SWEEP(lw_scene_ambient_cube, SCENE, POSITION, POINTER("out", w->cube));
    SWEEP(lw_scene_export_mitsuba, SCENE, STRUCT(mitsuba, true, NULL),
          POINTER("folder", scratch_path("mitsuba")));
    SWEEP(lw_reference_create, SCENE, DESC(reference), OUT(reference));
    SWEEP(lw_reference_restart, POINTER("reference", w->reference), DESC(reference), DESC(camera));
    SWEEP(lw_reference_run, POINTER("reference", w->reference), 1, NULL, NULL);
    SWEEP(lw_reference_read, POINTER("reference", w->reference), OUT(image));
    lw_reference_destroy(w->reference);
    lw_image_free(&w->image);
}

static void files(void **state) {
    world *w = open_world(*state);
    const char *picture = scratch_path("white.png");
    const char *table = scratch_path("neutral.cube");
    const char *scene = scratch_write_text("scene.json", "{\"lightwarp\": 1}");
    const char *model =
        scratch_write_text("model.gltf", "{\"asset\": {\"version\": \"2.0\"}, \"nodes\": [{}]}");
    const char *material = scratch_write_text("plain.vmt", "VertexLitGeneric {}");
    const char *profile = scratch_write_text(
        "lamp.ies", "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 2 1 1 2 0 0 0\n1 1 9\n0 180\n0\n50 50\n");
    SWEEP(lw_image_format_for, PATH(picture), OUT(format));
    SWEEP(lw_image_save, POINTER("image", &w->valid.texture.image), PATH(picture));
    SWEEP(lw_image_load, CONTEXT, PATH(picture), OUT(image));
    lw_image_free(&w->image);
    SWEEP(lw_texture_load, SCENE, PATH(picture), OUT(spare.texture));
    SWEEP(lw_model_load, SCENE, PATH(model), OUT(spare.model));
    SWEEP(lw_material_load, SCENE, ID(material), PATH(material));
    SWEEP(lw_profile_load, SCENE, PATH(profile), OUT(spare.profile));
    SWEEP(lw_lut_bake, DESC(layer), 1, 2, OUT(lut));
    SWEEP(lw_lut_save, POINTER("lut", w->lut), PATH(table), LW_LUT_HALD);
    lw_lut_destroy(w->lut);
    SWEEP(lw_lut_load, CONTEXT, POINTER("source", table), 0, OUT(lut));
    lw_lut_destroy(w->lut);
    SWEEP(lw_table_load, SCENE, POINTER("source", table), OUT(spare.texture));
    SWEEP(lw_scene_load, CONTEXT, PATH(scene), OUT(scene));
    SWEEP(lw_scene_save, POINTER("scene", w->scene), PATH(scene));
    lw_scene_destroy(w->scene);
    SWEEP(lw_scene_load_with_base, CONTEXT, NULL, PLAIN(base), OUT(scene));
    lw_scene_destroy(w->scene);
}

static void drawing(void **state) {
    stage *s = *state;
    world *w = open_world(s);
    stage_reset(state);
    const GladGLContext gl = load_gl();
    const lw_image light = {1, 1, LW_PIXEL_RGBA32F, radiance};
    w->valid.frame.framebuffer = make_framebuffer(&gl, 4, GL_RGBA8, GL_NONE, 0);
    SWEEP(lw_renderer_create, CONTEXT, PLAIN(renderer), OUT(renderer));
    lw_renderer_destroy(w->renderer);
    SWEEP(lw_renderer_draw, RENDERER, SCENE, DESC(frame));
    SWEEP(lw_renderer_prepare, RENDERER, SCENE, DESC(frame));
    SWEEP(lw_renderer_capture, RENDERER, SCENE, DESC(frame), LW_PIXEL_RGBA8, OUT(image));
    lw_image_free(&w->image);
    SWEEP(lw_renderer_develop, RENDERER, SCENE, POINTER("luminance", &light), NUMBER("ev100", 0),
          OUT(image));
    lw_image_free(&w->image);
    SWEEP(lw_renderer_get_stats, RENDERER, REPORT(lw_frame_stats));
    SWEEP(lw_renderer_get_histogram, RENDERER, REPORT(lw_histogram));
    SWEEP(lw_renderer_check_look, RENDERER, POINTER("id", "linear"));
}

static void nothing_has_a_size_of_zero(void **state) {
    stage *s = *state;
    world *w = open_world(s);
    const uint64_t revision = lw_scene_revision(s->scene);
    descs *flat = &w->valid;
    flat->frame.height = flat->reference.width = flat->texture.image.width = 0;
    flat->mesh.vertex_count = 0;
    assert_fails(lw_renderer_draw(s->renderer, s->scene, &flat->frame, &err), LW_ERR_ARGUMENT,
                 "height");
    assert_fails(
        lw_renderer_capture(s->renderer, s->scene, &flat->frame, LW_PIXEL_RGBA8, &w->image, &err),
        LW_ERR_ARGUMENT, "height");
    assert_fails(lw_renderer_develop(s->renderer, s->scene,
                                     &(lw_image){0, 1, LW_PIXEL_RGBA32F, radiance}, 0, &w->image,
                                     &err),
                 LW_ERR_ARGUMENT, "luminance");
    assert_fails(lw_reference_create(s->scene, &flat->reference, &w->reference, &err),
                 LW_ERR_ARGUMENT, "width");
    assert_fails(lw_texture_set(s->scene, w->used.texture, &flat->texture, &err), LW_ERR_ARGUMENT,
                 "width");
    assert_fails(lw_mesh_set(s->scene, w->used.mesh, &flat->mesh, &err), LW_ERR_ARGUMENT,
                 "vertex_count");
    assert_fails(lw_image_save(&flat->texture.image, scratch_path("none.png"), &err),
                 LW_ERR_ARGUMENT, "image");
    assert_int_equal(lw_scene_revision(s->scene), revision);
}

static void calls_with_no_error_to_give_take_null(void **state) {
    (void)state;
    lw_context_destroy(NULL);
    lw_scene_destroy(NULL);
    lw_renderer_destroy(NULL);
    lw_baker_destroy(NULL);
    lw_reference_destroy(NULL);
    lw_lut_destroy(NULL);
    lw_image_free(NULL);
    lw_scene_clear_bake(NULL);
    lw_transform(NULL, NULL, NULL, NULL);
    assert_false(lw_scene_bounds(NULL, NULL, NULL) || lw_scene_revision(NULL) ||
                 lw_scene_is_playing(NULL) || lw_scene_time(NULL) != 0 ||
                 lw_scene_has_camera(NULL) || lw_reference_samples(NULL) ||
                 lw_transform_split(NULL, NULL, NULL, NULL) ||
                 lw_param_is_set(NULL, (lw_material){0}, NULL, NULL));
    assert_false(lw_look_at(NULL, LW_LOOK_SHADING, 0) || lw_look_find(NULL, NULL) ||
                 lw_scene_look(NULL, LW_LOOK_SHADING) || lw_scene_effect_at(NULL, 0) ||
                 lw_scene_file_at(NULL, 0) || lw_scene_path(NULL) || lw_lut_table(NULL) ||
                 lw_model_name(NULL, (lw_model){0}) || lw_texture_name(NULL, (lw_texture){0}));
    assert_false(lw_object_next(NULL, (lw_object){0}).id || lw_light_next(NULL, (lw_light){0}).id ||
                 lw_material_next(NULL, (lw_material){0}).id ||
                 lw_decal_next(NULL, (lw_decal){0}).id || lw_volume_next(NULL, (lw_volume){0}).id ||
                 lw_volume_find(NULL, NULL).id || lw_light_owner(NULL, (lw_light){0}).id ||
                 lw_object_material_at(NULL, (lw_object){0}, 0).id);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(scenes),
        HOST_TEST(assets),
        HOST_TEST(placed_things),
        HOST_TEST(animation),
        HOST_TEST(looks),
        HOST_TEST(baking_and_tracing),
        HOST_TEST(files),
        HOST_TEST(drawing),
        HOST_TEST(nothing_has_a_size_of_zero),
        HOST_TEST(calls_with_no_error_to_give_take_null),
    };
    return RUN_HOST_TESTS(tests);
}
