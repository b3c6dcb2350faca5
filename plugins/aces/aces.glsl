// Hill's fit of the ACES RRT and ODT. The matrices are written by rows.

vec3 tone_map(vec3 exposed) {
    const mat3 to_rendering_space = mat3(0.59719, 0.35458, 0.04823,
                                         0.07600, 0.90834, 0.01566,
                                         0.02840, 0.13383, 0.83777);
    const mat3 to_display = mat3(1.60475, -0.53108, -0.07367,
                                 -0.10208, 1.10813, -0.00605,
                                 -0.00327, -0.07276, 1.07602);
    const float keep_grey = 1.4619; // The curve takes 0.18 times this to 0.18.

    vec3 x = keep_grey * exposed * to_rendering_space;
    vec3 curved = (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081);
    return curved * to_display;
}
