/* Each branch is one orbit, started a little way along the eigenvector. A branch that passes very
 * near another saddle is taken to connect with it. */
#include "analysis/equilibria/manifolds.h"

#include "analysis/domain.h"
#include "analysis/equilibria/stability.h"
#include "analysis/maps/map-manifolds.h"
#include "base/arena.h"

#include <math.h>
#include <string.h>

#define MAX_STEPS 20000
#define ALLOWANCE 500000 /* steps, shared among the branches */
#define QUICK_TOLERANCE 1e-6
#define QUICK_STRIDE 2 /* its steps are at least so many times as long */
#define MAX_BRANCHES 1024
#define MAX_SADDLES_OF_MAP 12
#define MAX_TURNS 60
#define MAX_ROTATIONS 20
#define REMEMBERED_TURNS 4
#define SLOW_SPIRAL 0.8      /* the ratio of one pitch to the last */
#define NEIGHBOUR_SHARE 0.01 /* of the distance to another equilibrium */

/* In box widths. */
#define OFFSET 1e-6
#define ARRIVAL 1e-4
#define RETRACING 1e-4
#define CROWDED 1e-2
#define QUICK_FAR_AWAY 10

#define FAR_AWAY 100 /* times the outermost sizes */

typedef struct {
    guint saddle;
    int direction;
    double *start;
    double arrival; /* the distance at which it has reached an equilibrium */
    gboolean departed;
    guint marker; /* the variable whose peaks count the turns */
    gboolean rising;
    double trough;
    double *peak;
    guint n_turns;
    double pitch;  /* between the last two peaks */
    double *peaks; /* the last few */
} Branch;

typedef struct {
    const SxSearch *search;
    const GPtrArray *equilibria;
    guint n;
    GArray *branches;
    double *state;
    double *sizes;
    SxArena *arena;
} Tracer;

static void
manifold_free(gpointer data)
{
    SxManifold *self = data;
    g_clear_pointer(&self->orbit, sx_orbit_unref);
    g_clear_pointer(&self->curves, g_ptr_array_unref);
    g_free(self);
}

static gboolean
has_arrived(const Tracer *self, Branch *branch, const SxStep *step)
{
    if (!branch->departed) {
        branch->departed =
            sx_search_distance(self->search, self->state, branch->start) > 2 * branch->arrival;
        return FALSE;
    }
    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        if (sx_search_is_near(self->search, self->state, equilibrium->state, branch->arrival) &&
            !sx_stability_is_invaded(self->search, equilibrium, step, branch->direction))
            return TRUE;
    }
    return FALSE;
}

/* Whether the marker has come down from a peak, which is then in branch->peak. Ripples of
 * rounding on a plateau are no peaks. */
static gboolean
passes_peak(const Tracer *self, Branch *branch, const SxStep *step)
{
    const SxPiece *piece = &step->pieces[branch->marker];
    double value = self->state[branch->marker];
    double ripple = RETRACING * sx_search_width(self->search, branch->marker);
    if (!branch->rising) {
        branch->trough = MIN(branch->trough, value);
        branch->rising = value > branch->trough + ripple;
        memcpy(branch->peak, self->state, self->n * sizeof(double));
        return FALSE;
    }

    double thetas[SX_PIECE_TERMS - 1] = {1};
    guint count = 1 + sx_piece_turns(piece, thetas + 1);
    for (guint k = 0; k < count; k++) {
        if (sx_piece_value(piece, thetas[k]) > branch->peak[branch->marker])
            sx_step_state(step, thetas[k], branch->peak, NULL);
    }
    branch->rising = value > branch->peak[branch->marker] - ripple;
    branch->trough = value;
    return !branch->rising;
}

/* Whether the branch peaks where it has peaked before, or has turned often enough. */
static gboolean
retraces(const Tracer *self, Branch *branch, const SxStep *step)
{
    guint n = self->n;
    if (!passes_peak(self, branch, step))
        return FALSE;
    for (guint k = 0; k < MIN(branch->n_turns, REMEMBERED_TURNS); k++) {
        if (sx_search_distance(self->search, branch->peak, branch->peaks + k * n) < RETRACING)
            return TRUE;
    }
    if (branch->n_turns > 0) {
        /* Towards a weak focus the turns crowd together, and would be drawn as a solid ring. */
        double before = branch->pitch;

        branch->pitch =
            sx_search_distance(self->search, branch->peak,
                               branch->peaks + (branch->n_turns - 1) % REMEMBERED_TURNS * n);
        if (branch->pitch < fmin(CROWDED, before) && branch->pitch > SLOW_SPIRAL * before)
            return TRUE;
    }
    memcpy(branch->peaks + branch->n_turns % REMEMBERED_TURNS * n, branch->peak,
           n * sizeof(double));
    return ++branch->n_turns >= MAX_TURNS;
}

static gboolean
is_far_away(const Tracer *self)
{
    for (guint i = 0; sx_system_get_turns(self->search->system) && i < self->n; i++) {
        double turn = sx_search_turn(self->search, i);

        if (turn > 0 && fabs(self->state[i] - self->search->box[i].lo) > MAX_ROTATIONS * turn)
            return TRUE;
    }
    if (self->search->quick)
        return !(sx_search_excess(self->search, self->state) < QUICK_FAR_AWAY);
    for (guint i = 0; i < self->n; i++) {
        if (!(fabs(self->state[i]) < FAR_AWAY * self->sizes[i]))
            return TRUE;
    }
    return FALSE;
}

