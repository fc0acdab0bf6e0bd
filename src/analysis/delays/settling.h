/* Follows orbits of a delay equation until it is clear where they settle. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "integrate/record/orbit.h"

typedef enum {
    SX_SETTLING_UNDECIDED,
    SX_SETTLING_AT_REST,
    SX_SETTLING_PERIODIC,
    SX_SETTLING_IRREGULAR, /* bounded, and no nearer to repeating itself as time goes on */
} SxSettlingKind;

typedef struct {
    SxSettlingKind kind;
    SxOrbit *orbit;
    double period; /* if periodic; a turn ends at @time */
    double time;
    gboolean absent[]; /* for each variable, whether it tends to 0 */
} SxSettling;

/* Returns an SxSettling for each launch; their durations are ignored. Reaching a stable one of
 * @equilibria ends an orbit early. A quick search is accurate to about four digits. */
GPtrArray *sx_settling_run(const SxSearch *search, const GPtrArray *equilibria,
                           const SxLaunch *launches, guint count);
