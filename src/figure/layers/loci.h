/* The curves and points of a bifurcation set, on the plane of its two parameters. */
#pragma once

#include "analysis/bifurcations/bifurcation-set.h"
#include "figure/page/legend.h"

/* @plane says which scales are logarithmic. */
void sx_loci_describe(const SxBifurcationSet *set, const SxPlane *plane, const SxFrame *frame,
                      SxLegend *legend, const SxTheme *theme);

/* The curves that can separate regimes. */
GPtrArray *sx_loci_get_borders(const SxBifurcationSet *set, const SxPlane *plane);

typedef struct {
    const char *name;            /* as in the legend; NULL if nothing is there */
    const SxCodim2Point *codim2; /* or NULL, and then it is a curve */
    const SxLocus *locus;
    const SxLocusSample *sample;
} SxLociPick;

/* The nearest special point within @reach pixels of @point, or else the nearest curve. */
SxLociPick sx_loci_pick(const SxBifurcationSet *set, const SxPlane *plane, SxPoint point,
                        double reach);

/* Labels keep off the SxPoint in @taken. */
void sx_loci_draw(const SxBifurcationSet *set, const SxPlane *plane, const SxFrame *frame,
                  const GArray *taken, SxCanvas *canvas, const SxTheme *theme);
