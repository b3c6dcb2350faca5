#include "bake/loops/identity.h"

#include "base/hash.h"

/* Dynamic lights leave a bake valid, but they help to decide which sides get lightmaps. */
static uint64_t hash_light_places(uint64_t hash, const bake_world *world) {
    for (uint32_t i = 0; i < world->light_count; i++) {
        const emitter *source = &world->lights[i].emitter;
        const vec3s facts[] = {source->position, source->direction,
                               v3(source->range, source->outer_angle, (float)source->type)};
        hash = hash_bytes(hash, facts, sizeof facts);
    }
    return hash;
}

bake_identity identity_of(const bake_world *world, const uint64_t inputs[BAKE_INPUT_COUNT],
                          bool previews) {
    const uint32_t release[] = {LW_VERSION_MAJOR, LW_VERSION_MINOR, LW_VERSION_PATCH};
    const uint64_t scene[] = {inputs[BAKE_GEOMETRY], inputs[BAKE_MATERIALS], inputs[BAKE_LIGHTS],
                              inputs[BAKE_ENVIRONMENT]};
    const uint64_t settings[] = {inputs[BAKE_SETTINGS], world->settings.samples, previews};
    return (bake_identity){hash_bytes(0, release, sizeof release),
                           hash_light_places(hash_bytes(0, scene, sizeof scene), world),
                           hash_bytes(0, settings, sizeof settings)};
}

const char *identity_difference(const bake_identity *a, const bake_identity *b) {
    if (a->release != b->release) return "another release of Lightwarp";
    if (a->scene != b->scene) return "another scene";
    return a->settings != b->settings ? "other bake settings or probes" : NULL;
}
