/* What the viewer shows, and all that the user can do to it. It knows no window and no GL. */
#pragma once

#include "common/bake_files.h"
#include "common/open_scene.h"
#include "viewer/stage/bake_job.h"
#include "viewer/stage/history.h"
#include "viewer/stage/journal.h"

typedef struct stage_baking {
    bake_job *job; /* NULL unless a bake is running. */
    bool wanted;   /* One is to start unasked. */
    bool previews;
    char loaded[PATH_MAX]; /* The file of the last finished bake; empty if it has none. */
    char line[160];        /* The progress; empty unless a bake is running. */
    float done;
} stage_baking;

/* What is right of the split. */
typedef enum stage_split_kind { SPLIT_NONE, SPLIT_SHADING, SPLIT_REFERENCE } stage_split_kind;

/* What would lose unsaved edits, and what the user may say to that. */
typedef enum stage_wish { WISH_NONE, WISH_QUIT, WISH_OPEN, WISH_RELOAD } stage_wish;
typedef enum stage_reply { REPLY_CANCEL, REPLY_SAVE, REPLY_DISCARD } stage_reply;

typedef struct stage_selection {
    lw_object object;
    lw_material material;
    lw_light light;
} stage_selection;

typedef struct viewer_stage {
    lw_context *context;
    const scene_overrides *overrides;
    lw_scene *scene;
    char path[PATH_MAX];                          /* Empty for the demo. */
    char name[256];                               /* The scene's file, without its folder. */
    lw_frame_desc frame;                          /* Its shading is NULL for the scene's own mix. */
    char shading[ID_CAPACITY], term[ID_CAPACITY]; /* The frame's, kept through a reload. */
    uint64_t files_loaded, files_seen;            /* See stage_files_stamp. */
    uint64_t path_stamp; /* The file_stamp of `path`, from before it was read or after a save. */
    stage_baking baking;
    lw_camera_desc home_camera;
    float home_compensation;
    char message[sizeof(lw_error)]; /* For the user; empty if there is none. */
    bool message_is_error;
    uint32_t message_number;  /* Grows with each message. */
    problem_journal *journal; /* Keeps the errors; may be NULL. */
    stage_split_kind split;
    float split_at;           /* As a part of the picture's width. */
    char rival[ID_CAPACITY];  /* The shading model of SPLIT_SHADING. */
    uint64_t traced_revision; /* Of the reference's snapshot, which follows the view. */
    stage_selection selected;
    edit_history history;
    stage_wish question;      /* It waits for stage_answer. */
    char next_path[PATH_MAX]; /* Of WISH_OPEN. */
    bool is_scene_file;       /* Else it is a model alone, or the demo. */
    bool holds_overrides;     /* The file was saved with them, and perhaps with edits over them. */
    bool wants_save, quits;
    bool replaced; /* The scene is not the command line's. */
    bool paused;
    bool fresh;    /* The scene has not been drawn yet, so exposure starts settled. */
    bool dirty;    /* The picture has changed in a way that the scene's revision does not cover. */
    bool reloaded; /* A plugin has just changed, and a quick draft of it comes first. */
} viewer_stage;

/* A NULL path is the demo. On failure the old scene stays. */
lw_result stage_open(viewer_stage *stage, const char *path, lw_error *err);

/* Stops any bake, and frees the scene. */
void stage_close(viewer_stage *stage);

/* Makes the scene's file, its camera and its exposure those to come back to. NULL is the demo. */
void stage_settle_at(viewer_stage *stage, const char *path);

/* Carries out the wish or, if there are unsaved edits, makes it the question. */
void stage_request(viewer_stage *stage, stage_wish wish);
void stage_answer(viewer_stage *stage, stage_reply reply);

/* Requests stage_open for a file dropped on the window: a failure becomes the message. */
void stage_drop(viewer_stage *stage, const char *path);

/* Opens the scene's files again. The user keeps their place: the camera if they have moved it, the
 * brightness, the time and the selected material. */
void stage_reload(viewer_stage *stage);

/* Changes the scene as part of the open undo step. A refusal becomes the message. */
bool stage_edit(viewer_stage *stage, setting *change);

/* The same for a parameter, with text that lw_param_parse takes. */
void stage_edit_from_text(viewer_stage *stage, const setting *param, const char *text);

/* -1 undoes a step, and 1 redoes one. */
void stage_travel(viewer_stage *stage, int direction);

/* Makes the shading model on show the scene's own. */
void stage_adopt_shading(viewer_stage *stage);

