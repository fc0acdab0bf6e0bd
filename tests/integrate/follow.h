/* What the solvers' tests share. */
#pragma once

#include "base/setup.h"
#include "integrate/record/orbit.h"
#include "support/support.h"

/* The document's first orbit, by its own method. */
SxOrbit *sx_test_follow_system(SxSystem *system, double duration, double tolerance);
SxOrbit *sx_test_follow(const char *text, double duration);

const SxVariableSummary *sx_test_variable(const SxOrbit *orbit, guint variable);

/* A reference value, and how closely it must be met. */
typedef struct {
    const char *text;
    double duration;
    SxEnd end;
    double time;
    double final; /* of the first variable; NaN for any */
    double error; /* absolute */
} SxTestOutcome;

void sx_test_check_outcomes(const SxTestOutcome *outcomes, guint count);
