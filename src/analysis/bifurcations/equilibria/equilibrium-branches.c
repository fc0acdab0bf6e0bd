/* The domain is searched at values spread over the range, and each equilibrium that lies on no
 * known branch starts a new one; so does each branch point. Each search tries other starts. A
 * branch that touches no other and lives wholly between two of those values is missed. */
#include "analysis/bifurcations/equilibria/equilibrium-branches.h"

#include "analysis/bifurcations/equilibria/boundary.h"
#include "analysis/bifurcations/equilibria/equilibrium-problem.h"
#include "analysis/bifurcations/equilibria/final-states.h"
#include "analysis/bifurcations/peaks.h"
#include "analysis/equilibria/known-equilibria.h"
#include "base/arena.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

#define N_SEARCHES 32
#define N_SEARCHES_IF_LARGE 8
#define LARGE_DIMENSION 4
#define SWITCHING_STEP 1e-4 /* from a branch point onto the other branch */
#define NAMING_STEP 3e-4
#define LOPSIDED                                                                                   \
    0.05 /* the linear change of the parameter over that step, against the quadratic               \
          */
#define LEAST_BEND 1e-12
#define NEAR_SEED 1e-6
#define SAME_VALUE 1e-13

/* A point through which a new branch may pass. */
typedef struct {
    double *state;     /* with the parameter's value */
    double *direction; /* in the unknowns: across the branch that it leaves; or NULL */
} Seed;

typedef struct {
    SxFamily *family;
    GPtrArray *faces;
    GQueue seeds;
    SxArena *arena; /* of the seeds */
    double value;   /* that is being searched */
    guint n_searches;
} Finder;

static Seed *
add_seed(Finder *self, const double *state, double value)
{
    guint n = self->family->n;
    Seed *seed = sx_arena_new(self->arena, Seed, 1);

    seed->state = memcpy(sx_arena_new(self->arena, double, n + 1), state, n * sizeof(double));
    seed->state[n] = value;
    g_queue_push_tail(&self->seeds, seed);
    return seed;
}

static SxFace *
find_face(Finder *self, const double *state)
{
    for (guint k = 0; k < self->faces->len; k++) {
        if (sx_face_holds(self->faces->pdata[k], state))
            return self->faces->pdata[k];
    }

    SxFace *face = sx_face_new(self->family, state);
    sx_equilibrium_problem_set(face);
    g_ptr_array_add(self->faces, face);
    return face;
}

/* The critical eigenvector, less its part along the branch. */
static void
find_branching_direction(SxFace *face, const SxCurvePoint *point, double *direction)
{
    guint m = face->n_present, index = (guint)point->zero_of - 1;

    if (index >= m) {
        direction[face->variables[index]] = 1;
        return;
    }

    g_autofree double complex *vectors = g_new(double complex, (gsize)m *m);
    double along = 0;

    sx_face_eigenvalues(face, point->unknowns, vectors);
    for (guint k = 0; k < m; k++)
        along += creal(vectors[index * m + k]) * point->tangent[k];
    for (guint k = 0; k < m; k++)
        direction[face->variables[k]] = creal(vectors[index * m + k]) - along * point->tangent[k];
    direction[face->family->n] = -along * point->tangent[m];
}

/* The seed moved onto the curve; NULL if there is none near it. */
static SxCurvePoint *
correct_seed(SxFace *face, const Seed *seed)
{
    guint m = face->n_present, n = face->family->n;
    g_autofree double *guess = g_new(double, m + 1);
    g_autofree double *normal = seed->direction ? g_new(double, m + 1) : NULL;

    sx_face_to_unknowns(face, seed->state, guess);
    for (guint k = 0; normal && k <= m; k++)
        normal[k] = seed->direction[k < m ? face->variables[k] : n];

    g_autofree SxCurvePoint *start = sx_arclength_correct(face->arclength, guess, normal);
    if (!start ||
        (!normal && sx_arclength_distance(face->arclength, guess, start->unknowns) > NEAR_SEED))
        return NULL;
    if (start->tangent[m] < 0)
        sx_vector_scale(m + 1, start->tangent, -1);
    return g_steal_pointer(&start);
}

