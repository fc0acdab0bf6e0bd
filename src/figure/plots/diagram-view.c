#include "figure/plots/diagram-view.h"

#include "base/number.h"

#include "figure/page/axis-scale.h"

#include <gsl/gsl_sort_double.h>

/* Along a branch, the parameter gets enough digits to tell apart positions this close. */
#define POSITION_RESOLUTION 1e-3
#define FINEST_RESOLUTION 1e-12

/* Periods beyond this many times the median, as near a homoclinic loop, run off the plot. */
#define PERIOD_HEADROOM 4.0
#define LONGEST_UNSTABLE 3
#define WRAP 0.9 /* of the height of a cycle */

SxSweep
sx_sweep_of_axis(const SxModel *model, const SxParameterAxis *axis)
{
    SxSweep sweep = sx_sweep_of_slider(model, axis->parameter);

    if (axis->has_range)
        return (SxSweep){axis->parameter, axis->range, axis->log};
    sweep.log = (sweep.log || axis->log) && sweep.range.lo > 0;
    return sweep;
}

/* The points that stand for an orbit of a map or of a forced flow; 0 for any other solution. */
static guint
count_strobes(const SxSolution *solution)
{
    return sx_solution_is_discrete(solution) ? solution->n_nodes : solution->n_forcing_periods;
}

static gsize
find_strobe(const SxSolution *solution, guint strobe, guint coordinate)
{
    guint count = count_strobes(solution);

    g_assert(count > 0);
    return (gsize)strobe * (solution->n_nodes / count) * solution->n_coordinates + coordinate;
}

static SxExtent
measure_strobes(const SxSolution *solution, guint coordinate)
{
    SxExtent extent = {INFINITY, -INFINITY, NAN, NAN};

    for (guint k = 0; k < count_strobes(solution); k++) {
        gsize at = find_strobe(solution, k, coordinate);

        extent = (SxExtent){fmin(extent.min, solution->coordinates[at]),
                            fmax(extent.max, solution->coordinates[at]),
                            fmin(extent.log_min, solution->logs[at]),
                            fmax(extent.log_max, solution->logs[at])};
    }
    return extent;
}

SxPoint
sx_diagram_view_point(const SxPlane *plane, const SxSolution *solution, gboolean upper)
{
    SxPoint point = {plane->x.log ? log10(solution->value) : solution->value, NAN};

    if (plane->y.coordinate == SX_COORDINATE_PERIOD && solution->period > 0) {
        point.y = plane->y.log ? log10(solution->period) : solution->period;
    } else if (plane->y.coordinate < solution->n_coordinates) {
        SxExtent extent = solution->n_forcing_periods > 0
                              ? measure_strobes(solution, plane->y.coordinate)
                              : solution->extents[plane->y.coordinate];

        if (plane->y.log)
            point.y = (upper ? extent.log_max : extent.log_min) / G_LN10;
        else
            point.y = upper ? extent.max : extent.min;
    }
    return point;
}

/* Cycles have a curve of minima and one of maxima. Those of a map have one for each point, and
 * those of a forced flow one for each period. */
static int
count_sides(const SxPlane *plane, const SxBranch *branch)
{
    const SxSolution *sample = sx_branch_sample(branch, 0);

    if (!branch->of_cycles || plane->y.coordinate == SX_COORDINATE_PERIOD)
        return 1;
    return count_strobes(sample) > 0 ? (int)count_strobes(sample) : 2;
}

static SxPoint
point_on_side(const SxPlane *plane, const SxSolution *solution, int side)
{
    SxPoint point = sx_diagram_view_point(plane, solution, side > 0);

    if (count_strobes(solution) > 0 && plane->y.coordinate < solution->n_coordinates) {
        gsize at = find_strobe(solution, (guint)side, plane->y.coordinate);

        point.y = plane->y.log ? solution->logs[at] / G_LN10 : solution->coordinates[at];
    }
    return point;
}

/* The unstable orbits of a cascade would hide the attractor, so only the short ones are drawn. */
static gboolean
is_drawn(const SxSolution *sample)
{
    return sample->stability != SX_UNSTABLE || count_strobes(sample) <= LONGEST_UNSTABLE;
}

/* An unbounded branch is left out of the automatic range, or nothing else would be visible. */
static gboolean
runs_away(const SxDiagram *diagram, const SxBranch *branch, const SxSolution *sample)
{
    if (branch->ends[0] != SX_BRANCH_END_UNBOUNDED && branch->ends[1] != SX_BRANCH_END_UNBOUNDED)
        return FALSE;
    for (guint i = 0; i < sx_system_get_dimension(diagram->system); i++) {
        double width = diagram->box[i].hi - diagram->box[i].lo;

        if (sample->extents[i].max > diagram->box[i].hi + width ||
            sample->extents[i].min < diagram->box[i].lo - width)
            return TRUE;
    }
    return FALSE;
}

static SxRange
covered_range(const SxPlane *plane, const SxDiagram *diagram)
{
    g_autoptr(GArray) heights = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 0; i < diagram->branches->len; i++) {
        const SxBranch *branch = diagram->branches->pdata[i];

        for (guint k = 0; k < 2 * branch->samples->len; k++) {
            double y = sx_diagram_view_point(plane, sx_branch_sample(branch, k / 2), k % 2 == 1).y;

            if (isfinite(y) && is_drawn(sx_branch_sample(branch, k / 2)) &&
                !runs_away(diagram, branch, sx_branch_sample(branch, k / 2)))
                g_array_append_val(heights, y);
        }
    }
    if (heights->len == 0)
        return (SxRange){0, 1};

    double *sorted = (double *)heights->data;

    gsl_sort(sorted, 1, heights->len);

    SxRange range = {sorted[0], sorted[heights->len - 1]};

    if (plane->y.coordinate == SX_COORDINATE_PERIOD && !plane->y.log)
        range.hi = fmin(range.hi, PERIOD_HEADROOM * sorted[heights->len / 2]);
    return range;
}

