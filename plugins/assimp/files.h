/* Assimp's files come through the core, which forgives their letter case, refuses pipes and
 * devices, watches them, and asks the host's reader if there is one. */
#pragma once

#include <assimp/cfileio.h>
#include <lightwarp/plugin.h>

typedef struct core_files {
    struct aiFileIO table;
    const lw_import *job;
    struct memory_file *opened; /* the latest; each leads to the one before */
} core_files;

core_files core_files_for(const lw_import *job);
void core_files_free(core_files *files);

/* The name by which Assimp is to open the model itself. */
const char *model_name(const lw_import *job);
