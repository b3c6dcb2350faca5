/* A host with its own copies of libraries that Lightwarp has inside it too, and a function that
 * shares a name with one of the core's. Each side must get its own. Takes the name of a PNG to
 * make. */
#include <stdio.h>

#include <glad/gl.h>
#include <lightwarp/lightwarp.h>

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_RECT_PACK_IMPLEMENTATION
/* This copy cannot read a PNG, so Lightwarp would fail if it were given it. */
#define STBI_ONLY_BMP
#ifdef __clang_analyzer__
#undef STB_IMAGE_IMPLEMENTATION
#undef STB_IMAGE_WRITE_IMPLEMENTATION
#undef STB_RECT_PACK_IMPLEMENTATION
#endif
#include <stb_image.h>
#include <stb_image_write.h>
#include <stb_rect_pack.h>

int cgltf_parse(void);
int text_printf(void);

int cgltf_parse(void) {
    return 0;
}

int text_printf(void) {
    return puts("the host's text_printf was called");
}

static GLADapiproc no_gl(const char *name) {
    (void)name;
    return NULL;
}

int main(int argc, char **argv) {
    const unsigned char pixel[4] = {10, 20, 30, 255};
    if (argc != 2 || !stbi_write_png(argv[1], 1, 1, 4, pixel, 4)) return 2;
    int width = 0, height = 0, channels = 0;
    GladGLContext gl;
    printf("host: stb %d, glad %d\n", stbi_info(argv[1], &width, &height, &channels),
           gladLoadGLContext(&gl, no_gl));

    lw_context *context = NULL;
    lw_image image = {0};
    const bool failed =
        lw_context_create(NULL, &context, NULL) || lw_image_load(context, argv[1], &image, NULL);
    const unsigned char *got = image.pixels;
    if (!failed) printf("lightwarp: %d %d %d\n", got[0], got[1], got[2]);
    lw_image_free(&image);
    lw_context_destroy(context);
    return failed;
}
