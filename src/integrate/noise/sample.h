/* Sample paths of a noisy model, shown to an observer as orbits are. */
#pragma once

#include "integrate/course.h"

void sx_sample_run(const SxSystem *system, SxFlowOptions options, const SxRun *run);
