/* Prints the file of each shading model that the installed library finds. */
#include <stdio.h>

#include <lightwarp/lightwarp.h>

int main(void) {
    lw_context *context = NULL;
    if (lw_context_create(NULL, &context, NULL) != LW_OK) return 1;
    const lw_look *look = NULL;
    for (uint32_t i = 0; (look = lw_look_at(context, LW_LOOK_SHADING, i)); i++)
        puts(look->plugin_path);
    lw_context_destroy(context);
    return 0;
}
