#include "common/looks.h"

#include <string.h>

#include <lightwarp/render.h>

uint32_t shading_count(const lw_context *context) {
    uint32_t count = 0;
    while (lw_look_at(context, LW_LOOK_SHADING, count)) count++;
    return count;
}

static int own_term_index(const lw_look *shading, const char *term) {
    for (uint32_t i = 0; i < shading->term_count; i++)
        if (strcmp(shading->terms[i], term) == 0) return (int)i;
    return -1;
}

const char *term_at(const lw_look *shading, uint32_t index) {
    if (index < shading->term_count) return shading->terms[index];
    uint32_t position = shading->term_count;
    for (uint32_t i = 0; lw_core_term_at(i); i++)
        if (own_term_index(shading, lw_core_term_at(i)) < 0 && position++ == index)
            return lw_core_term_at(i);
    return NULL;
}

int term_index(const lw_look *shading, const char *term) {
    for (uint32_t i = 0; term_at(shading, i); i++)
        if (strcmp(term_at(shading, i), term) == 0) return (int)i;
    return -1;
}

const char *look_title(const lw_look *look) {
    return look->title[0] ? look->title : look->id;
}
