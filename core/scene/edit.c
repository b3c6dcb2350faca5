#include "scene/edit.h"

#include <stdlib.h>

#include "base/text.h"

lw_result item_set_strings(item *the_item, const char *name, char **target, const char *string,
                           lw_error *err) {
    char *name_copy = text_copy(name ? name : "");
    char *string_copy = target ? text_copy(string) : NULL;
    if (!name_copy || (target && string && !string_copy)) {
        free(name_copy);
        free(string_copy);
        return FAIL_MEMORY(err);
    }
    free(the_item->name);
    the_item->name = name_copy;
    if (target) {
        free(*target);
        *target = string_copy;
    }
    return LW_OK;
}
