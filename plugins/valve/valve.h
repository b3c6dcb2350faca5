/* The two importers of Source's files. */
#pragma once

#include <lightwarp/plugin.h>

bool import_vtf(void *user, const lw_import *job);
bool import_vmt(void *user, const lw_import *job);

/* Always false. */
__attribute__((format(printf, 2, 3))) bool refuse(const lw_import *job, const char *format, ...);
