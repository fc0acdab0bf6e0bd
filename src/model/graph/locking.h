/* Discontinuity locking: finds the switches in expressions, and rewrites each to read its mode
 * instead of its guard. See switch.h. */
#pragma once

#include "base/range.h"
#include "model/graph/graph.h"
#include "model/switch.h"

typedef enum {
    SX_LOCK_RATES,      /* adds switches */
    SX_LOCK_CONDITIONS, /* adds switches, which do not count as part of the rates */
    SX_LOCK_KNOWN,      /* leaves alone what is not yet a switch */
} SxLockPurpose;

typedef struct SxLocking SxLocking;

/* @parameters, which it borrows, serve to recognise one surface written in two ways. @rates,
 * borrowed too, tell which variables stand still. */
SxLocking *sx_locking_new(SxGraph *graph, const SxRange *parameters, const SxNode *const *rates);
void sx_locking_free(SxLocking *self);

void sx_locking_run(SxLocking *self, SxLockPurpose purpose, const SxNode *const *roots, guint count,
                    const SxNode **locked);

/* A guard reads only the modes of switches before its own. */
const SxSwitch *sx_locking_get_switches(const SxLocking *self, guint *count);
const SxNode *const *sx_locking_get_guards(const SxLocking *self);
