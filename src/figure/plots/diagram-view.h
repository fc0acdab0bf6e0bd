/* Where a bifurcation diagram lies on its plot. Points are in plotted units. On these planes the
 * coordinate of the x axis is the parameter's index. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "portrait/geometry/curve.h"

/* The coordinate of an axis that shows the period of cycles. */
#define SX_COORDINATE_PERIOD (G_MAXUINT - 1)

/* A place on a branch. */
typedef struct {
    guint branch;
    double position;
    int upper; /* 1 on a cycle's maximum and 0 on its minimum; for a map, the point's number */
    double distance; /* in pixels; infinite if there is no place */
} SxBranchPlace;

/* The sweep that an axis of the `diagram` or `regimes` statement asks for. */
SxSweep sx_sweep_of_axis(const SxModel *model, const SxParameterAxis *axis);

/* The axes that @document chooses, with ranges that hold the diagram where it gives none. */
SxPlane sx_diagram_view_plane(const SxDiagram *diagram, const SxDocument *document);

/* Not finite if the solution has no place, as an equilibrium on an axis of periods. */
SxPoint sx_diagram_view_point(const SxPlane *plane, const SxSolution *solution, gboolean upper);

/* The stretches of @branch that have @stability. */
GPtrArray *sx_diagram_view_curves(const SxPlane *plane, const SxBranch *branch,
                                  SxStability stability);

/* The place nearest to @point: on that @branch, or on any if it is negative. */
SxBranchPlace sx_diagram_view_pick(const SxPlane *plane, const SxDiagram *diagram, int branch,
                                   SxPoint point);

/* The branch of cycles with a canard explosion, or else the first. NULL if there is none, or if
 * @diagram is NULL. */
SxBranch *sx_diagram_view_branch_to_play(const SxDiagram *diagram);

/* The parameter at @position, with the digits that tell it from its neighbours on the branch. It
 * is rounded by no more than @coarsest. */
double sx_diagram_view_round_value(const SxBranch *branch, double position, double coarsest);
