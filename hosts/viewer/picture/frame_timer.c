#include "viewer/picture/frame_timer.h"

#include <GLFW/glfw3.h>
#include <math.h>
#include <string.h>

void frame_timer_destroy(const GladGLContext *gl, const frame_timer *timer) {
    gl->DeleteQueries(2, (const GLuint[]){timer->earlier.query, timer->latest.query});
}

static void collect(const GladGLContext *gl, frame_timer *timer, timed_frame *frame) {
    GLint64 finish = 0;
    gl->GetQueryObjecti64v(frame->query, GL_QUERY_RESULT, &finish);
    /* Time spent behind the frame before is not its own. */
    const GLint64 start = frame->began > timer->last_finish ? frame->began : timer->last_finish;
    timer->last_finish = finish;
    frame->pending = false;
    if (!frame->recorded) return;
    memmove(timer->milliseconds, timer->milliseconds + 1, (TIMED_FRAMES - 1) * sizeof(float));
    timer->milliseconds[TIMED_FRAMES - 1] =
        (float)fmax((double)(finish - start) / 1e6, 1e3 * frame->submitting);
    if (timer->count < TIMED_FRAMES) timer->count++;
}

void frame_timer_begin(const GladGLContext *gl, frame_timer *timer, bool recorded) {
    const GLuint spare = timer->earlier.query;
    timer->earlier = timer->latest;
    timer->latest = (timed_frame){spare, .submitting = -glfwGetTime(), .recorded = recorded};
    if (!spare) gl->GenQueries(1, &timer->latest.query);
    gl->GetInteger64v(GL_TIMESTAMP, &timer->latest.began);
}

void frame_timer_end(const GladGLContext *gl, frame_timer *timer) {
    gl->QueryCounter(timer->latest.query, GL_TIMESTAMP);
    gl->Flush();
    timer->latest.submitting += glfwGetTime();
    timer->latest.pending = true;
    if (timer->earlier.pending) collect(gl, timer, &timer->earlier);
}

void frame_timer_poll(const GladGLContext *gl, frame_timer *timer) {
    GLint finished = GL_FALSE;
    if (timer->latest.pending)
        gl->GetQueryObjectiv(timer->latest.query, GL_QUERY_RESULT_AVAILABLE, &finished);
    if (finished) collect(gl, timer, &timer->latest);
}
