// Morphs, skins and places a vertex, then hands it to the plugin's vertex stage.

layout(location = 0) in vec3 lw_in_position;
layout(location = 1) in vec3 lw_in_normal;
layout(location = 2) in vec4 lw_in_tangent;
layout(location = 3) in vec2 lw_in_uv0;
layout(location = 4) in vec2 lw_in_uv1;
layout(location = 5) in vec4 lw_in_color;
layout(location = 6) in vec4 lw_in_joints;
layout(location = 7) in vec4 lw_in_weights;
layout(location = 8) in vec3 lw_in_lightmap_uv;
layout(location = 9) in vec3 lw_in_swell;
layout(location = LW_INSTANCE_LOCATION) in uint lw_in_object;

// Texel `at` of this instance's object_record (core/render/programs/blocks.h).
int lw_record(int at) { return int(lw_in_object) * LW_OBJECT_TEXELS + at; }

mat3x4 lw_joint_rows(int first, float joint) { return lw_fetch_rows(lw_objects_, first + 3 * int(joint)); }

// lw_morphs_ has a header, then a position and a normal per target and vertex.
void lw_morph(inout vec3 position, inout vec3 normal) {
    int targets = int(lw_fetch(lw_morphs_, 0).x);
    int first_weight = int(lw_fetch_bits(lw_objects_, lw_record(4)).w);
    for (int i = 0; i < targets; i++) {
        float weight = lw_fetch(lw_objects_, first_weight + i).x;
        if (weight == 0.0) continue;
        int at = 1 + 2 * (gl_VertexID * targets + i);
        position += weight * lw_fetch(lw_morphs_, at).xyz;
        normal += weight * lw_fetch(lw_morphs_, at + 1).xyz;
    }
}

void main() {
    vec3 position = lw_in_position;
    vec3 normal = lw_in_normal;
#if LW_MORPHED
    lw_morph(position, normal);
#endif
#if LW_SKINNED
    int first_joint = int(lw_fetch_bits(lw_objects_, lw_record(3)).w);
    mat3x4 rows = lw_in_weights.x * lw_joint_rows(first_joint, lw_in_joints.x) +
                  lw_in_weights.y * lw_joint_rows(first_joint, lw_in_joints.y) +
                  lw_in_weights.z * lw_joint_rows(first_joint, lw_in_joints.z) +
                  lw_in_weights.w * lw_joint_rows(first_joint, lw_in_joints.w);
#else
    mat3x4 rows = lw_fetch_rows(lw_objects_, lw_record(0));
#endif
    // The cofactor matrix turns normals as the inverse transpose does, but for a mirror's sign.
    mat3 cofactors = mat3(cross(rows[1].xyz, rows[2].xyz), cross(rows[2].xyz, rows[0].xyz),
                          cross(rows[0].xyz, rows[1].xyz));
    float mirror = dot(rows[0].xyz, cofactors[0]) < 0.0 ? -1.0 : 1.0;

    LwVertex v;
    v.position = vec4(position, 1.0) * rows;
    v.normal = normalize(normal * cofactors) * mirror;
    v.uv0 = LW_HAS_UV0 == 1 ? lw_in_uv0 : vec2(0.0);
    v.uv1 = LW_HAS_UV1 == 1 ? lw_in_uv1 : v.uv0;
    v.color = LW_HAS_COLORS == 1 ? lw_in_color : vec4(1.0);
#if LW_HULL
    // It turns as far as morphing has turned the normal.
    vec3 swell = (lw_in_swell + normal - lw_in_normal) * cofactors;
    v.swell = swell * (mirror * length(lw_in_swell) * inversesqrt(max(dot(swell, swell), 1e-36)));
#else
    v.swell = v.normal;
#endif
#if LW_VERTEX_STAGE
    vertex(v);
#endif
#if LW_HULL_STAGE
    hull(v);
#endif

    lw_position_ = v.position;
    lw_normal_ = v.normal;
#if LW_HAS_UV0
    lw_tangent_ = vec4(normalize(vec4(lw_in_tangent.xyz, 0.0) * rows), lw_in_tangent.w * mirror);
#else
    lw_tangent_ = vec4(0.0);
#endif
    lw_uv0_ = v.uv0;
    lw_uv1_ = v.uv1;
    lw_color_ = v.color;
    lw_lightmap_uv_ = LW_WORLD == 1 ? lw_in_lightmap_uv : vec3(0.0);
    lw_probe_choice_ = lw_fetch(lw_objects_, lw_record(5));
    lw_bounds_min = lw_fetch(lw_objects_, lw_record(3)).xyz;
    lw_bounds_max = lw_fetch(lw_objects_, lw_record(4)).xyz;
    gl_Position = lw_view_projection_ * vec4(v.position, 1.0);
}
