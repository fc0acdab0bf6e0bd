/* The lines on which a model switches, resets or goes extinct. */
#pragma once

#include "portrait/results.h"

SxSwitchLines *sx_switch_lines_trace(SxProjection *projection, GCancellable *cancellable);
void sx_switch_lines_free(SxSwitchLines *self);
