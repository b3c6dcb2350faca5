/* What the viewer shows, and all that the user can do to it. It knows no window and no GL. */
#pragma once

#include "common/bake_files.h"
#include "common/open_scene.h"
#include "viewer/bake_job.h"

typedef struct stage_baking {
    bake_job *job; /* NULL unless a bake is running. */
    bool wanted;   /* One is to start unasked. */
    bool previews;
    char loaded[PATH_MAX]; /* The file of the last finished bake; empty if it has none. */
    char line[160];        /* The progress; empty unless a bake is running. */
    float done;
} stage_baking;

typedef struct stage {
    lw_context *context;
    const scene_overrides *overrides;
    lw_scene *scene;
    char path[PATH_MAX];                          /* Empty for the demo. */
    char name[256];                               /* The scene's file, without its folder. */
    lw_frame_desc frame;                          /* Its shading is NULL for the scene's own mix. */
    char shading[ID_CAPACITY], term[ID_CAPACITY]; /* The frame's, kept through a reload. */
    uint64_t files_loaded, files_seen;            /* See stage_files_stamp. */
    stage_baking baking;
    lw_camera_desc home_camera;
    float home_compensation;
    char message[sizeof(lw_error)]; /* For the user; empty if there is none. */
    bool message_is_error;
    bool split; /* The reference is shown beside the live picture. */
    char split_line[64];
    uint64_t
        traced_revision; /* Of the reference's snapshot; it keeps up with the view's changes. */
    bool replaced; /* The scene is not the command line's. */
    bool paused;
    bool fresh; /* The scene has not been drawn yet, so exposure starts settled. */
    bool dirty; /* Something that the scene's revision does not cover has changed. */
} stage;

/* A NULL path is the demo. On failure the old scene stays. */
lw_result stage_open(stage *shown, const char *path, lw_error *err);

/* Stops any bake, and frees the scene. */
void stage_close(stage *shown);

/* stage_open for a file dropped on the window: a failure becomes the message. */
void stage_drop(stage *shown, const char *path);

/* Call a few times a second: reloads plugins, and the scene, whose files have changed. What fails
 * to load becomes the message, and the old one stays. */
void stage_follow_files(stage *shown, lw_renderer *renderer);

/* Differs, but for rare chance, once any of the scene's files has changed. */
uint64_t stage_files_stamp(const stage *shown);

/* Goes back to the whole picture if the shading model lacks the term on show. */
void stage_drop_missing_term(stage *shown);

/* Shows a message, and repeats an error on standard error. */
__attribute__((format(printf, 3, 4))) void stage_tell(stage *shown, bool is_error,
                                                      const char *format, ...);
void stage_clear_message(stage *shown);

/* The chosen shading model, else the scene's. NULL if there are no plugins. */
const lw_look *stage_model(const stage *shown);

/* Number 0 is the scene's own mix; the models count from 1. */
void stage_pick_shading(stage *shown, uint32_t number);

/* step is 1 or -1. */
void stage_cycle_shading(stage *shown, int step);
void stage_cycle_term(stage *shown, int step);

/* Switches the scene's post effects off, or on again. */
void stage_toggle_effects(stage *shown);

/* Also pauses, since a reference cannot converge on what moves. */
void stage_toggle_split(stage *shown);

/* Lets time pass, unless it is paused or nothing plays. */
void stage_advance(stage *shown, float seconds);
void stage_toggle_pause(stage *shown);

/* Fades every object that has animations to its next or previous one. */
void stage_cycle_animation(stage *shown, int step);

/* Names what the first playing object plays. False if there is none. */
bool stage_animation_label(const stage *shown, char *out, size_t size);

/* Starts a bake in the background, or cancels the one that is running. */
void stage_toggle_bake(stage *shown);

/* False if there is no bake left to cancel. */
bool stage_cancel_bake(stage *shown);

/* Call often: shows the bake's progress and newest result, and saves it when it is done. */
void stage_follow_bake(stage *shown);

/* Goes round the luxels, the volume's samples and the whole picture. */
void stage_cycle_bake_view(stage *shown);

/* Stops brighter than the scene was when opened. */
float stage_brightness(const stage *shown);
void stage_set_brightness(stage *shown, float stops);

lw_camera_desc stage_camera(const stage *shown);
void stage_set_camera(stage *shown, const lw_camera_desc *camera);
void stage_frame_scene(stage *shown);

/* Metres per second that suit the scene's size and how close the camera is. */
float stage_fly_speed(const stage *shown);
