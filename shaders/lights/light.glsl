// One light as the plugin's light stage gets it.

const int LW_SHAPE_POINT = 0;
const int LW_SHAPE_SUN = 1;
const int LW_SHAPE_SPHERE = 2;
const int LW_SHAPE_DISK = 3;
const int LW_SHAPE_RECTANGLE = 4;
const int LW_SHAPE_TUBE = 5;

#define LW_AREA_LIGHTS (LW_SPHERES + LW_DISKS + LW_RECTANGLES + LW_TUBES > 0)

struct LwLight {
    vec3 direction; // unit, towards the light
    vec3 color;     // pre-exposed illuminance / pi on a surface that faces it
    float shadow;   // 1 lit, 0 in shadow
    // Like shadow, but blind to the shaded figure itself: what light that wraps round it obeys.
    float exposed;
    int shape;
    float radius; // a sun's is the sine of its angular radius
    vec3 center;  // from the pixel; zero for a sun
    // Of area lights: half extents; pre-exposed luminance.
    vec3 axis_x, axis_y;
    vec3 luminance;
};

bool lw_has_area(LwLight l) { return LW_AREA_LIGHTS && l.shape >= LW_SHAPE_SPHERE; }

// n.l for models whose light wraps past the terminator. In a figure's own shadow it falls to the
// terminator's value, and on the far side it is left alone. Scale the result's colour by l.exposed.
float lw_wrapped_cosine(LwLight l, vec3 n) {
    float cosine = dot(n, l.direction);
    return min(cosine, cosine * l.shadow);
}
