// Goes before a shading model's own text, so that judge_tail.glsl can stand in for its stages.
#define surface judged_surface
#define light judged_light
#define finish judged_finish
