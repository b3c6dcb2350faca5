// Blends the decals that reach a pixel into its surface, from the bottom one to the top one.

// The frame's table has their records, and a list of them for each cluster. Every map in
// lw_decal_maps_ is multiplied by the decal's alpha.

vec4 lw_decal_field(int at) { return lw_fetch(lw_frame_table_, at); }

// The four maps, as columns; one that is missing is white, times the alpha. `slopes` has the change
// of uv across a pixel, then up it. A software rasteriser runs one round of a loop even for pixels
// that skip it, so these pay for one lookup, not four.
mat4 lw_read_decal_maps(vec4 layers, vec2 uv, vec4 slopes) {
    mat4 texels = mat4(vec4(1.0), vec4(1.0), vec4(1.0), vec4(1.0));
    int left = int(dot(step(0.0, layers), vec4(1, 2, 4, 8)));
    if (left != 0) do {
        int map = findLSB(left);
        vec4 texel = textureGrad(lw_decal_maps_, vec3(uv, layers[map]), slopes.xy, slopes.zw);
        if (map == 0) texels = mat4(texel, texel.aaaa, texel.aaaa, texel.aaaa);
        for (int i = 1; i < 4; i++) texels[i] = i == map ? texel : texels[i];
        left &= left - 1;
    } while (left != 0);
    return texels;
}

// The decal's own tangent frame, laid flat on the surface, so that the mesh needs none.
void lw_blend_decal_normal(inout LwSurface s, vec3 right, vec4 texel, float scale, float opacity) {
    vec3 bump = texel.xyz * 2.0 / max(texel.a, 1e-5) - 1.0;
    float share = texel.a * opacity;
    vec3 n = s.vertex_normal, t = right - n * dot(n, right);
    t *= inversesqrt(max(dot(t, t), 1e-30));
    vec3 tilted = normalize(mat3(t * scale, cross(n, t) * scale, n) * bump + n * 1e-6);
    s.normal = normalize(mix(s.normal, tilted, share) + n * 1e-6);
    s.normal_length = mix(s.normal_length, min(length(bump), 1.0), share);
    lw_decal_relief_ = true;
}

// `color` is multiplied by `share`. On glass, a decal hides what is behind it too.
void lw_blend_decal_color(inout LwSurface s, vec3 color, vec3 emissive, float share) {
    float beneath = (1.0 - share) * (LW_ALPHA_BLEND == 1 ? s.alpha : 1.0);
    float alpha = LW_ALPHA_BLEND == 1 ? max(share + beneath, 1e-6) : 1.0;
    s.base_color = (s.base_color * beneath + color) / alpha;
    s.emissive = (s.emissive * beneath + emissive * lw_exposure) / alpha;
    if (LW_ALPHA_BLEND == 1) s.alpha = alpha;
}

void lw_blend_decal(int at, vec3 dx, vec3 dy, inout LwSurface s) {
    // Rows that take the box to -0.5..0.5.
    mat3x4 to_box = lw_fetch_rows(lw_frame_table_, at);
    vec4 fades = lw_decal_field(at + 3); // slant scale and offset, depth scale, 1 if on moving
    vec3 local = vec4(s.position, 1.0) * to_box;
    vec4 slopes = vec4(dx * mat2x3(to_box), dy * mat2x3(to_box)) * vec4(1, -1, 1, -1);
    // The share of the pixel that lies between the box's sides.
    vec2 pixel = max(abs(slopes.xy) + abs(slopes.zw), 1e-6);
    vec2 covered = clamp((0.5 - abs(local.xy)) / pixel + 0.5, vec2(0.0), min(1.0 / pixel, 1.0));
    float fade = covered.x * covered.y * lw_saturate((0.5 - abs(local.z)) * fades.z) *
                 lw_saturate(dot(s.vertex_normal, to_box[2].xyz) * fades.x + fades.y);
    if (LW_MOVING == 1) fade *= fades.w;
    if (fade <= 0.0) return;

    vec4 color = lw_decal_field(at + 4);
    vec4 properties = lw_decal_field(at + 5); // metallic, roughness, reflectance, normal scale
    vec3 emissive = lw_decal_field(at + 6).rgb;
    vec3 opacity = lw_decal_field(at + 7).xyz * (fade * color.a); // colour, normal, finish
    vec4 layers = lw_decal_field(at + 8); // colour, normal, finish, emissive; -1 for none
    vec2 uv = vec2(0.5 + local.x, 0.5 - local.y);
    mat4 texels = lw_read_decal_maps(layers, uv, slopes);
    vec4 shape = texels[0];
    if (shape.a <= 0.0) return;

    emissive *= texels[3].rgb;
    lw_blend_decal_color(s, color.rgb * shape.rgb * opacity.x, emissive * opacity.x, shape.a * opacity.x);
    vec3 finish = properties.xyz * texels[2].bga;
    finish = vec3(s.metallic, s.roughness, s.reflectance) * (1.0 - shape.a * opacity.z) + finish * opacity.z;
    s.metallic = finish.x;
    s.roughness = finish.y;
    s.reflectance = finish.z;
    if (opacity.y > 0.0) lw_blend_decal_normal(s, to_box[0].xyz, texels[1], properties.w, opacity.y);
}

void lw_blend_decals(inout LwSurface s) {
    // Neighbouring pixels may part ways in the loop, where derivatives are undefined.
    vec3 dx = dFdx(s.position), dy = dFdy(s.position);
    float slice = log2(max(lw_view_depth(s.position) * lw_decal_slices_.x + lw_decal_slices_.y, 1e-6));
    vec2 tile = gl_FragCoord.xy * (vec2(lw_decal_clusters_.xy) / lw_resolution);
    ivec3 cell = clamp(ivec3(vec3(tile, slice * lw_decal_slices_.z + 1.0)), ivec3(0), lw_decal_clusters_.xyz - 1);
    int index = cell.x + lw_decal_clusters_.x * (cell.y + lw_decal_clusters_.y * cell.z);
    ivec2 range = lw_fetch_pair(lw_frame_table_, lw_decal_clusters_.w + index);
    int i = range.x, end = range.y;
    if (i < end) do {
        lw_blend_decal(int(lw_fetch_word(lw_frame_table_, i)), dx, dy, s);
    } while (++i < end);
}
