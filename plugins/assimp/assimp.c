/* Models by way of Assimp, which writes them as GLB in memory. Its library is large, so it is
 * opened only when a model needs it. */
#include <assimp/cexport.h>
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "files.h"
#include "prepare.h"

typedef struct assimp {
    const struct aiScene *(*import_file)(const char *path, unsigned steps, struct aiFileIO *files);
    void (*release_scene)(const struct aiScene *scene);
    const char *(*last_error)(void);
    const struct aiExportDataBlob *(*export_blob)(const struct aiScene *scene, const char *format,
                                                  unsigned steps);
    void (*release_blob)(const struct aiExportDataBlob *blob);
} assimp;

static bool refuse(const lw_import *job, const char *what, const char *cause) {
    char message[512];
    snprintf(message, sizeof message, "%s: %s", what, cause ? cause : "no cause was given");
    job->refuse(job, message);
    return false;
}

static bool bind(void *library, const char *name, void *function) {
    const void *address = dlsym(library, name);
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

static bool bind_all(void *library, assimp *api) {
    return bind(library, "aiImportFileEx", (void *)&api->import_file) &&
           bind(library, "aiReleaseImport", (void *)&api->release_scene) &&
           bind(library, "aiGetErrorString", (void *)&api->last_error) &&
           bind(library, "aiExportSceneToBlob", (void *)&api->export_blob) &&
           bind(library, "aiReleaseExportBlob", (void *)&api->release_blob);
}

/* The exporter lists optional extensions of its own choosing. Spelling the list's key otherwise
 * spares the user warnings about what their file never had. */
static void hide_extensions(char *glb, size_t size) {
    static const char key[] = "\"extensionsUsed\"";
    for (size_t i = 0; i + sizeof key <= size; i++) {
        if (memcmp(glb + i, key, sizeof key - 1) != 0) continue;
        glb[i + 1] = '_';
        return;
    }
}

static bool export_glb(const assimp *api, const lw_import *job, const struct aiScene *scene,
                       bool is_smd) {
    if (!scene->mRootNode || !scene->mNumMeshes)
        return refuse(job, "nothing to show", "it has no meshes");
    prepare_materials(job, scene, is_smd);
    /* The turn gets a node of its own, which no animation can overwrite. */
    struct aiNode *children[] = {scene->mRootNode};
    struct aiNode root = {.mName = {7, "upright"},
                          .mTransformation = upright_transform(scene, is_smd),
                          .mNumChildren = 1,
                          .mChildren = children};
    struct aiScene upright = *scene;
    upright.mRootNode = &root;
    const struct aiExportDataBlob *blob = api->export_blob(&upright, "glb2", 0);
    if (!blob) return refuse(job, "Assimp read it", "but could not convert it");
    hide_extensions(blob->data, blob->size);
    const bool given = job->give(job, blob->data, blob->size);
    api->release_blob(blob);
    return given;
}

/* Assimp lets some exceptions out. The core catches them, and these run on the way there. */
#define AT_END_OF_SCOPE(function) __attribute__((cleanup(function)))

static void unlock(pthread_mutex_t *const *lock) {
    pthread_mutex_unlock(*lock);
}

typedef struct conversion {
    const assimp *api;
    core_files files;
    const struct aiScene *scene;
} conversion;

static void end_conversion(conversion *work) {
    if (work->scene) work->api->release_scene(work->scene);
    core_files_free(&work->files);
}

static bool read_scene(conversion *work, const lw_import *job) {
    /* Assimp keeps its last error in one place for the whole process. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    const unsigned steps = aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                           aiProcess_JoinIdenticalVertices | aiProcess_SortByPType |
                           aiProcess_LimitBoneWeights | aiProcess_GlobalScale;
    AT_END_OF_SCOPE(unlock) pthread_mutex_t *const held = &lock;
    pthread_mutex_lock(held);
    work->scene = work->api->import_file(model_name(job), steps, &work->files.table);
    return work->scene || refuse(job, "Assimp cannot read it", work->api->last_error());
}

static bool convert(const assimp *api, const lw_import *job, bool is_smd) {
    AT_END_OF_SCOPE(end_conversion) conversion work = {api, core_files_for(job)};
    return read_scene(&work, job) && export_glb(api, job, work.scene, is_smd);
}

static bool import_with_assimp(const lw_import *job, bool is_smd) {
    void *library = dlopen(ASSIMP_LIBRARY, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    assimp api = {0};
    const bool given = library && bind_all(library, &api)
                           ? convert(&api, job, is_smd)
                           : refuse(job, "install Assimp to read this format", dlerror());
    if (library) dlclose(library);
    return given;
}

static bool import_model(void *user, const lw_import *job) {
    (void)user;
    return import_with_assimp(job, false);
}

static bool import_smd(void *user, const lw_import *job) {
    (void)user;
    return import_with_assimp(job, true);
}

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    static const lw_importer_desc importers[] = {
        {sizeof(lw_importer_desc), LW_IMPORT_MODEL, ".obj", import_model},
        {sizeof(lw_importer_desc), LW_IMPORT_MODEL, ".fbx", import_model},
        {sizeof(lw_importer_desc), LW_IMPORT_MODEL, ".dae", import_model},
        {sizeof(lw_importer_desc), LW_IMPORT_MODEL, ".smd", import_smd},
    };
    for (size_t i = 0; i < LW_COUNT(importers); i++) {
        if (!host->add_importer(host, &importers[i])) return false;
    }
    return true;
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
