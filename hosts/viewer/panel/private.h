/* The parts of the interface that lie over the picture. */
#pragma once

#include "viewer/panel/panel.h"

/* The look's name, messages, and the split. */
void panel_labels(viewer_panel *panel, double now);

/* The stage's question about unsaved edits. */
void panel_question(viewer_stage *stage);