/* Selects what is at a point of the picture, each way from 0 to 1. False if nothing is. */
bool stage_select_at(viewer_stage *stage, float x, float y);

/* The shading model on show is saved too, unless the scene has a mix of its own. */
bool stage_save(viewer_stage *stage);

/* Whether the scene file on disk is no longer the one that was loaded or saved. */
bool stage_file_has_changed(const viewer_stage *stage);

/* The scene's file. A model, the demo, and a scene file that has changed on disk since it was read
 * get a new file instead, of the same name or the first free numbered one. */
void stage_save_path(const viewer_stage *stage, char out[PATH_MAX]);

/* Sets wants_save, so that a message can be drawn before the wait. */
void stage_request_save(viewer_stage *stage);

/* Call a few times a second: reloads plugins, and the scene, whose files have changed. What fails
 * to load becomes the message, and the old one stays. */
void stage_follow_files(viewer_stage *stage, lw_renderer *renderer);

/* Each differs, but for rare chance, once the file, or any of the scene's, has changed. A missing
 * file's is 0. */
uint64_t file_stamp(const char *path);
uint64_t stage_files_stamp(const viewer_stage *stage);

/* Goes back to the whole picture if the shading model lacks the term on show. */
void stage_drop_missing_term(viewer_stage *stage);

/* Shows a message, and repeats an error on standard error. */
__attribute__((format(printf, 3, 4))) void stage_tell(viewer_stage *stage, bool is_error,
                                                      const char *format, ...);
void stage_clear_message(viewer_stage *stage);

/* The chosen shading model, else the scene's. NULL if there are no plugins. */
const lw_look *stage_shading(const viewer_stage *stage);

/* Number 0 is the scene's own mix; the models count from 1. */
void stage_pick_shading(viewer_stage *stage, uint32_t number);

/* NULL is the scene's own mix, and the whole picture. */
void stage_show_shading(viewer_stage *stage, const char *id);
void stage_show_term(viewer_stage *stage, const char *term);

/* step is 1 or -1. */
void stage_cycle_shading(viewer_stage *stage, int step);
void stage_cycle_term(viewer_stage *stage, int step);

/* Switches the scene's post effects off, or on again. */
void stage_toggle_effects(viewer_stage *stage);

/* `rival` is for SPLIT_SHADING. The reference also pauses, since it cannot converge on what moves.
 */
void stage_split(viewer_stage *stage, stage_split_kind kind, const char *rival);

/* Starts or ends a split of this kind. A split between models keeps the present one on the right.
 */
void stage_toggle_split(viewer_stage *stage, stage_split_kind kind);

/* The shading model right of the split, if one is. */
const lw_look *stage_rival(const viewer_stage *stage);

/* How many animations an object can play. */
uint32_t stage_animation_count(const lw_scene *scene, lw_object object);

/* Lets time pass, unless it is paused or nothing plays. */
void stage_advance(viewer_stage *stage, float seconds);
void stage_toggle_pause(viewer_stage *stage);

/* Fades every object that has animations to its next or previous one. */
void stage_cycle_animation(viewer_stage *stage, int step);

/* Names what the first playing object plays. False if there is none. */
bool stage_animation_label(const viewer_stage *stage, char *out, size_t size);

/* Starts a bake in the background, or cancels the one that is running. */
void stage_toggle_bake(viewer_stage *stage);

/* False if there is no bake left to cancel. */
bool stage_cancel_bake(viewer_stage *stage);

/* Call often: shows the bake's progress and newest result, and saves it when it is done. */
void stage_follow_bake(viewer_stage *stage);

/* Put these around a call that may block for long. A bake that has ended, or that ends meanwhile,
 * is then saved all the same, by its own thread: use neither the stage nor its context between
 * them. */
void stage_lend_to_bake(viewer_stage *stage);
void stage_take_back(viewer_stage *stage);

/* Goes round the luxels, the volume's samples and the whole picture. */
void stage_cycle_bake_view(viewer_stage *stage);

/* Stops brighter than the scene was when opened. */
float stage_brightness(const viewer_stage *stage);
void stage_set_brightness(viewer_stage *stage, float stops);

float stage_aspect(const viewer_stage *stage);
lw_camera_desc stage_camera(const viewer_stage *stage);
void stage_set_camera(viewer_stage *stage, const lw_camera_desc *camera);
void stage_frame_scene(viewer_stage *stage);

/* Metres per second that suit the scene's size and how close the camera is. */
float stage_fly_speed(const viewer_stage *stage);
