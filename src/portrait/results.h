/* The results that a portrait holds. portrait.h computes them, and the parts each fill in one. */
#pragma once

#include "analysis/attractors/classifier.h"
#include "analysis/attractors/lyapunov.h"
#include "analysis/bifurcations/diagram.h"
#include "analysis/cycles/poincare.h"
#include "analysis/equilibria/manifolds.h"
#include "analysis/fit/fit-report.h"
#include "analysis/noise/invasion.h"
#include "analysis/ranges/outside.h"
#include "analysis/theory/candidate.h"
#include "analysis/theory/invariance.h"
#include "analysis/theory/reproduction.h"
#include "portrait/geometry/curve.h"
#include "portrait/noise/noisy.h"

typedef enum {
    SX_STAGE_QUICK, /* within a frame: field, nullclines, equilibria, orbits, contours, regions */
    SX_STAGE_SLOW,  /* cycles, drafts of manifolds, and orbits too long for a frame */
    SX_STAGE_DEEP,  /* in rounds, coarse to fine: basins, the attracting set, many paths */
    SX_N_STAGES,
} SxStage;

typedef struct {
    SxPoint at;
    SxPoint velocity; /* finite and not zero; in plotted units a unit of time */
} SxArrow;

typedef struct {
    guint variable;
    GPtrArray *curves;
} SxNullcline;

typedef struct {
    guint contour; /* index in the document */
    double level;
    GPtrArray *curves;
} SxLevel;

typedef struct {
    GPtrArray *outline;  /* closed curves that fill the region by the even-odd rule */
    GPtrArray *boundary; /* the stretches of those that are the region's own edge */
    GPtrArray *leaks;    /* the stretches of a region's boundary where the flow leaves it */
} SxRegionShape;

/* Where the rates switch. */
typedef struct {
    GPtrArray *crossing;  /* curves that orbits pass through, or of which the view cannot tell */
    GPtrArray *sliding;   /* both sides press on these, and orbits slide along them */
    GPtrArray *repelling; /* both sides lead away */
    GPtrArray *triggers;  /* where a reset applies, or a population counts as extinct */
} SxSwitchLines;

/* The signs of V' for a Lyapunov candidate, or of div(B·f) for a Dulac candidate. */
typedef struct {
    SxRegionShape negative;
    SxRegionShape positive;
    gboolean vanishes; /* it is 0 all over the view, to rounding; both shapes are then empty */
} SxSigns;

/* The image of the box under the flow after the document's horizon, which approximates the
 * attracting set from outside. */
typedef struct {
    SxRegionShape shape; /* with two variables; its boundary leaves out what is unresolved */
    GArray *points;      /* SxPoint; with any other number, the images of states in the box */
} SxAttractingSet;

typedef struct {
    const SxAttractor *attractor; /* its index may not fit the findings while either is stale */
    guint number;                 /* the same in every round, so it can choose a colour */
    double share;                 /* of the starts in the view */
    SxRegionShape shape;
} SxBasin;

/* Where the starts in the view end up. Hidden variables start at sx_slice_value(). */
typedef struct {
    GPtrArray *basins;         /* SxBasin; also for extinct, escaped and undecided starts */
    SxRegionShape persistence; /* the starts that settle with no variable lost */
    double persistent_share;
    double progress; /* up to 1 */
} SxBasinMap;

/* One of the cycles along the diagram's parameter. */
typedef struct {
    const SxSolution *solution;
    double share; /* how far along its branch, by change of shape; from 0 to 1 */
    GPtrArray *curves;
} SxFamilyMember;

/* The nullcline of the faster variable. */
typedef struct {
    guint variable;
    GPtrArray *attracting; /* curves */
    GPtrArray *repelling;
} SxCriticalCurve;

typedef struct {
    SxPoint at;        /* not finite if it has no place on this plane */
    GPtrArray *curves; /* of a non-isolated one; else empty */
} SxEquilibriumShape;

/* All that is integrated from one start, with its curves on the plane. */
typedef struct {
    SxOrbit *orbit;
    SxOrbit *past; /* NULL while that layer is hidden */
    SxPoint start;
    GPtrArray *curves;
    GPtrArray *past_curves;
    gboolean draft;      /* integrated at a loose tolerance, until the deep stage */
    gboolean unfinished; /* a later stage will do better */
    SxStage followed[4]; /* the stages that made its orbit, past, accurate orbit and twin */

    /* Under a fixed scheme, the true orbit, even while its layer is hidden; else NULL. */
    SxOrbit *accurate;
    GPtrArray *accurate_curves;
    double departure_time; /* when the two first differ by 5% of the box; NaN if they never do */

    /* With noise the orbit is a sample path, numbered like its start, and has none of the above. */
    SxOrbit *twin; /* without noise, in the environment's first state; NULL while hidden */
    GPtrArray *twin_curves;
    GPtrArray *state_curves; /* the path's curves for each state of the environment; or NULL */
    SxIncrementCache
        *increment_cache; /* of the paths that were followed together from this one on; or NULL */
} SxTrajectory;

