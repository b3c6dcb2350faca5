/* How the exposure follows its goal over time, at one pace whatever the frame rate. */
#pragma once

#include <lightwarp/scene.h>

typedef struct adaptation {
    float ev100;
    float on_time; /* where ev100 would be, had no reading come late */
} adaptation;

/* The exact solution of d(ev100)/dt = speed * (goal - ev100), for a goal that stands still. */
float adaptation_approach(float ev100, float goal, float seconds, const lw_exposure_desc *settings);

/* Moves on by `seconds`. `on_time` is the new value of that member: what a late reading adds to it
 * is made up over the next frames, rather than in a step. */
void adaptation_advance(adaptation *state, float goal, float on_time, float seconds,
                        const lw_exposure_desc *settings);