static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    Tracer *self = data;
    Branch *branch = &g_array_index(self->branches, Branch, orbit);
    sx_step_state(step, 1, self->state, NULL);
    return !is_far_away(self) && !has_arrived(self, branch, step) && !retraces(self, branch, step);
}

/* A population is not followed below 0 unless it has a range, which leaves that to the user. */
static gboolean
starts_negative(const Tracer *self, const Branch *branch)
{
    for (guint i = 0; i < self->n; i++) {
        if (branch->start[i] < 0 && sx_domain_is_open(self->search, i) &&
            self->search->box[i].lo >= 0 && sx_system_is_nonnegative(self->search->system, i))
            return TRUE;
    }
    return FALSE;
}

static void
add_branches(Tracer *self, guint index, int direction)
{
    const SxEquilibrium *saddle = self->equilibria->pdata[index];
    guint n = self->n, marker = 0;
    const double complex *vector =
        saddle->eigenvectors + (direction > 0 ? 0 : saddle->n_eigenvalues - 1) * n;
    for (guint i = 0; i < n; i++) {
        self->state[i] = creal(vector[i]);
        if (fabs(self->state[i]) / sx_search_width(self->search, i) >
            fabs(self->state[marker]) / sx_search_width(self->search, marker))
            marker = i;
    }
    double room = NEIGHBOUR_SHARE * sx_stability_isolation(self->search, self->equilibria, saddle);
    double offset = MIN(OFFSET, room) / sx_search_length(self->search, self->state);

    for (int side = 1; side >= -1; side -= 2) {
        Branch branch = {
            .saddle = index,
            .direction = direction,
            .start = sx_arena_new(self->arena, double, n),
            .arrival = MIN(ARRIVAL, room),
            .marker = marker,
            .trough = saddle->state[marker],
            .peak = sx_arena_new(self->arena, double, n),
            .peaks = sx_arena_new(self->arena, double, REMEMBERED_TURNS *n),
        };
        for (guint i = 0; i < n; i++)
            branch.start[i] = saddle->state[i] + side * offset * self->state[i];
        if (!starts_negative(self, &branch))
            g_array_append_val(self->branches, branch);
    }
}

static SxFlowOptions
choose_options(const SxSearch *search, guint n_branches)
{
    guint steps = MIN(MAX_STEPS, ALLOWANCE / n_branches);
    if (search->quick)
        return (SxFlowOptions){QUICK_TOLERANCE, steps / QUICK_STRIDE};
    return (SxFlowOptions){MIN(search->tolerance, SX_DEFAULT_TOLERANCE), steps};
}

static GPtrArray *
grow_for_map(const SxSearch *search, const GPtrArray *equilibria)
{
    GPtrArray *manifolds = g_ptr_array_new_with_free_func(manifold_free);

    for (guint k = 0; k < equilibria->len && manifolds->len < 2 * MAX_SADDLES_OF_MAP; k++) {
        const SxEquilibrium *saddle = equilibria->pdata[k];

        if (saddle->type != SX_EQUILIBRIUM_SADDLE || saddle->dimension != 2)
            continue;

        SxManifold both[] = {{k, FALSE, NULL, sx_map_unstable_manifold_grow(search, saddle)},
                             {k, TRUE, NULL, sx_map_stable_manifold_grow(search, saddle)}};
        for (guint side = 0; side < G_N_ELEMENTS(both); side++)
            g_ptr_array_add(manifolds, g_memdup2(&both[side], sizeof *both));
    }
    return manifolds;
}

GPtrArray *
sx_manifolds_find(const SxSearch *search, const GPtrArray *equilibria)
{
    if (sx_system_get_model(search->system)->is_map)
        return grow_for_map(search, equilibria);
    if (sx_model_has_delays(sx_system_get_model(search->system)))
        return g_ptr_array_new();

    guint n = sx_search_dimension(search);
    g_autoptr(GArray) branches = g_array_new(FALSE, FALSE, sizeof(Branch));
    g_auto(SxArena) arena = {0};
    g_autofree double *state = g_new0(double, n);
    g_autofree double *sizes = sx_stability_outermost_sizes(search, equilibria);
    Tracer tracer = {search, equilibria, n, branches, state, sizes, &arena};
    for (guint k = 0; k < equilibria->len && branches->len < MAX_BRANCHES; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];
        for (int direction = 1; direction >= -1; direction -= 2) {
            if (equilibrium->type == SX_EQUILIBRIUM_SADDLE &&
                sx_equilibrium_n_growing(equilibrium, direction) == 1)
                add_branches(&tracer, k, direction);
        }
    }
    GPtrArray *manifolds = g_ptr_array_new_with_free_func(manifold_free);
    if (branches->len == 0)
        return manifolds;

    double max_time = sx_stability_max_time(search, equilibria);
    g_autofree SxLaunch *launches = g_new(SxLaunch, branches->len);
    for (guint k = 0; k < branches->len; k++) {
        const Branch *branch = &g_array_index(branches, Branch, k);
        launches[k] = (SxLaunch){branch->start, 0, branch->direction * max_time};
    }
    g_autoptr(SxFlow) flow = sx_flow_new(search->system, choose_options(search, branches->len));
    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, launches, branches->len, watch_step, &tracer, search->cancellable);

    for (guint k = 0; k < branches->len; k++) {
        const Branch *branch = &g_array_index(branches, Branch, k);
        SxManifold manifold = {branch->saddle, branch->direction < 0,
                               sx_orbit_ref(orbits->pdata[k])};
        g_ptr_array_add(manifolds, g_memdup2(&manifold, sizeof manifold));
    }
    return manifolds;
}
