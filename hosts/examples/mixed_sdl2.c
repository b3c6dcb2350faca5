/* Your own OpenGL around Lightwarp's: a backdrop before it, and after it a ring that passes behind
 * the model. The program and the vertex array are bound once, since Lightwarp restores all state.
 */
#include <math.h>
#include <stdio.h>

#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>
#include <SDL.h>
#include <lightwarp/lightwarp.h>

#include "mixed.frag.glsl.h"
#include "mixed.vert.glsl.h"

static lw_gl_proc load_gl(const char *name) {
    const union {
        void *address;
        lw_gl_proc function;
    } found = {SDL_GL_GetProcAddress(name)};
    return found.function;
}

static void attach(GLuint program, GLenum stage, const char *text) {
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static bool draw(lw_renderer *renderer, const lw_scene *scene, GLuint program, int width,
                 int height, lw_error *err) {
    glViewport(0, 0, width, height);
    glDisable(GL_DEPTH_TEST);
    glUniform1i(glGetUniformLocation(program, "ring"), false);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);

    const lw_frame_desc frame = {sizeof frame, (uint32_t)width,       (uint32_t)height,
                                 .msaa = 4,    .no_background = true, .write_depth = true};
    lw_frame_stats drawn = {.struct_size = sizeof drawn};
    glClear(GL_DEPTH_BUFFER_BIT);
    if (lw_renderer_draw(renderer, scene, &frame, err) ||
        lw_renderer_get_stats(renderer, &drawn, err))
        return false;

    /* The depth that it wrote goes with the matrices that it used. */
    float min[3], max[3];
    lw_scene_bounds(scene, min, max);
    glUniform4f(glGetUniformLocation(program, "sphere"), (min[0] + max[0]) / 2,
                (min[1] + max[1]) / 2, (min[2] + max[2]) / 2,
                0.6f * fmaxf(max[0] - min[0], max[2] - min[2]));
    glUniformMatrix4fv(glGetUniformLocation(program, "view"), 1, false, drawn.view);
    glUniformMatrix4fv(glGetUniformLocation(program, "projection"), 1, false, drawn.projection);
    glUniform1i(glGetUniformLocation(program, "ring"), true);
    glEnable(GL_DEPTH_TEST);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 2 * (96 + 1));
    return true;
}

int main(int argc, char **argv) {
    if (argc != 2) return fputs("Usage: mixed_sdl2 MODEL\n", stderr), 2;

    SDL_Init(SDL_INIT_VIDEO);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 4);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 1);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    SDL_Window *window =
        SDL_CreateWindow("Lightwarp in SDL2", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, 800,
                         450, SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE);
    SDL_GLContext sdl_gl = window ? SDL_GL_CreateContext(window) : NULL;
    if (!sdl_gl) return fprintf(stderr, "%s\n", SDL_GetError()), 1;

    const GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, mixed_vert_glsl);
    attach(program, GL_FRAGMENT_SHADER, mixed_frag_glsl);
    glLinkProgram(program);
    glUseProgram(program);
    GLuint no_attributes;
    glGenVertexArrays(1, &no_attributes);
    glBindVertexArray(no_attributes);

    lw_context *context = NULL;
    lw_scene *scene = NULL;
    lw_renderer *renderer = NULL;
    lw_error err = {0};
    const lw_renderer_desc gl = {.struct_size = sizeof gl, .load_gl = load_gl};
    bool failed = lw_context_create(NULL, &context, &err) ||
                  lw_scene_load(context, argv[1], &scene, &err) ||
                  lw_renderer_create(context, &gl, &renderer, &err);

    SDL_Event event;
    while (!failed && SDL_WaitEvent(&event) && event.type != SDL_QUIT) {
        if (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE) break;
        if (event.type != SDL_WINDOWEVENT) continue;
        int width, height;
        SDL_GL_GetDrawableSize(window, &width, &height);
        failed = !draw(renderer, scene, program, width, height, &err);
        SDL_GL_SwapWindow(window);
    }

    if (failed) fprintf(stderr, "%s\n", err.message);
    lw_renderer_destroy(renderer);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    SDL_GL_DeleteContext(sdl_gl);
    SDL_DestroyWindow(window);
    SDL_Quit();
    return failed;
}
