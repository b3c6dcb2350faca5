#include "demo/demo.h"

lw_result demo_create(lw_context *context, lw_scene **out, lw_error *err) {
    return lw_scene_create(context, out, err);
}
