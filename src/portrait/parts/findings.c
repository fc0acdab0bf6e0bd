#include "portrait/parts/findings.h"

#include "base/range.h"
#include "portrait/geometry/iterates.h"
#include "portrait/geometry/wrapping.h"

/* How many box widths the search follows the view outward. Tolerances scale by the place that is
 * searched, so without a limit zooming out would lose what lies in the box. */
#define EQUILIBRIUM_REACH 1e6
#define MANIFOLD_REACH 100
#define CYCLE_REACH 8

#define MAX_EXPONENT_STARTS 4
#define LEAST_EXPONENT_STEPS 10000 /* of a map, which are cheap */

/* Against time, a periodic solution is repeated across the view, if that takes no more turns. */
#define MAX_TURNS 1000

/* Equilibria of two searches are the same within this share of the wider one. */
#define SAME_PLACE 1e-9

static void
widen(SxRange *box, guint dimension, const SxAxis *axis, double reach)
{
    if (axis->coordinate >= dimension)
        return;

    SxRange *range = &box[axis->coordinate];
    double most = reach * (range->hi - range->lo);
    double lo = axis->log ? pow(10, axis->range.lo) : axis->range.lo;
    double hi = axis->log ? pow(10, axis->range.hi) : axis->range.hi;

    /* Less than this is the rounding of a log axis. */
    double least = SAME_PLACE * (range->hi - range->lo);
    if (lo < range->lo - least)
        range->lo = fmax(lo, range->lo - most);
    if (hi > range->hi + least)
        range->hi = fmin(hi, range->hi + most);
}

/* The box, widened to hold the view. */
static SxRange *
search_box(SxSystem *system, const SxPlane *plane, double reach)
{
    guint dimension = sx_system_get_dimension(system);
    SxRange *box = g_memdup2(sx_system_get_box(system), dimension * sizeof(SxRange));

    /* A wider view of an angle only shows copies. */
    if (sx_model_turn(sx_system_get_model(system), plane->x.coordinate) == 0)
        widen(box, dimension, &plane->x, reach);
    if (sx_model_turn(sx_system_get_model(system), plane->y.coordinate) == 0)
        widen(box, dimension, &plane->y, reach);
    return box;
}

gboolean
sx_findings_same_search(SxSystem *system, const SxPlane *a, const SxPlane *b)
{
    g_autofree SxRange *box_a = search_box(system, a, EQUILIBRIUM_REACH);
    g_autofree SxRange *box_b = search_box(system, b, EQUILIBRIUM_REACH);

    return sx_box_equal(box_a, box_b, sx_system_get_dimension(system));
}

static gboolean
lies_in(const SxEquilibrium *equilibrium, const SxRange *box)
{
    for (guint v = 0; v < equilibrium->dimension; v++)
        if (equilibrium->state[v] < box[v].lo || equilibrium->state[v] > box[v].hi)
            return FALSE;
    return TRUE;
}

static gboolean
is_among(const SxEquilibrium *equilibrium, const GPtrArray *others, const SxRange *box)
{
    for (guint i = 0; i < others->len; i++) {
        const SxEquilibrium *other = others->pdata[i];
        guint v = 0;

        while (v < other->dimension &&
               fabs(other->state[v] - equilibrium->state[v]) <=
                   SAME_PLACE * (box[v].hi - box[v].lo + fabs(other->state[v])))
            v++;
        if (v == other->dimension)
            return TRUE;
    }
    return FALSE;
}

static gboolean
is_isolated(const SxEquilibrium *equilibrium)
{
    return equilibrium->type != SX_EQUILIBRIUM_NON_ISOLATED;
}

struct SxVerificationPart {
    SxVerifiedEquilibria *verified;
    SxSystem *system; /* the part's result keeps it alive */
    gboolean adds;
};

gpointer
sx_findings_verify(SxPartJob *job)
{
    const SxPortrait *portrait = job->portrait;
    const SxVerificationPart *earlier = job->earlier;
    SxSearch search = sx_part_job_search(job, sx_system_get_box(portrait->system));
    SxVerificationPart *self = g_new0(SxVerificationPart, 1);

    self->verified =
        sx_verified_equilibria_new(&search, earlier ? earlier->verified->equilibria : NULL);
    self->system = portrait->system;
    for (guint k = 0; portrait->equilibria && k < self->verified->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->verified->equilibria->pdata[k];

        self->adds |=
            is_isolated(equilibrium) && !is_among(equilibrium, portrait->equilibria, search.box);
    }
    self->adds |=
        portrait->equilibria && self->verified->equilibria->len > portrait->equilibria->len;
    return self;
}

void
sx_findings_verification_free(SxVerificationPart *self)
{
    sx_verified_equilibria_free(self->verified);
    g_free(self);
}

