/* The criteria for recognising an orbit's attractor from the ranges that it covers in ever longer
 * windows of time. They are prepared from the known equilibria and cycles. Threads may share
 * them. */
#pragma once

#include "analysis/attractors/attractor.h"
#include "analysis/attractors/heteroclinic.h"
#include "integrate/batch.h"

typedef struct {
    SxAttractorKind kind; /* never extinct, which shows in @late instead */
    int index;            /* as in SxAttractor */
    SxSummary *late;      /* of the orbit's last window, or NULL; free it with g_free() */
} SxOrbitLabel;

typedef struct {
    const SxSearch *search;
    const GPtrArray *equilibria;
    const GPtrArray *cycles;
    guint n;

    /* Trapping boxes round the equilibria that attract, each a range for every variable. */
    guint n_traps;
    SxRange *traps;
    int *trap_owners;

    double window_time; /* long enough for a turn round any known attractor */
    double max_time;    /* the longest time for which an orbit is followed */
    guint max_steps;
    double *limits;       /* for each variable the size at which an orbit has escaped */
    SxSaddleLoops *loops; /* NULL if there are none */

    /* Private. */
    SxArena *arena;
    double *cycle_tolerances; /* for each cycle a share of its size; 0 unless it attracts */
    guint sustained_steps;
    gboolean planar; /* whether the theorem of Poincaré and Bendixson holds */
} SxCriteria;

/* What the criteria need of one orbit's earlier windows. It starts as zeros. */
typedef struct {
    SxSummary *previous; /* free it with g_free() */
    int trend;           /* of the size of the ranges */
    guint reversals;     /* of that trend */
} SxWindowHistory;

/* All arguments must outlive the result. */
SxCriteria *sx_criteria_new(SxArena *arena, const SxSearch *search, const GPtrArray *equilibria,
                            const GPtrArray *cycles);

/* Takes note of cycles that have been appended to its list. */
void sx_criteria_update_cycles(SxCriteria *self);

/* Lets orbits take several times as many steps. */
void sx_criteria_raise_step_limit(SxCriteria *self);

/* The distance, in box widths, within which an equilibrium may be taken to be alone. */
double sx_criteria_find_room(const SxCriteria *self, int equilibrium);

/* Writes the box of @radius round an equilibrium. A population stays within @share of its value
 * there: far below that it may yet die out, however small the difference. */
void sx_criteria_surround(const SxCriteria *self, int equilibrium, double radius, double share,
                          SxRange *box);

/* Whether nothing moves in @window by @distance box widths, and no population grows. */
gboolean sx_criteria_is_still(const SxCriteria *self, const SxTimeWindow *window, double distance);

/* Checks an orbit's next window. Returns whether that decides the kind and index of @label, as the
 * last window always does. */
gboolean sx_criteria_check(const SxCriteria *self, SxWindowHistory *history,
                           const SxTimeWindow *window, SxOrbitLabel *label);
