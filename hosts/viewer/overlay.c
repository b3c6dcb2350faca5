#include "viewer/overlay.h"

#include "common/failure.h"
#include "overlay.frag.glsl.h"
#include "overlay.vert.glsl.h"

static void attach_shader(const overlay *layer, GLenum type, const char *source) {
    const GladGLContext *gl = layer->gl;
    const GLuint shader = gl->CreateShader(type);
    gl->ShaderSource(shader, 1, &source, NULL);
    gl->CompileShader(shader);
    gl->AttachShader(layer->program, shader);
    gl->DeleteShader(shader);
}

lw_result overlay_create(const GladGLContext *gl, overlay *out, lw_error *err) {
    *out = (overlay){.gl = gl, .program = gl->CreateProgram()};
    gl->GenVertexArrays(1, &out->vertex_array);
    gl->GenTextures(1, &out->texture);
    gl->BindTexture(GL_TEXTURE_2D, out->texture);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);

    attach_shader(out, GL_VERTEX_SHADER, overlay_vert_glsl);
    attach_shader(out, GL_FRAGMENT_SHADER, overlay_frag_glsl);
    gl->LinkProgram(out->program);
    GLint linked = GL_FALSE;
    gl->GetProgramiv(out->program, GL_LINK_STATUS, &linked);
    if (linked) return LW_OK;
    char log[512] = "";
    gl->GetProgramInfoLog(out->program, sizeof log, NULL, log);
    return FAILURE(err, LW_ERR_SHADER, "the viewer's labels: %s", log);
}

void overlay_destroy(const overlay *layer) {
    if (!layer->gl) return;
    layer->gl->DeleteProgram(layer->program);
    layer->gl->DeleteVertexArrays(1, &layer->vertex_array);
    layer->gl->DeleteTextures(1, &layer->texture);
}

void overlay_draw(const overlay *layer, const lw_image *picture, int x, int y) {
    const GladGLContext *gl = layer->gl;
    const GLsizei width = (GLsizei)picture->width;
    const GLsizei height = (GLsizei)picture->height;
    gl->BindTexture(GL_TEXTURE_2D, layer->texture);
    gl->TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                   picture->pixels);
    gl->Viewport(x, y, width, height);
    gl->Enable(GL_BLEND);
    gl->BlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    gl->UseProgram(layer->program);
    gl->BindVertexArray(layer->vertex_array);
    gl->DrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}
