/* What a portrait adds for a noisy model. Many paths always start where the first orbit does. */
#pragma once

#include "analysis/noise/ensemble.h"
#include "analysis/noise/snapshots.h"
#include "portrait/plane/projection.h"

/* One state of a switching environment, as if it held for ever. */
typedef struct {
    SxSystem *system;
    GPtrArray *nullclines;         /* SxNullcline */
    GPtrArray *equilibria;         /* SxEquilibrium */
    GPtrArray *equilibrium_shapes; /* SxEquilibriumShape */
    GPtrArray
        *rest_points; /* those equilibria at which orbits come to rest, or which they circle */
    GPtrArray *joins; /* curves: its orbits from the other states' rest points */
} SxEnvironment;

/* The quantiles 5%, 25%, 50%, 75% and 95%. */
#define SX_BAND_LEVELS 5

typedef struct {
    guint coordinate;
    double (*quantiles)[SX_BAND_LEVELS]; /* for each frame; NaN where too many paths are lost */
} SxBand;

/* How the paths spread out over the document's time. */
typedef struct {
    const SxSnapshots *snapshots;
    SxBand *bands; /* while that layer is shown: for the time series' coordinates, if chosen, or
                      else for the view's and the first variables */
    guint n_bands;
    double progress; /* up to 1, as below */
} SxSpread;

/* Where the paths are in the second half of the document's time. */
typedef struct {
    SxRange x; /* what the cells cover, in plotted units */
    SxRange y;
    guint columns;
    guint rows;
    float *cells;        /* row after row, from the bottom; from 0 to 1, where spikes are cut */
    float *marginals[2]; /* along x for each column, and along y for each row; peaks at 1 */
    guint64 paths;
    double lost;    /* the share left out, as a population had died out or the path had ended */
    double outside; /* the share that lay beyond the cells */
    double progress;
} SxDensity;

/* The statistics of the paths: extinctions with their times, early ends and final moments. */
typedef struct {
    SxEnsemble *ensemble;      /* NULL if there is a problem */
    GError *problem;           /* such as a negative rate */
    gboolean lacks_levy_areas; /* the method is Milstein's, but the noises do not commute */
    double progress;
} SxRisk;

/* Returns SxPoint: each path at @time, between frames; not finite if it has ended or has no
 * place. @environments, which may be NULL, gets a state for each. */
GArray *sx_spread_place(const SxSpread *self, double time, SxProjection *projection,
                        guint16 *environments);

/* The share of all samples that fell in one cell, without smoothing. */
double sx_density_get_share(const SxDensity *self, guint cell);

/* NULL if there is none for @coordinate. */
const SxBand *sx_spread_find_band(const SxSpread *self, guint coordinate);
