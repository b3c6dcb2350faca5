#include "viewer/ui/overlay.h"

#include "common/failure.h"
#include "common/font.h"
#include "overlay.frag.glsl.h"
#include "overlay.vert.glsl.h"
#include "viewer/ui/ui.h"

static void attach_shader(const ui_overlay *overlay, GLenum type, const char *source) {
    const GladGLContext *gl = overlay->gl;
    const GLuint shader = gl->CreateShader(type);
    gl->ShaderSource(shader, 1, &source, NULL);
    gl->CompileShader(shader);
    gl->AttachShader(overlay->program, shader);
    gl->DeleteShader(shader);
}

static void create_buffers(ui_overlay *overlay) {
    const GladGLContext *gl = overlay->gl;
    gl->GenVertexArrays(1, &overlay->vertex_array);
    gl->GenBuffers(1, &overlay->vertices);
    gl->GenBuffers(1, &overlay->indices);
    gl->BindVertexArray(overlay->vertex_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, overlay->vertices);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, overlay->indices);
    const GLsizei stride = sizeof(ui_vertex);
    gl->VertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, stride,
                            (void *)offsetof(ui_vertex, position));
    gl->VertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, stride, (void *)offsetof(ui_vertex, uv));
    gl->VertexAttribPointer(2, 4, GL_UNSIGNED_BYTE, GL_TRUE, stride,
                            (void *)offsetof(ui_vertex, color));
    for (GLuint i = 0; i < 3; i++) gl->EnableVertexAttribArray(i);
}

lw_result overlay_create(const GladGLContext *gl, ui_overlay *out, lw_error *err) {
    *out = (ui_overlay){.gl = gl, .program = gl->CreateProgram()};
    out->font_path = font_system_path();
    create_buffers(out);
    attach_shader(out, GL_VERTEX_SHADER, overlay_vert_glsl);
    attach_shader(out, GL_FRAGMENT_SHADER, overlay_frag_glsl);
    gl->LinkProgram(out->program);
    GLint linked = GL_FALSE;
    gl->GetProgramiv(out->program, GL_LINK_STATUS, &linked);
    if (linked) return LW_OK;
    char log[512] = "";
    gl->GetProgramInfoLog(out->program, sizeof log, NULL, log);
    return FAILURE(err, LW_ERR_SHADER, "the viewer's panel: %s", log);
}

void overlay_destroy(const ui_overlay *overlay) {
    if (!overlay->gl) return;
    overlay->gl->DeleteProgram(overlay->program);
    overlay->gl->DeleteVertexArrays(1, &overlay->vertex_array);
    overlay->gl->DeleteBuffers(1, &overlay->vertices);
    overlay->gl->DeleteBuffers(1, &overlay->indices);
    overlay->gl->DeleteTextures(1, &overlay->glyphs);
}

void overlay_upload(const GladGLContext *gl, GLuint *texture, int width, int height,
                    const void *pixels) {
    if (!*texture) gl->GenTextures(1, texture);
    gl->BindTexture(GL_TEXTURE_2D, *texture);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl->TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

void overlay_set_scale(ui_overlay *overlay, float scale) {
    if (scale == overlay->scale) return;
    overlay->scale = scale;
    if (!overlay->glyphs) overlay->gl->GenTextures(1, &overlay->glyphs);
    const ui_atlas atlas = ui_set_scale(scale, overlay->font_path, overlay->glyphs);
    overlay_upload(overlay->gl, &overlay->glyphs, atlas.width, atlas.height, atlas.rgba);
}

static void load(void *user, const ui_vertex *vertices, size_t vertex_count,
                 const uint16_t *indices, size_t index_count) {
    const GladGLContext *gl = ((const ui_overlay *)user)->gl;
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(vertex_count * sizeof *vertices), vertices,
                   GL_STREAM_DRAW);
    gl->BufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(index_count * sizeof *indices), indices,
                   GL_STREAM_DRAW);
}

static void draw(void *user, uint32_t texture, ui_box clip, uint32_t first_vertex,
                 uint32_t first_index, uint32_t index_count) {
    const ui_overlay *overlay = user;
    const GladGLContext *gl = overlay->gl;
    gl->Scissor((GLint)clip.left, overlay->height - (GLint)clip.bottom,
                (GLint)clip.right - (GLint)clip.left, (GLint)clip.bottom - (GLint)clip.top);
    gl->BindTexture(GL_TEXTURE_2D, texture);
    gl->DrawElementsBaseVertex(GL_TRIANGLES, (GLsizei)index_count, GL_UNSIGNED_SHORT,
                               (void *)(first_index * sizeof(uint16_t)), (GLint)first_vertex);
}

void overlay_draw(ui_overlay *overlay, int width, int height) {
    const GladGLContext *gl = overlay->gl;
    overlay->height = height;
    gl->Viewport(0, 0, width, height);
    gl->Enable(GL_BLEND);
    gl->Enable(GL_SCISSOR_TEST);
    gl->BlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    gl->UseProgram(overlay->program);
    gl->Uniform2f(gl->GetUniformLocation(overlay->program, "window_size"), (float)width,
                  (float)height);
    gl->BindVertexArray(overlay->vertex_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, overlay->vertices);
    ui_paint(&(ui_painter){overlay, load, draw});
    gl->Disable(GL_SCISSOR_TEST);
}