/* Sets @seed to @step along its direction from @point. */
static void
step_aside(SxFace *face, const SxCurvePoint *point, double step, Seed *seed)
{
    const SxFamily *family = face->family;
    guint n = family->n;
    const double *state = sx_face_to_state(face, point->unknowns);

    for (guint i = 0; i < n; i++)
        seed->state[i] = state[i] + step * seed->direction[i] * sx_face_slope(family, i, state[i]);
    seed->state[n] = sx_sweep_unscale(family->sweeps,
                                      point->unknowns[face->n_present] + step * seed->direction[n]);
}

/* How far the scaled parameter has moved at @step along the other branch; NaN if that is lost. */
static double
measure_other_branch(Finder *self, SxFace *face, const SxCurvePoint *point, double *direction,
                     double step)
{
    g_autofree double *state = g_new0(double, self->family->n + 1);
    Seed seed = {state, direction};

    step_aside(face, point, step, &seed);

    SxFace *other = find_face(self, state);
    g_autofree SxCurvePoint *reached = correct_seed(other, &seed);
    return reached ? reached->unknowns[other->n_present] - point->unknowns[face->n_present] : NAN;
}

/* Along the other branch the parameter changes as a·s + b·s². At a pitchfork a is 0. */
static void
name_branch_point(Finder *self, SxFace *face, const SxCurvePoint *point, double *direction)
{
    const SxFamily *family = self->family;
    double near = measure_other_branch(self, face, point, direction, NAMING_STEP);
    double far = measure_other_branch(self, face, point, direction, 2 * NAMING_STEP);
    double linear = 2 * near - far / 2, square = far / 2 - near;
    const double *state = sx_face_to_state(face, point->unknowns);

    for (guint k = 0; k < family->diagram->points->len && fabs(far) > LEAST_BEND; k++) {
        SxBifurcation *known = &g_array_index(family->diagram->points, SxBifurcation, k);

        if (known->type != SX_BIFURCATION_BRANCH || known->branching != SX_BRANCHING_UNKNOWN ||
            isnan(linear) ||
            sx_sweep_gap(family->sweeps, known->value, state[family->n]) > NEAR_SEED ||
            sx_family_separation(family, sx_bifurcation_get_state(known), state) > SWITCHING_STEP)
            continue;
        known->branching = fabs(linear) < LOPSIDED * fabs(square) ? SX_BRANCHING_PITCHFORK
                                                                  : SX_BRANCHING_TRANSCRITICAL;
        if (known->branching == SX_BRANCHING_PITCHFORK)
            known->criticality = square * known->side > 0 ? SX_CRITICALITY_SUPERCRITICAL
                                                          : SX_CRITICALITY_SUBCRITICAL;
    }
}

static void
seed_other_branch(Finder *self, SxFace *face, const SxCurvePoint *point)
{
    double *direction = sx_arena_new(self->arena, double, self->family->n + 1);

    find_branching_direction(face, point, direction);
    name_branch_point(self, face, point, direction);
    for (int side = -1; side <= 1; side += 2) {
        Seed *seed = add_seed(self, sx_face_to_state(face, point->unknowns), 0);

        seed->direction = direction;
        step_aside(face, point, side * SWITCHING_STEP, seed);
    }
}

/* Where the parameter is a factor of a rate, its 0 has a whole curve of equilibria. That is no
 * branch, and the eigenvalues along it are rounding errors. */
static gboolean
stays_at_one_value(const SxFace *face, const SxArclengthCurve *curve)
{
    SxCurvePoint **points = (SxCurvePoint **)curve->points->pdata;
    guint last = face->n_present;

    for (guint k = 1; k < curve->points->len; k++) {
        if (fabs(points[k]->unknowns[last] - points[0]->unknowns[last]) > SAME_VALUE)
            return FALSE;
    }
    return TRUE;
}

