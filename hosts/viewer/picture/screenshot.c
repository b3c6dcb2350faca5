#include "viewer/picture/screenshot.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/failure.h"

enum { NAME_CAPACITY = 64, MAX_SCREENSHOTS = 1000000 };

/* Unlike rename, link never replaces a file, even one that another viewer has just made. */
static lw_result publish(const char *draft, char name[NAME_CAPACITY], lw_error *err) {
    for (int number = 1; number < MAX_SCREENSHOTS; number++) {
        snprintf(name, NAME_CAPACITY, "lightwarp-%04d.png", number);
        if (link(draft, name) == 0) return LW_OK;
        if (errno == EEXIST || access(name, F_OK) == 0) continue;
        if (rename(draft, name) == 0) return LW_OK; /* The file system has no links. */
        break;
    }
    return FAILURE(err, LW_ERR_FILE, "%s: %s", name, strerror(errno));
}

void screenshot_take(viewer_stage *stage, lw_renderer *renderer) {
    char draft[NAME_CAPACITY];
    char name[NAME_CAPACITY];
    snprintf(draft, sizeof draft, ".lightwarp-%ld.png", (long)getpid());
    lw_error err;
    lw_image image = {0};
    lw_result result =
        lw_renderer_capture(renderer, stage->scene, &stage->frame, LW_PIXEL_RGBA8, &image, &err);
    if (result == LW_OK) result = lw_image_save(&image, draft, &err);
    if (result == LW_OK) {
        result = publish(draft, name, &err);
        unlink(draft);
    }
    lw_image_free(&image);
    if (result == LW_OK)
        stage_tell(stage, false, "Saved %s", name);
    else
        stage_tell(stage, true, "no screenshot: %s", err.message);
}
