#include "render/camera/adaptation.h"

#include <math.h>

static const float CATCH_UP_PER_SECOND = 8.0f;
static const float SETTLED_STOPS = 0.005f; /* under half an 8-bit level */

float adaptation_approach(float ev100, float goal, float seconds,
                          const lw_exposure_desc *settings) {
    const float speed = goal > ev100 ? settings->speed_up : settings->speed_down;
    const float moved = ev100 - (goal - ev100) * expm1f(-speed * seconds);
    /* A step too small for a float must not leave it short of the goal for ever. */
    return moved == ev100 ? nextafterf(ev100, goal) : moved;
}

void adaptation_advance(adaptation *state, float goal, float on_time, float seconds,
                        const lw_exposure_desc *settings) {
    const float eased = adaptation_approach(state->ev100, goal, seconds, settings);
    state->ev100 = eased - (on_time - eased) * expm1f(-CATCH_UP_PER_SECOND * seconds);
    state->on_time = on_time;
    if (fabsf(goal - state->ev100) < SETTLED_STOPS) *state = (adaptation){goal, goal};
}
