/* An OpenGL 4.1 core context that needs no display, and the devices that can give one. */
#pragma once

#include <lightwarp/render.h>

typedef struct headless headless;

enum { HEADLESS_MAX_DEVICES = 64 };

typedef struct headless_device {
    uint32_t index;
    char name[160];   /* GL_RENDERER or, if no context could be made, what the system calls it. */
    char version[16]; /* Of OpenGL, such as "4.5"; empty if no context could be made. */
    bool software;
    const char *problem; /* Why it is unusable; NULL if it is usable. */
} headless_device;

typedef struct headless_devices {
    headless_device items[HEADLESS_MAX_DEVICES];
    uint32_t count;
    uint32_t default_index; /* `count` if none is usable. */
} headless_devices;

/* Makes the context current on this thread. It has no default framebuffer. The device is the first
 * usable hardware, else software, unless Mesa's variables in the environment choose. On failure
 * *out is NULL and err, if given, says what to install. */
lw_result headless_open(headless **out, lw_error *err);

/* The same on the device with this index, in digits, or on the first whose name contains the text,
 * in any case. NULL is the default. A failure lists the devices. */
lw_result headless_open_device(const char *choice, headless **out, lw_error *err);

/* NULL is allowed. */
void headless_close(headless *gl);

/* For lw_renderer_desc.load_gl. */
lw_gl_proc headless_proc(const char *name);

const headless_device *headless_device_of(const headless *gl);

/* Hardware that the default tried and could not use, if it then fell back on software; or NULL. */
const headless_device *headless_unusable_hardware(const headless *gl);

/* Opens every device in turn, and leaves no context current. Fails if none is usable, and fills
 * *out all the same. */
lw_result headless_list_devices(headless_devices *out, lw_error *err);
