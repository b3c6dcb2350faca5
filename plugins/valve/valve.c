#include "valve.h"

#include <stdarg.h>
#include <stdio.h>

bool refuse(const lw_import *job, const char *format, ...) {
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    job->refuse(job, message);
    return false;
}

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_importer_desc textures = {sizeof textures, LW_IMPORT_IMAGE, ".vtf", import_vtf};
    const lw_importer_desc materials = {sizeof materials, LW_IMPORT_MATERIAL, ".vmt", import_vmt};
    return host->add_importer(host, &textures) && host->add_importer(host, &materials);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
