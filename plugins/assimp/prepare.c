#include "prepare.h"

#include <string.h>

static const char NAME_KEY[] = "?mat.name", TEXTURE_KEY[] = "$tex.file";

static bool is_z_up(const struct aiMetadata *metadata) {
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++) {
        const struct aiMetadataEntry *entry = &metadata->mValues[i];
        if (strcmp(metadata->mKeys[i].data, "UpAxis") == 0 && entry->mType == AI_INT32)
            return *(const int32_t *)entry->mData == 2;
    }
    return false;
}

struct aiMatrix4x4 upright_transform(const struct aiScene *scene, bool is_smd) {
    const float unit = is_smd ? 0.0254f : 1.0f;
    /* Newer versions of Assimp turn an FBX file's root themselves. */
    const bool is_turned = scene->mRootNode->mTransformation.b3 != 0.0f;
    if (is_smd || (is_z_up(scene->mMetaData) && !is_turned))
        return (struct aiMatrix4x4){.a1 = unit, .b3 = unit, .c2 = -unit, .d4 = 1};
    return (struct aiMatrix4x4){.a1 = 1, .b2 = 1, .c3 = 1, .d4 = 1};
}

/* A string property is a 32-bit length, then the text and a NUL. */
static char *text_of(const struct aiMaterialProperty *property) {
    return property->mData + sizeof(uint32_t);
}

/* A path from the author's machine gives way to its longest tail that exists here. */
static bool find_texture(const lw_import *job, struct aiMaterialProperty *property) {
    char *path = text_of(property);
    for (const char *tail = path; *tail; tail += strspn(tail, "/\\")) {
        if (!strchr(tail, ':') && job->find_file(job, tail)) {
            const uint32_t length = (uint32_t)strlen(tail);
            memmove(path, tail, length + 1);
            memcpy(property->mData, &length, sizeof length);
            property->mDataLength = (unsigned)sizeof length + length + 1;
            return true;
        }
        tail += strcspn(tail, "/\\");
    }
    return false;
}

/* Assimp takes an SMD's material name for a texture's path. Where no such file is, it is a name. */
static void use_as_name(const struct aiMaterial *material, struct aiMaterialProperty *texture) {
    for (unsigned i = 0; i < material->mNumProperties; i++) {
        struct aiString *key = &material->mProperties[i]->mKey;
        if (strcmp(key->data, NAME_KEY) == 0) key->data[0] = '_';
    }
    memcpy(texture->mKey.data, NAME_KEY, sizeof NAME_KEY);
    texture->mKey.length = sizeof NAME_KEY - 1;
    texture->mSemantic = 0;
}

/* Assimp's roughness for a very shiny FBX material is below zero. */
static void clamp_roughness(struct aiMaterialProperty *property) {
    if (property->mType != aiPTI_Float || strcmp(property->mKey.data, "$mat.roughnessFactor") != 0)
        return;
    float roughness = 0;
    memcpy(&roughness, property->mData, sizeof roughness);
    if (roughness < 0) memset(property->mData, 0, sizeof roughness);
}

void prepare_materials(const lw_import *job, const struct aiScene *scene, bool is_smd) {
    for (unsigned m = 0; m < scene->mNumMaterials; m++) {
        const struct aiMaterial *material = scene->mMaterials[m];
        for (unsigned i = 0; i < material->mNumProperties; i++) {
            struct aiMaterialProperty *property = material->mProperties[i];
            clamp_roughness(property);
            if (property->mType != aiPTI_String || strcmp(property->mKey.data, TEXTURE_KEY) != 0)
                continue;
            /* The exporter matches an embedded texture by its file name, which stays. */
            if (!find_texture(job, property) && is_smd) use_as_name(material, property);
        }
    }
}
