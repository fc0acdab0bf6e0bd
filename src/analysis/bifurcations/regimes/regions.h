/* The regions into which the curves of bifurcations cut a regime map, and their portraits. Regions
 * of one regime have the same attractors, but may differ in what is unstable. Immutable and
 * counted, so threads may share them. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/regimes/regime-map.h"

/* What tells the portraits of one regime apart. Cycles are only counted in the plane. */
typedef struct {
    guint area; /* of the map */
    guint n_saddles;
    guint n_repellers;
    guint n_unstable_cycles;
    guint n_large_cycles; /* round more than one equilibrium */
} SxCensus;

typedef struct {
    guint area;
    double centre[2]; /* as shares of the ranges: the place farthest from its border */
    double room;      /* how far that is */
    int census;       /* or −1 if none has been taken */
} SxParameterRegion;

typedef struct {
    GArray *regions;  /* SxParameterRegion; those too narrow for a letter are left out */
    GArray *censuses; /* SxCensus; it only grows, so names can follow the order */

    /* Private. */
    int *labels;
} SxRegions;

/* Only cuts the map, which is quick. @set may be NULL. */
SxRegions *sx_regions_new(const SxRegimeMap *map, const SxBifurcationSet *set);

/* Also takes each region's census. Portraits keep the numbers that they have in @earlier, which may
 * be NULL and must be of a map with the same letters. NULL if cancelled. */
SxRegions *sx_regions_survey(const SxRegimeMap *map, const SxBifurcationSet *set,
                             const SxRegions *earlier, GCancellable *cancellable);

SX_DECLARE_COUNTED(SxRegions, sx_regions)

static inline const SxParameterRegion *
sx_regions_get(const SxRegions *self, guint index)
{
    return &g_array_index(self->regions, SxParameterRegion, index);
}

/* The region at those values of the parameters of @map, or NULL. */
const SxParameterRegion *sx_regions_look_up(const SxRegions *self, const SxRegimeMap *map,
                                            double first, double second);

/* Its regime's letter, with a number if that regime has several portraits: "B2". */
char *sx_regions_name(const SxRegions *self, const SxParameterRegion *region);

/* A translated phrase of plain text: its regime, and what tells it from the others of that. */
char *sx_regions_describe(const SxRegions *self, const SxRegimeMap *map,
                          const SxParameterRegion *region);