const SxVerifiedEquilibria *
sx_findings_get_verified(const SxPortrait *portrait)
{
    return portrait->verification &&
                   sx_system_same_flow(portrait->verification->system, portrait->system)
               ? portrait->verification->verified
               : NULL;
}

gboolean
sx_findings_verification_adds(const SxPortrait *portrait)
{
    return portrait->verification && portrait->verification->adds &&
           sx_findings_get_verified(portrait);
}

gpointer
sx_findings_outside(SxPartJob *job)
{
    const SxPortrait *portrait = job->portrait;
    g_autofree SxRange *box = search_box(portrait->system, &portrait->plane, EQUILIBRIUM_REACH);
    SxSearch search = sx_part_job_search(job, box);

    return sx_outside_find(&search);
}

/* Those of the last result, and of the last verification, which may be of an earlier system. */
static GPtrArray *
gather_hints(const SxPartJob *job)
{
    GPtrArray *hints = g_ptr_array_new();

    if (job->earlier)
        g_ptr_array_extend(hints, (GPtrArray *)job->earlier, NULL, NULL);
    if (job->portrait->verification && job->portrait->verification->adds)
        g_ptr_array_extend(hints, job->portrait->verification->verified->equilibria, NULL, NULL);
    return hints;
}

/* The box is searched by itself, so that its points do not depend on the view. A wider search
 * adds those outside, and has the longer stretch of each line of equilibria. */
gpointer
sx_findings_equilibria(SxPartJob *job)
{
    SxSystem *system = job->portrait->system;
    const SxRange *box = sx_system_get_box(system);
    g_autofree SxRange *wide = search_box(system, &job->portrait->plane, EQUILIBRIUM_REACH);
    SxSearch search = sx_part_job_search(job, box);
    const SxVerifiedEquilibria *verified = sx_findings_get_verified(job->portrait);
    g_autoptr(GPtrArray) hints = gather_hints(job);
    GPtrArray *found =
        verified ? sx_equilibria_copy(verified->equilibria) : sx_equilibria_find(&search, hints);

    if (sx_box_equal(box, wide, sx_system_get_dimension(system)))
        return found;

    search.box = wide;
    g_autoptr(GPtrArray) further = sx_equilibria_find(&search, job->earlier);
    gboolean has_lines = FALSE;

    for (guint i = 0; i < further->len; i++)
        has_lines |= !is_isolated(further->pdata[i]);
    for (guint i = found->len; has_lines && i-- > 0;)
        if (!is_isolated(found->pdata[i]))
            g_ptr_array_remove_index(found, i);
    for (guint i = further->len; i-- > 0;) {
        const SxEquilibrium *candidate = further->pdata[i];
        if (!is_isolated(candidate) ||
            (!lies_in(candidate, box) && !is_among(candidate, found, wide)))
            g_ptr_array_add(found, g_ptr_array_steal_index(further, i));
    }
    g_ptr_array_sort(found, sx_equilibria_compare);
    return found;
}

/* The slow stage computes them roughly, so that they do not delay the cycles. */
gpointer
sx_findings_manifolds(SxPartJob *job)
{
    const SxPortrait *portrait = job->portrait;
    g_autofree SxRange *box = search_box(portrait->system, &portrait->plane, MANIFOLD_REACH);
    SxSearch search = sx_part_job_search(job, box);

    search.quick = job->stage < SX_STAGE_DEEP;

    GPtrArray *manifolds = sx_manifolds_find(&search, portrait->equilibria);
    job->unfinished = search.quick && manifolds->len > 0;
    return manifolds;
}

SxRange *
sx_findings_cycle_box(const SxPortrait *portrait)
{
    return search_box(portrait->system, &portrait->plane, CYCLE_REACH);
}

gpointer
sx_findings_cycles(SxPartJob *job)
{
    const SxPortrait *portrait = job->portrait;
    g_autofree SxRange *box = sx_findings_cycle_box(portrait);
    SxSearch search = sx_part_job_search(job, box);

    /* The long search for a forced model's coexisting cycles waits for a pause. */
    search.quick = job->stage < SX_STAGE_DEEP && !sx_system_is_autonomous(portrait->system) &&
                   sx_system_get_model(portrait->system)->period > 0;
    job->unfinished = search.quick;
    return sx_cycles_find(&search, portrait->equilibria, job->earlier);
}

gpointer
sx_findings_invariance(SxPartJob *job)
{
    g_autofree SxRange *box = sx_findings_cycle_box(job->portrait);
    SxSearch search = sx_part_job_search(job, box);

    return sx_invariance_test(&search);
}

