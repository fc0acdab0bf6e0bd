/* What a time plot shows, and on which scales. */
#pragma once

#include "figure/figure.h"
#include "figure/page/axis-scale.h"

/* More than this cannot be read. */
#define SX_MAX_SERIES SX_THEME_N_VARIABLES
#define SX_MAX_TIME_CURVES 24

typedef struct {
    SxAxis axis; /* with the range that it covers */
    guint scale; /* which of the set's it is drawn on */
    guint rank;  /* of its colour */
} SxSeries;

/* The orbit of a ghost or an overlay that goes with the leading one. */
typedef struct {
    guint comparison;
    SxSystem *system;
    const SxOrbit *orbit;
} SxCounterpart;

typedef struct {
    const SxOrbit *orbits[SX_MAX_TIME_CURVES];
    const SxTrajectory *trajectories[SX_MAX_TIME_CURVES]; /* of the orbits; NULL for a cycle */
    const SxOrbit *companion; /* of the leading one: its twin or its accurate orbit; or NULL */
    const SxSpread *spread;   /* if bands are shown */
    const SxFitReport *fit;   /* whose confidence bands are shown; may be NULL */
    guint n_orbits;
    guint first_orbit; /* in the document */
    guint omitted_orbits;
    guint leading; /* the orbit in full colour */
    gboolean stale;
    gboolean has_data; /* the document's observations are shown */
    SxCounterpart counterparts[SX_MAX_TIME_CURVES];
    guint n_counterparts;

    SxSeries series[SX_MAX_SERIES];
    guint n_series;
    guint omitted_series;

    SxAxis time;
    SxAxis scales[SX_MAX_SERIES];
    guint n_scales;
    gboolean stacked; /* each scale has a row; otherwise a second one is at the right */
} SxSeriesSet;

SxSeriesSet sx_series_choose(const SxFigure *figure);

/* What an orbit covers of @axis, in plotted units; not finite, or reversed, if nothing. */
SxRange sx_series_range(const SxOrbit *orbit, SxSystem *system, const SxAxis *axis);

/* Whether neither of two ranges would look flat on a scale that holds both. */
gboolean sx_series_can_share_scale(SxRange a, SxRange b);
