#include "render/programs/resources.h"

#define RESOURCE_ROW(id, ...) {__VA_ARGS__},
const texture_resource texture_resources[TEXTURE_RESOURCE_COUNT] = {
    TEXTURE_RESOURCES(RESOURCE_ROW)};