SxPlane
sx_diagram_view_plane(const SxDiagram *diagram, const SxDocument *document)
{
    const SxViewAxis *value = &document->diagram->value;
    SxRange swept = diagram->sweep.range;
    SxPlane plane = {
        {diagram->sweep.parameter, diagram->sweep.log,
         diagram->sweep.log ? (SxRange){log10(swept.lo), log10(swept.hi)} : swept},
        {document->diagram->period ? SX_COORDINATE_PERIOD : value->coordinate, value->log,
         value->range},
    };

    if (!value->has_range)
        plane.y.range = sx_range_pad(covered_range(&plane, diagram), value->log);
    return plane;
}

/* Whether a point of a cycle goes from one end of it to the other, as under mod. */
static gboolean
wraps(const SxPlane *plane, const SxSolution *a, const SxSolution *b, int side)
{
    double height =
        fmax(sx_diagram_view_point(plane, a, TRUE).y - sx_diagram_view_point(plane, a, FALSE).y,
             sx_diagram_view_point(plane, b, TRUE).y - sx_diagram_view_point(plane, b, FALSE).y);

    return sx_solution_is_discrete(a) && height > 0 &&
           fabs(point_on_side(plane, b, side).y - point_on_side(plane, a, side).y) > WRAP * height;
}

static void
add_side(GPtrArray *curves, const SxPlane *plane, const SxBranch *branch, SxStability stability,
         int side)
{
    GArray *curve = NULL;

    for (guint i = 0; i + 1 < branch->samples->len; i++) {
        const SxSolution *sample = sx_branch_sample(branch, i);
        SxPoint from = point_on_side(plane, sample, side);
        SxPoint to = point_on_side(plane, sx_branch_sample(branch, i + 1), side);

        if (sample->stability != stability || !is_drawn(sample) || !sx_point_is_finite(from) ||
            !sx_point_is_finite(to) ||
            wraps(plane, sample, sx_branch_sample(branch, i + 1), side)) {
            curve = NULL;
            continue;
        }
        if (!curve) {
            curve = g_array_append_vals(sx_curve_new(), &from, 1);
            g_ptr_array_add(curves, curve);
        }
        g_array_append_val(curve, to);
    }
}

GPtrArray *
sx_diagram_view_curves(const SxPlane *plane, const SxBranch *branch, SxStability stability)
{
    GPtrArray *curves = sx_curves_new();

    for (int side = 0; side < count_sides(plane, branch); side++)
        add_side(curves, plane, branch, stability, side);
    return curves;
}

static void
pick_on_side(const SxPlane *plane, const SxBranch *branch, SxBranchPlace side, SxPoint pixel,
             SxBranchPlace *best)
{
    for (guint i = 0; i + 1 < branch->samples->len; i++) {
        const SxSolution *from = sx_branch_sample(branch, i);
        const SxSolution *to = sx_branch_sample(branch, i + 1);
        SxPoint a = sx_plane_to_pixel(plane, point_on_side(plane, from, side.upper));
        SxPoint b = sx_plane_to_pixel(plane, point_on_side(plane, to, side.upper));
        double along = (pixel.x - a.x) * (b.x - a.x) + (pixel.y - a.y) * (b.y - a.y);
        double share = fmin(fmax(along / pow(sx_point_distance(a, b), 2), 0), 1);

        side.distance = sx_point_distance(pixel, sx_point_between(a, b, share));
        side.position = from->position + share * (to->position - from->position);
        if (side.distance < best->distance && is_drawn(from))
            *best = side;
    }
}

SxBranchPlace
sx_diagram_view_pick(const SxPlane *plane, const SxDiagram *diagram, int branch, SxPoint point)
{
    SxBranchPlace best = {.distance = INFINITY};

    for (guint i = 0; i < diagram->branches->len; i++) {
        const SxBranch *each = diagram->branches->pdata[i];

        for (int upper = 0; (branch < 0 || (guint)branch == i) && upper < count_sides(plane, each);
             upper++)
            pick_on_side(plane, each, (SxBranchPlace){i, 0, upper}, sx_plane_to_pixel(plane, point),
                         &best);
    }
    return best;
}

SxBranch *
sx_diagram_view_branch_to_play(const SxDiagram *diagram)
{
    for (guint i = 0; diagram && i < diagram->points->len; i++) {
        if (sx_diagram_point(diagram, i)->type == SX_BIFURCATION_CANARD)
            return (SxBranch *)sx_diagram_point(diagram, i)->branch;
    }
    for (guint i = 0; diagram && i < diagram->branches->len; i++) {
        if (((SxBranch *)diagram->branches->pdata[i])->of_cycles)
            return diagram->branches->pdata[i];
    }
    return NULL;
}

double
sx_diagram_view_round_value(const SxBranch *branch, double position, double coarsest)
{
    g_autofree SxSolution *solution = sx_branch_interpolate(branch, position);
    g_autofree SxSolution *next = sx_branch_interpolate(
        branch, position + (position < 0.5 ? POSITION_RESOLUTION : -POSITION_RESOLUTION));
    double grain = fmin(fabs(next->value - solution->value), coarsest);

    return sx_number_round(solution->value, fmax(grain, FINEST_RESOLUTION * fabs(solution->value)));
}
