// The next line does not compile.
struct Shade { not GLSL };