/* A round adds one start. */
gpointer
sx_findings_exponents(SxPartJob *job)
{
    SxSystem *system = job->portrait->system;
    const SxStudy *study = sx_system_get_study(system);
    const GPtrArray *earlier = job->earlier;
    guint count = MIN(study->n_starts, MAX_EXPONENT_STARTS);
    SxSearch search = sx_part_job_search(job, sx_system_get_box(system));

    GPtrArray *exponents = g_ptr_array_new_with_free_func(g_free);
    double duration =
        sx_system_get_model(system)->is_map ? fmax(study->time, LEAST_EXPONENT_STEPS) : study->time;
    for (guint i = 0; i < job->round; i++)
        g_ptr_array_add(exponents, g_memdup2(earlier->pdata[i], sizeof(SxLyapunov)));
    g_ptr_array_add(exponents,
                    sx_lyapunov_find(&search, job->portrait->equilibria, job->portrait->cycles,
                                     study->starts[job->round].state, duration));
    job->unfinished = exponents->len < count;
    return exponents;
}

static void
equilibrium_shape_free(gpointer data)
{
    g_ptr_array_unref(((SxEquilibriumShape *)data)->curves);
    g_free(data);
}

GPtrArray *
sx_findings_draw_equilibria(gconstpointer findings, SxProjection *projection)
{
    const GPtrArray *equilibria = findings;
    GPtrArray *shapes = g_ptr_array_new_with_free_func(equilibrium_shape_free);

    for (guint i = 0; i < equilibria->len; i++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[i];
        SxEquilibriumShape *shape = g_new(SxEquilibriumShape, 1);

        shape->at = sx_wrapping_place(projection, 0, equilibrium->state, NULL);
        shape->curves = equilibrium->curves ? sx_curves_from_states(equilibrium->curves, projection)
                                            : sx_curves_new();
        g_ptr_array_add(shapes, shape);
    }
    return shapes;
}

GPtrArray *
sx_findings_draw_manifolds(gconstpointer findings, SxProjection *projection)
{
    const GPtrArray *manifolds = findings;
    GPtrArray *shapes = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    gboolean timeless = sx_projection_get_plane(projection)->x.coordinate != SX_COORDINATE_TIME;

    for (guint i = 0; i < manifolds->len; i++) {
        const SxManifold *manifold = manifolds->pdata[i];
        g_ptr_array_add(shapes, !timeless ? sx_curves_new()
                                : manifold->curves
                                    ? sx_curves_from_states(manifold->curves, projection)
                                    : sx_curves_from_orbit(manifold->orbit, projection));
    }
    return shapes;
}

static GPtrArray *
repeat_in_time(const SxCycle *cycle, SxProjection *projection)
{
    SxPlane plane = *sx_projection_get_plane(projection);
    double first = floor(plane.x.range.lo / cycle->period);
    double turns = ceil(plane.x.range.hi / cycle->period) - first;
    GPtrArray *curves = sx_curves_new();

    if (!(turns <= MAX_TURNS))
        return curves;

    plane.width = fmax(1, cycle->period * sx_plane_scale(&plane).x);
    plane.x.range = (SxRange){0, cycle->period};
    g_autoptr(SxProjection) one = sx_projection_new(sx_projection_get_system(projection), &plane);
    g_autoptr(GPtrArray) turn = sx_curves_from_orbit(cycle->orbit, one);
    GArray *curve = NULL;

    for (guint k = 0; k < (guint)turns; k++) {
        for (guint c = 0; c < turn->len; c++) {
            const GArray *piece = turn->pdata[c];

            if (!curve || turn->len > 1 || cycle->jumps ||
                sx_cycle_find_rotation(cycle, sx_projection_get_system(projection)) >= 0)
                g_ptr_array_add(curves, curve = sx_curve_new());
            for (guint i = 0; i < piece->len; i++) {
                SxPoint point = g_array_index(piece, SxPoint, i);
                point.x += (first + k) * cycle->period;
                g_array_append_val(curve, point);
            }
        }
    }
    return curves;
}

/* The webs of a map's unstable cycles would hide the rest, so those are only dots. */
static GPtrArray *
draw_cycle(const SxCycle *cycle, SxProjection *projection)
{
    const SxAxis *axis = &sx_projection_get_plane(projection)->x;
    gboolean unstable_iterates =
        sx_system_get_model(sx_projection_get_system(projection))->is_map && !cycle->stable;

    if (axis->coordinate == SX_COORDINATE_TIME && !axis->log)
        return unstable_iterates ? sx_curves_new() : repeat_in_time(cycle, projection);
    return unstable_iterates ? sx_iterates_as_dots(cycle->orbit, projection)
                             : sx_curves_from_orbit(cycle->orbit, projection);
}

GPtrArray *
sx_findings_draw_cycles(gconstpointer findings, SxProjection *projection)
{
    const GPtrArray *cycles = findings;
    GPtrArray *shapes = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);

    for (guint i = 0; i < cycles->len; i++) {
        const SxCycle *cycle = cycles->pdata[i];
        g_ptr_array_add(shapes, draw_cycle(cycle, projection));
    }
    return shapes;
}
