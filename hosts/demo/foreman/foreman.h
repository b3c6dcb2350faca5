/* The figure. He stands on the origin facing +Z, so his right hand is at -X. */
#pragma once

#include "demo/shapes/builder.h"

/* Nothing is bound to the model's root, since 0 means "the builder's joint" in a shape. */
typedef enum joint_id { ROOT, FEET, HIPS, CHEST, HEAD, WHISKERS, WRENCH, JOINT_COUNT } joint_id;

void add_foreman_body(builder *b);
void add_foreman_head(builder *b);

/* A skinned model whose rest pose is the hero pose, with a looping animation named "Idle". */
lw_result foreman_create(lw_scene *scene, const lw_material materials[MATERIAL_COUNT],
                         lw_model *out, lw_error *err);
