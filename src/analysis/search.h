/* Where and how hard an analysis looks. */
#pragma once

#include "model/system.h"

#include <gio/gio.h>

typedef struct {
    SxSystem *system;
    const SxRange *box; /* a range for each variable; edges included */
    double tolerance;   /* relative; 0 for the default */
    GCancellable *cancellable;
} SxSearch;
