#include "common/looks.h"

#include <string.h>

#include <lightwarp/render.h>

uint32_t shading_count(const lw_context *context) {
    uint32_t count = 0;
    while (lw_look_at(context, LW_LOOK_SHADING, count)) count++;
    return count;
}

static int own_term_index(const lw_look *model, const char *term) {
    for (uint32_t i = 0; i < model->term_count; i++)
        if (strcmp(model->terms[i], term) == 0) return (int)i;
    return -1;
}

const char *term_at(const lw_look *model, uint32_t index) {
    if (index < model->term_count) return model->terms[index];
    uint32_t position = model->term_count;
    for (uint32_t i = 0; lw_core_term_at(i); i++)
        if (own_term_index(model, lw_core_term_at(i)) < 0 && position++ == index)
            return lw_core_term_at(i);
    return NULL;
}

int term_index(const lw_look *model, const char *term) {
    for (uint32_t i = 0; term_at(model, i); i++)
        if (strcmp(term_at(model, i), term) == 0) return (int)i;
    return -1;
}

const char *look_title(const lw_look *look) {
    return look->title[0] ? look->title : look->id;
}
