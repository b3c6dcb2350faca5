#include "demo/materials/palette.h"

#include "demo/materials/textures.h"

typedef struct material_recipe {
    const char *name;
    texture_id texture;
    float tile, roughness, metallic, reflectance;
    float emissive[3];
} material_recipe;

/* A material has a colour map and a normal map, or neither: each mix costs a shader. */
static const material_recipe materials[MATERIAL_COUNT] = {
    [MATERIAL_PLANKS] = {"Planks", TEXTURE_PLANKS, 3.2f, 0.85f, 0, 0.3f},
    [MATERIAL_TIMBER] = {"Timber", TEXTURE_BRUSHED, 1.3f, 0.8f, 0, 0.3f},
    [MATERIAL_CONCRETE] = {"Concrete", TEXTURE_CONCRETE, 4.4f, 0.9f, 0, 0.3f},
    [MATERIAL_CORRUGATED] = {"Corrugated", TEXTURE_CORRUGATED, 3.6f, 0.6f, 0, 0.45f},
    [MATERIAL_DIRT] = {"Dirt", TEXTURE_DIRT, 5.5f, 1, 0, 0.1f},
    [MATERIAL_PAINT] = {"Paint", TEXTURE_BRUSHED, 1.6f, 0.4f, 0, 0.5f},
    [MATERIAL_METAL] = {"Metal", TEXTURE_BRUSHED, 3, 0.36f, 1, 0.5f},
    [MATERIAL_SIGNS] = {"Signs", TEXTURE_SIGNS, 1, 0.8f, 0, 0.3f},
    [MATERIAL_BULB] = {"Bulb", TEXTURE_BRUSHED, 1, 0.3f, 0, 0.5f, {60000, 38000, 14000}},

    [MATERIAL_MESA] = {"Mesa", TEXTURE_BRUSHED, 45, 1, 0, 0},
    [MATERIAL_SKIN] = {"Skin", TEXTURE_NONE, 1, 0.6f, 0, 0.42f},
    [MATERIAL_CLOTH] = {"Cloth", TEXTURE_NONE, 1, 0.75f, 0, 0.35f},
    [MATERIAL_LEATHER] = {"Leather", TEXTURE_NONE, 1, 0.45f, 0, 0.5f},
    [MATERIAL_ENAMEL] = {"Enamel", TEXTURE_NONE, 1, 0.28f, 0, 0.6f},
    [MATERIAL_TOOL_STEEL] = {"ToolSteel", TEXTURE_NONE, 1, 0.36f, 1, 0.5f},
};

