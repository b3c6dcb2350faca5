#include "render/draw/terms.h"

#include "base/text.h"

static const char *const core_terms[] = {"normal", "silhouette", "non_finite", "luxels", "volume"};

const char *lw_core_term_at(uint32_t index) {
    return index < LW_COUNT(core_terms) ? core_terms[index] : NULL;
}

static uint32_t number_among(const char *const *terms, uint32_t count, const char *name) {
    for (uint32_t i = 0; name && i < count; i++) {
        if (text_equal(terms[i], name)) return i + 1;
    }
    return 0;
}

uint8_t term_of_core(const char *name) {
    return (uint8_t)number_among(core_terms, LW_COUNT(core_terms), name);
}

uint16_t term_of_look(const look *shading, const char *name) {
    return (uint16_t)number_among(shading->info.terms, shading->info.term_count, name);
}

lw_result term_check(const char *name, const look *shading, const surface_set *in_use,
                     lw_error *err) {
    if (!name || term_of_core(name) || term_of_look(shading, name)) return LW_OK;
    for (uint32_t i = 0; i < in_use->all.count; i++) {
        if (term_of_look(in_use->all.items[i].shading.look, name)) return LW_OK;
    }
    text known = {0};
    for (uint32_t i = 0; i < shading->info.term_count; i++)
        text_printf(&known, "%s, ", shading->info.terms[i]);
    for (uint32_t i = 0; i < LW_COUNT(core_terms); i++)
        text_printf(&known, i ? ", %s" : "%s", core_terms[i]);
    error_set(err, LW_ERR_NOT_FOUND, "shading model \"%s\" has no term \"%s\"; it has: %s",
              shading->info.id, name, known.failed ? "" : known.chars);
    text_free(&known);
    return LW_ERR_NOT_FOUND;
}
