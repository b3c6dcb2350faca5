/* The system's part of a headless context: its devices, and a context on one. headless.c chooses.
 */
#pragma once

#include "common/headless.h"

enum { MAX_EGL_DEVICES = HEADLESS_MAX_DEVICES - 1 };

typedef struct egl_device {
    void *handle;  /* NULL is Mesa's surfaceless platform, which picks a device by itself. */
    bool software; /* As far as EGL says without opening it. */
} egl_device;

typedef struct egl_context {
    void *display, *handle;
} egl_context;

/* Opens none of them. */
uint32_t egl_list_devices(egl_device out[MAX_EGL_DEVICES]);

/* Makes an OpenGL 4.1 core context current, and describes the device whether or not it could. */
bool egl_open(egl_device device, egl_context *out, headless_device *description);
void egl_close(egl_context context);
