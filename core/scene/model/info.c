/* Lists what a model holds, and finds it by name. */
#include "base/text.h"
#include "scene/edit.h"
#include "scene/object/animator.h"

typedef struct name_list {
    const lw_context *context;
    const model *source;
    const char *kind;
    uint32_t count;
    const char *(*name_at)(const model *source, uint32_t index);
} name_list;

static const char *animation_name(const model *source, uint32_t index) {
    return source->animations[index].name;
}

static const char *node_name(const model *source, uint32_t index) {
    return source->nodes[index].name;
}

/* Leaves room in a message for the file and the place. */
enum { LIST_SIZE = 700, LONGEST_ENTRY = 100 };

/* Lists as many as fit, from `first` on, and gives the index after the last. */
static uint32_t list_names(const name_list *names, uint32_t first, char out[LIST_SIZE]) {
    text_format(out, LIST_SIZE, "none");
    uint32_t i = first;
    for (size_t length = 0; i < names->count && length + LONGEST_ENTRY <= LIST_SIZE; i++) {
        const char *name = names->name_at(names->source, i);
        const char *comma = i > first ? ", " : "";
        if (*name)
            text_format(out + length, LONGEST_ENTRY, "%s%s", comma, name);
        else
            text_format(out + length, LONGEST_ENTRY, "%s%u (unnamed)", comma, i);
        length += strlen(out + length);
    }
    return i;
}

/* Names that do not fit in the message go to the log. */
static lw_result refuse_entry(const name_list *names, const char *wanted, lw_error *err) {
    char list[LIST_SIZE];
    uint32_t next = list_names(names, 0, list);
    error_set(err, LW_ERR_NOT_FOUND, "no %s %s; the model has %s%s", names->kind, wanted, list,
              next < names->count ? ", and the further ones in the log" : "");
    while (err && next < names->count) {
        next = list_names(names, next, list);
        log_note(names->context, "further %ss: %s", names->kind, list);
    }
    return LW_ERR_NOT_FOUND;
}

static lw_result find_entry(const name_list *names, const char *name, uint32_t *index,
                            lw_error *err) {
    if (!name && *index < names->count) return LW_OK;
    for (uint32_t i = 0; name && i < names->count; i++) {
        if (!text_equal(name, names->name_at(names->source, i))) continue;
        *index = i;
        return LW_OK;
    }
    char wanted[LONGEST_ENTRY];
    if (name)
        text_format(wanted, sizeof wanted, "\"%.80s\"", name);
    else
        text_format(wanted, sizeof wanted, "%u, counting from 0", *index);
    return refuse_entry(names, wanted, err);
}

lw_result model_find_animation(const lw_context *context, const model *source, const char *name,
                               uint32_t *index, lw_error *err) {
    const name_list names = {context, source, "animation", source->animation_count, animation_name};
    return find_entry(&names, name, index, err);
}

lw_result lw_model_find_animation(const lw_scene *scene, lw_model model_id, const char *name,
                                  uint32_t *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(name, err);
    REQUIRE(out, err);
    const model *source = NULL;
    FIND(source, &scene->models, model_id.id, "model", err);
    return model_find_animation(scene->context, source, name, out, err);
}

lw_result lw_model_find_node(const lw_scene *scene, lw_model model_id, const char *name,
                             uint32_t *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(name, err);
    REQUIRE(out, err);
    const model *source = NULL;
    FIND(source, &scene->models, model_id.id, "model", err);
    return find_entry(&(name_list){scene->context, source, "node", source->node_count, node_name},
                      name, out, err);
}

lw_result lw_model_get_info(const lw_scene *scene, lw_model model_id, lw_model_info *out,
                            lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const model *source = NULL;
    FIND(source, &scene->models, model_id.id, "model", err);
    const lw_model_info info = {sizeof info, source->animation_count, source->node_count,
                                source->part_count};
    return DESC_WRITE(lw_model_info, out, &info, err);
}

lw_result lw_model_get_animation(const lw_scene *scene, lw_model model_id, uint32_t index,
                                 lw_animation_info *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const model *source = NULL;
    FIND(source, &scene->models, model_id.id, "model", err);
    TRY(check_index(index, source->animation_count, "index", "animation", err));
    const animation *clip = &source->animations[index];
    const lw_animation_info info = {sizeof info, clip->duration, clip->name};
    return DESC_WRITE(lw_animation_info, out, &info, err);
}

static bool is_joint(const model *source, uint32_t index) {
    for (const model_skin *skin = source->skins; skin < source->skins + source->skin_count;
         skin++) {
        for (uint32_t i = 0; i < skin->joint_count; i++) {
            if (skin->joints[i] == index) return true;
        }
    }
    return false;
}

lw_result lw_model_get_node(const lw_scene *scene, lw_model model_id, uint32_t index,
                            lw_node_info *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const model *source = NULL;
    FIND(source, &scene->models, model_id.id, "model", err);
    TRY(check_index(index, source->node_count, "index", "node", err));
    const model_node *found = &source->nodes[index];
    const lw_node_info info = {sizeof info, found->parent, found->name, found->weight_count,
                               is_joint(source, index)};
    return DESC_WRITE(lw_node_info, out, &info, err);
}

lw_result lw_model_get_part(const lw_scene *scene, lw_model model_id, uint32_t index,
                            lw_part_info *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const model *source = NULL;
    FIND(source, &scene->models, model_id.id, "model", err);
    TRY(check_index(index, source->part_count, "index", "part", err));
    const part *the_part = &source->parts[index];
    const lw_part_info info = {.struct_size = sizeof info,
                               .node = the_part->node,
                               .mesh = {the_part->mesh->item.id},
                               .material = {the_part->material->item.id},
                               .vertex_count = the_part->mesh->vertex_count,
                               .index_count = the_part->mesh->index_count,
                               .indices = the_part->mesh->indices};
    return DESC_WRITE(lw_part_info, out, &info, err);
}