/* A segment of the phase line of one variable, between equilibria. */
typedef struct {
    SxRange range; /* along the plane's y axis, cut to it */
    int direction; /* +1 where the variable rises, −1 where it falls */
} SxPhaseLineSegment;

/* Where one orbit or cycle meets a section. */
typedef struct {
    SxOrbit *orbit;
    int trajectory;  /* −1 for a cycle or a periodic solution */
    gboolean stable; /* of those */
    GArray *times;   /* double */
    GArray *points;  /* SxPoint, one for each time; not finite if it has no place */
} SxSectionHits;

typedef struct {
    SxPoincareSection
        cut;         /* of a Poincaré section: the document's, or else one that suits its orbit */
    GPtrArray *hits; /* SxSectionHits; the cycles come last */
} SxSectionMap;

/* How the first orbit fits the observations. */
typedef struct {
    SxFitProblem *problem;
    SxFitReport *report; /* NULL if there is a failure */
    GError *failure;
} SxFitPart;

/* The orbits of a ghost or an overlay. */
typedef struct {
    SxSystem *system; /* NULL if it has no meaning with the present values */
    SxPlane plane;    /* the portrait's, with that system's coordinates */
    gboolean fits;    /* whether it has both of those; if not, the trajectories have no curves */
    GPtrArray *trajectories; /* SxTrajectory */
} SxCompared;

/* An array is NULL until it has been computed. Equilibria, cycles and orbits are found even
 * while hidden, since they are listed. Each …_shapes or …_curves runs parallel to its findings.
 * A stale manifold's saddle may not index these equilibria. */
typedef struct {
    SxSystem *system;
    SxPlane plane;
    SxLayerSet stale;     /* layers that still show another system's results */
    gboolean stale_lists; /* the same for what is only listed, as invasion rates are */

    SxSlice *slice;          /* what field, nullclines, regions and basins hold; NULL if nothing */
    GArray *arrows;          /* SxArrow */
    GPtrArray *streamlines;  /* curves */
    GPtrArray *nullclines;   /* SxNullcline */
    GPtrArray *levels;       /* SxLevel */
    GPtrArray *regions;      /* SxRegionShape, as in the document */
    GPtrArray *trajectories; /* SxTrajectory, one for each start in the document */

    SxSwitchLines *switches;
    SxSigns *lyapunov; /* NULL too if the document has no such candidate */
    SxSigns *dulac;
    SxCriticalCurve *critical;
    SxAttractingSet *attracting_set;
    SxBasinMap *basins;
    GPtrArray *invariance; /* SxInvariance, one for each region */
    GPtrArray *candidates; /* SxCandidate */
    SxReproduction *reproduction;
    GArray *epidemic_thresholds; /* SxEpidemicThreshold */

    struct SxVerificationPart *verification; /* see sx_findings_get_verified() */
    SxOutside *outside;
    GPtrArray *equilibria;         /* SxEquilibrium */
    GPtrArray *equilibrium_shapes; /* SxEquilibriumShape */
    GPtrArray *manifolds;          /* SxManifold */
    GPtrArray *manifold_curves;    /* curves */
    GPtrArray *cycles;             /* SxCycle */
    GPtrArray *cycle_curves;       /* curves */

    GArray *
        phase_line; /* SxPhaseLineSegment, from the bottom up; only for one variable against time */
    GPtrArray *graphs;      /* only for a cobweb: curves for each layer from SX_LAYER_GRAPH on */
    SxSectionMap *section;  /* Poincaré's */
    SxSectionMap *strobe;   /* only for a model with a period */
    GPtrArray *exponents;   /* SxLyapunov for the first few starts, where chaos is possible */
    GPtrArray *comparisons; /* SxCompared, as in the document */
    SxFitPart *fit;         /* only with a `fit` statement */

    GPtrArray *environments;      /* SxEnvironment, for the first few states */
    SxRegionShape *reachable_set; /* the set that paths fill in a switching environment */
    SxSpread *spread;             /* for the cloud and the bands */
    SxDensity *density;
    SxRisk *risk;      /* for the survival curve, and listed */
    GArray *invasions; /* SxInvasion; for a model with noise or time */

    SxDiagram *diagram; /* only for the layer `family`; it outlasts moves of its parameter */
    GPtrArray *family;  /* SxFamilyMember, in order along each branch */
} SxPortrait;

/* The length of an array that may not have been computed yet. */
#define sx_count(array) ((array) ? (array)->len : 0)

static inline const SxTrajectory *
sx_trajectory_at(const GPtrArray *trajectories, guint index)
{
    return trajectories->pdata[index];
}