static const struct {
    material_id material;
    uint32_t color;
} finishes[FINISH_COUNT] = {
    [RED_PLANKS] = {MATERIAL_PLANKS, 0xa4645c},
    [DARK_PLANKS] = {MATERIAL_PLANKS, 0x80524e},
    [BARE_PLANKS] = {MATERIAL_PLANKS, 0xa88c70},
    [CREAM_TIMBER] = {MATERIAL_TIMBER, 0xd4c8b4},
    [BARE_TIMBER] = {MATERIAL_TIMBER, 0xa48c70},
    [DARK_TIMBER] = {MATERIAL_TIMBER, 0x786458},
    [RUSTY_SHEET] = {MATERIAL_CORRUGATED, 0x94847c},
    [PALE_CONCRETE] = {MATERIAL_CONCRETE, 0xa8b0b4},
    [BLUE_CONCRETE] = {MATERIAL_CONCRETE, 0x66829a},
    [BLUE_SHEET] = {MATERIAL_CORRUGATED, 0x7698b4},
    [PALE_SHEET] = {MATERIAL_CORRUGATED, 0xb0bec8},
    [SLATE_PAINT] = {MATERIAL_PAINT, 0x4c5e70},
    [GLASS] = {MATERIAL_PAINT, 0x2c3e4e},
    [RED_PAINT] = {MATERIAL_PAINT, 0xac4c40},
    [BLUE_PAINT] = {MATERIAL_PAINT, 0x4a7ea2},
    [YELLOW_PAINT] = {MATERIAL_PAINT, 0xe8b038},
    [CREAM_PAINT] = {MATERIAL_PAINT, 0xe6dcc4},
    [IRON] = {MATERIAL_PAINT, 0x46444a},
    [ZINC] = {MATERIAL_METAL, 0xc4c8cc},
    [COPPER] = {MATERIAL_METAL, 0xd8946c},
    [BRASS] = {MATERIAL_METAL, 0xecc878},
    [SIGN] = {MATERIAL_SIGNS, 0xffffff},
    [BULB] = {MATERIAL_BULB, 0xfff0d0},
    [DIRT] = {MATERIAL_DIRT, 0xc4a684},
    [ROCK] = {MATERIAL_CONCRETE, 0xb08c70},
    [MESA] = {MATERIAL_MESA, 0xa87458},
    [CACTUS] = {MATERIAL_TIMBER, 0x74885a},
    [STRAW] = {MATERIAL_TIMBER, 0xc4a46c},
    [SKIN] = {MATERIAL_SKIN, 0xc89478},
    [HAIR] = {MATERIAL_CLOTH, 0x5c3a2a},
    [SHIRT] = {MATERIAL_CLOTH, 0xc0b6a0},
    [DUNGAREES] = {MATERIAL_CLOTH, 0x9c4c44},
    [HEM] = {MATERIAL_CLOTH, 0xbc6a54},
    [KERCHIEF] = {MATERIAL_CLOTH, 0x3c7c88},
    [GLOVE] = {MATERIAL_LEATHER, 0x9c744c},
    [BOOT] = {MATERIAL_LEATHER, 0x6c5040},
    [SOLE] = {MATERIAL_LEATHER, 0x443c3c},
    [HAT] = {MATERIAL_ENAMEL, 0xdc9028},
    [LENS] = {MATERIAL_ENAMEL, 0x2c5c68},
    [EYE] = {MATERIAL_ENAMEL, 0xeee6dc},
    [PUPIL] = {MATERIAL_ENAMEL, 0x1c1c24},
    [STEEL] = {MATERIAL_TOOL_STEEL, 0xb0b0b0},
    [BUCKLE] = {MATERIAL_TOOL_STEEL, 0xecc470},
    [GRIP] = {MATERIAL_ENAMEL, 0x34707c},
};

material_id finish_material(finish_id finish) {
    return finishes[finish].material;
}

vec3s finish_color(finish_id finish) {
    return color_linear(finishes[finish].color);
}

float finish_tile(finish_id finish) {
    return materials[finish_material(finish)].tile;
}

vec3s color_unpack(uint32_t hex) {
    const vec3s bytes = {{(float)(hex >> 16U), (float)(hex >> 8U & 255U), (float)(hex & 255U)}};
    return glms_vec3_divs(bytes, 255);
}

vec3s color_linear(uint32_t hex) {
    vec3s color = color_unpack(hex);
    for (int i = 0; i < 3; i++) {
        const float c = color.raw[i];
        color.raw[i] = c <= 0.04045f ? c / 12.92f : powf((c + 0.055f) / 1.055f, 2.4f);
    }
    return color;
}

const char *material_name(material_id material) {
    return materials[material].name;
}

lw_result palette_create(lw_scene *scene, lw_material out[MATERIAL_COUNT], lw_error *err) {
    texture_pair textures[TEXTURE_COUNT] = {0};
    lw_result result = textures_create(scene, textures, err);
    for (size_t i = 0; i < MATERIAL_COUNT && result == LW_OK; i++) {
        const material_recipe *recipe = &materials[i];
        lw_material_desc desc = lw_material_defaults();
        desc.name = recipe->name;
        desc.roughness = recipe->roughness;
        desc.metallic = recipe->metallic;
        desc.reflectance = recipe->reflectance;
        memcpy(desc.emissive, recipe->emissive, sizeof desc.emissive);
        desc.base_color_texture.texture = textures[recipe->texture].color;
        desc.normal_texture.texture = textures[recipe->texture].normal;
        result = lw_material_create(scene, &desc, &out[i], err);
    }
    return result;
}
