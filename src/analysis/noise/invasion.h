/* The long-run growth exponent of each population while it is rare. */
#pragma once

#include "analysis/search.h"

typedef enum {
    SX_INVASION_INVADES,
    SX_INVASION_DIES_OUT,
    SX_INVASION_TOO_CLOSE, /* to call: within three errors of 0 */
    SX_INVASION_UNDEFINED, /* the others escape, or the rate has no value */
} SxInvasionOutcome;

typedef struct {
    guint variable;
    double rate; /* NaN if undefined */
    double error;
    SxInvasionOutcome outcome;
    gboolean refined; /* else the effort ran out, and more of it would do better */
    guint leader;     /* the first variable of its group */
} SxInvasion;

/* An SxInvasion for each variable that stays at 0 once there, alone or in a group that shares its
 * rate; see model/structure/groups.h. The others begin at @start. @effort bounds the work, in steps
 * of one path; a million take about 0.1 s, and 0 stands for about a minute a group. The search's
 * box is not used. NULL if cancelled. */
GArray *sx_invasion_find(const SxSearch *search, const double *start, double effort);

/* Its word in JSON, and a translated phrase that follows a variable's name. */
const char *sx_invasion_outcome_name(SxInvasionOutcome outcome);
const char *sx_invasion_outcome_describe(SxInvasionOutcome outcome);