static void
follow_seed(Finder *self, const Seed *seed)
{
    SxFace *face = find_face(self, seed->state);
    g_autofree SxCurvePoint *start = correct_seed(face, seed);
    SxArclengthCurve *curve = start ? sx_face_trace(face, start) : NULL;

    if (!curve || stays_at_one_value(face, curve))
        return;
    sx_peaks_insert(face, curve);
    sx_equilibrium_problem_record(face, curve);
    for (guint k = 0; k < curve->points->len; k++) {
        if (sx_equilibrium_problem_is_branching(face, curve->points->pdata[k]))
            seed_other_branch(self, face, curve->points->pdata[k]);
    }
}

static gboolean
is_on_branch(const double *state, gpointer data)
{
    Finder *self = data;
    guint n = self->family->n;
    g_autofree double *point = memcpy(g_new(double, 2 * ((gsize)n + 1)), state, n * sizeof(double));
    double *unknowns = point + n + 1;
    SxFace *face = find_face(self, state);

    point[n] = self->value;
    sx_face_to_unknowns(face, point, unknowns);
    return sx_face_has_point(face, unknowns);
}

static GPtrArray *
find_others(Finder *self, double value)
{
    SxFamily *family = self->family;
    g_autoptr(SxSystem) system =
        sx_system_at_value(family->system, family->sweeps->parameter, value);

    if (!system || sx_family_must_stop(family))
        return g_ptr_array_new();
    self->value = value;
    sx_family_charge_search(family);
    return sx_equilibria_find_others(
        &(SxSearch){system, family->box, .cancellable = family->monitor.cancellable},
        &(SxKnownEquilibria){is_on_branch, self, self->n_searches++});
}

/* A value at an end of the range may be special, so notes are taken only at a @typical one. */
static void
search_at(Finder *self, double value, gboolean typical)
{
    SxFamily *family = self->family;
    g_autoptr(GPtrArray) equilibria = find_others(self, value);

    for (guint k = 0; k < equilibria->len; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];

        if (equilibrium->type == SX_EQUILIBRIUM_NON_ISOLATED)
            family->notes |= typical ? SX_DIAGRAM_NOTE_NON_ISOLATED : 0;
        else if (sx_boundary_holds(equilibrium))
            sx_boundary_follow(family, equilibrium, value);
        else if (typical || equilibrium->type != SX_EQUILIBRIUM_DEGENERATE)
            add_seed(self, equilibrium->state, value);
    }
    while (!g_queue_is_empty(&self->seeds) && !sx_family_must_stop(family))
        follow_seed(self, g_queue_pop_head(&self->seeds));
}

void
sx_equilibrium_branches_find(SxFamily *family)
{
    const SxSweep *sweep = family->sweeps;
    double own = sx_system_get_model(family->extended)->parameters[sweep->parameter].value;
    guint count = family->n > LARGE_DIMENSION ? N_SEARCHES_IF_LARGE : N_SEARCHES;
    g_autoptr(GPtrArray) faces = g_ptr_array_new_with_free_func((GDestroyNotify)sx_face_free);
    g_auto(SxArena) arena = {0};
    Finder self = {family, faces, G_QUEUE_INIT, &arena};

    /* The values avoid round numbers, at which models tend to be degenerate. */
    for (guint k = 0; k < count; k++) {
        search_at(&self, sx_sweep_value(sweep, (k + G_PI / 7) / count), TRUE);
        sx_family_report(family, (k + 1.0) / (count + 3));
    }
    search_at(&self, sweep->range.lo, FALSE);
    search_at(&self, sweep->range.hi, FALSE);
    if (own > sweep->range.lo && own < sweep->range.hi)
        search_at(&self, own, FALSE);
    sx_boundary_mark(family);
    if (family->notes & SX_DIAGRAM_NOTE_NON_ISOLATED)
        sx_final_states_follow(family);
    g_queue_clear(&self.seeds);
}
