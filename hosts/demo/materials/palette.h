/* What things are made of. A finish is a material and a colour, which goes into the vertices, so
 * that many colours share one draw call. */
#pragma once

#include <cglm/struct/vec3.h>
#include <lightwarp/lightwarp.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

typedef enum material_id {
    MATERIAL_PLANKS,
    MATERIAL_TIMBER,
    MATERIAL_CONCRETE,
    MATERIAL_CORRUGATED,
    MATERIAL_DIRT,
    MATERIAL_PAINT,
    MATERIAL_METAL,
    MATERIAL_SIGNS,
    MATERIAL_BULB,
    MATERIAL_MESA,
    MATERIAL_SKIN,
    MATERIAL_CLOTH,
    MATERIAL_LEATHER,
    MATERIAL_ENAMEL,
    MATERIAL_TOOL_STEEL,
    MATERIAL_COUNT
} material_id;

/* clang-format off */
typedef enum finish_id {
    /* the farm */
    RED_PLANKS, DARK_PLANKS, BARE_PLANKS, CREAM_TIMBER, BARE_TIMBER, DARK_TIMBER, RUSTY_SHEET,
    /* the works */
    PALE_CONCRETE, BLUE_CONCRETE, BLUE_SHEET, PALE_SHEET, SLATE_PAINT, GLASS,
    /* props */
    RED_PAINT, BLUE_PAINT, YELLOW_PAINT, CREAM_PAINT, IRON, ZINC, COPPER, BRASS, SIGN, BULB,
    /* the land */
    DIRT, ROCK, MESA, CACTUS, STRAW,
    /* the foreman */
    SKIN, HAIR, SHIRT, DUNGAREES, HEM, KERCHIEF, GLOVE, BOOT, SOLE, HAT, LENS, EYE, PUPIL, STEEL,
    BUCKLE, GRIP,
    FINISH_COUNT
} finish_id;
/* clang-format on */

material_id finish_material(finish_id finish);

/* Linear. */
vec3s finish_color(finish_id finish);

/* Metres that one repeat of the finish's texture covers. */
float finish_tile(finish_id finish);

/* 0xRRGGBB as it stands, from 0 to 1; and decoded from sRGB. */
vec3s color_unpack(uint32_t hex);
vec3s color_linear(uint32_t hex);

const char *material_name(material_id material);

/* Paints the textures and makes every material. */
lw_result palette_create(lw_scene *scene, lw_material out[MATERIAL_COUNT], lw_error *err);

static inline lw_result out_of_memory(lw_error *err) {
    if (err) *err = (lw_error){LW_ERR_MEMORY, "the demo scene: out of memory"};
    return LW_ERR_MEMORY;
}
