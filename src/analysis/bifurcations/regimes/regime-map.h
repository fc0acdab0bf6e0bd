/* The regimes over a grid of two parameters. It fills in coarse first, round by round, and each
 * round is a new map: a map is immutable and counted, so threads may share it. */
#pragma once

#include "analysis/bifurcations/regimes/regime.h"
#include "analysis/bifurcations/sweep.h"
#include "base/counted.h"

#define SX_REGIME_MAP_DEFAULT_GRID 64
#define SX_REGIME_MAP_MAX_GRID 1024
#define SX_NO_REGIME G_MAXUINT

typedef struct {
    SxRegime *regime;
    char *description;
    double share; /* of the cells */
} SxRegimeArea;

typedef struct {
    SxSystem *system;
    SxParameterAxis axes[2]; /* each with its range and scale filled in */
    guint grid;

    /* The area of the cell in column i of axes[0] and row j of axes[1] is cells[j * grid + i], both
     * counted from the low end; SX_NO_REGIME before the first round. */
    guint *cells;
    GArray *areas; /* SxRegimeArea; it only grows, so colours can follow the index */

    double progress; /* from 0 to 1, roughly */
    gboolean complete;

    /* Private. */
    guint stride;
    guint8 *computed;
} SxRegimeMap;

/* Computes nothing. The axes must be of different parameters. */
SxRegimeMap *sx_regime_map_new(SxSystem *system, const SxParameterAxis axes[2], guint grid);
SX_DECLARE_COUNTED(SxRegimeMap, sx_regime_map)

/* Gives @self, a new map of the same equations, the areas of @other. A regime then keeps its letter
 * and its colour. */
void sx_regime_map_keep_letters(SxRegimeMap *self, const SxRegimeMap *other);

/* The letter of an area: A to Z, then AA, BB and so on. */
char *sx_regime_map_letter(guint area);

/* The map after one more round, or NULL if cancelled. Call it until the map is complete.
 * @threads is as in SxSearch, and has no effect on the result. */
SxRegimeMap *sx_regime_map_refine(const SxRegimeMap *self, guint threads,
                                  GCancellable *cancellable);

SxSweep sx_regime_map_sweep(const SxRegimeMap *self, guint axis);

/* The parameter's value at @position, counted in cells: the centre of cell i is at i + 0.5. */
double sx_regime_map_value(const SxRegimeMap *self, guint axis, double position);

/* The model at such a position; NULL if it has no meaning there. */
SxSystem *sx_regime_map_bind(const SxRegimeMap *self, double column, double row);

/* The area at those values of the parameters; NULL outside the map or before the first round. */
const SxRegimeArea *sx_regime_map_look_up(const SxRegimeMap *self, double first, double second);
