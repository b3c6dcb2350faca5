/* What Assimp leaves to its caller: axes, units and the paths of textures. */
#pragma once

#include <assimp/scene.h>
#include <lightwarp/plugin.h>

/* To metres, with Y up. */
struct aiMatrix4x4 upright_transform(const struct aiScene *scene, bool is_smd);

/* Edits the materials in place. */
void prepare_materials(const lw_import *job, const struct aiScene *scene, bool is_smd);
