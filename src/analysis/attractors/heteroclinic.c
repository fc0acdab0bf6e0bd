/* An orbit from each saddle along each unstable eigenvector shows which saddles connect. In the
 * plane a loop is a closed walk that always turns to the same side, and it attracts if its saddles
 * contract more than they expand. Otherwise it is a set of saddles that all lead to each other.
 * It misses a connection that leaves a saddle in another direction, or ends on a cycle. */
#include "analysis/attractors/heteroclinic.h"

#include "analysis/cycles/reversals.h"
#include "analysis/equilibria/stability.h"

#define TOLERANCE 1e-11
#define COARSE_TOLERANCE 1e-5
#define MAX_STEPS 20000
#define MAX_SADDLES 64
#define MAX_BRANCHES 256
#define MAX_PLANAR_REVERSALS 6
#define MAX_REVERSALS 24 /* beyond the plane, a connection may spiral in */
#define NEUTRAL 1e-9     /* the logarithm of contraction over expansion */

/* As shares of the distance to the nearest other equilibrium, or of the box. */
#define OFFSET 1e-6
#define SPLITTING 1e-9 /* two manifolds that are closer are one */
#define ARRIVAL 1e-3
#define VISIT 0.03

/* In box widths. */
#define FAR_AWAY 100
#define ON_FACE 1e-12
#define NOTICEABLE_MOVE 1e-4

typedef struct {
    guint from;   /* among the saddles */
    int to;       /* likewise; -1 if it reaches none */
    gboolean out; /* in the plane, the side of the saddle that it leaves by */
    gboolean in;  /* and arrives by */
    gboolean departed;
    SxReversals swing; /* of the first variable */
} Branch;

typedef struct {
    SxSaddleLoops *result;
    const SxSearch *search;
    const GPtrArray *equilibria;
    guint n;
    double arrivals[MAX_SADDLES]; /* the distance at which a branch has reached each saddle */
    GArray *branches;
    GArray *starts;
    double *state;
    double *sink_radii; /* for each equilibrium; 0 unless it attracts */

    /* In a coarse pass: for each saddle, the bits of those that its branches pass by. */
    guint64 *passed;
} Finder;

static SxSaddle *
saddle_at(const Finder *self, guint index)
{
    return &g_array_index(self->result->saddles, SxSaddle, index);
}

static const SxEquilibrium *
equilibrium_of(const Finder *self, guint saddle)
{
    return self->equilibria->pdata[saddle_at(self, saddle)->equilibrium];
}

static Branch *
branch_at(const Finder *self, guint index)
{
    return &g_array_index(self->branches, Branch, index);
}

static double
cross(const double *a, const double *b)
{
    return a[0] * b[1] - a[1] * b[0];
}

gboolean
sx_saddle_find_side(const SxSaddle *self, guint axis, const double *state)
{
    double offset[] = {state[0] - self->state[0], state[1] - self->state[1]};

    return (cross(offset, self->axes[!axis]) > 0) ==
           (cross(self->axes[axis], self->axes[!axis]) > 0);
}

/* A cycle that passes by shields the saddle from all that lies beyond it. */
static double
distance_to_cycles(const Finder *self, const GPtrArray *cycles, const double *state)
{
    double nearest = INFINITY;

    for (guint c = 0; c < cycles->len; c++) {
        const SxOrbit *orbit = ((const SxCycle *)cycles->pdata[c])->orbit;

        for (guint k = 0; k < sx_orbit_n_steps(orbit); k++) {
            SxStep step = sx_orbit_get_step(orbit, k);

            sx_step_state(&step, 0, self->state, NULL);
            nearest = MIN(nearest, sx_search_distance(self->search, self->state, state));
        }
    }
    return nearest;
}

static void
add_branch(Finder *self, guint saddle, const double complex *vector, double offset)
{
    const double *centre = saddle_at(self, saddle)->state;

    for (guint i = 0; i < self->n; i++)
        self->state[i] = creal(vector[i]);

    double step = offset / sx_search_length(self->search, self->state);
    for (guint i = 0; i < self->n; i++) {
        self->state[i] = centre[i] + step * self->state[i];
        if (self->state[i] < 0 && centre[i] == 0 &&
            sx_system_is_population(self->search->system, i) &&
            sx_system_is_nonnegative(self->search->system, i))
            return;
    }
    g_array_append_vals(self->starts, self->state, self->n);
    g_array_append_vals(self->branches, &(Branch){saddle, -1, offset > 0, .swing = {centre[0]}}, 1);
}

static void
add_saddle(Finder *self, guint index)
{
    const SxEquilibrium *equilibrium = self->equilibria->pdata[index];
    guint n = self->n, count = self->result->saddles->len;
    guint n_growing = sx_equilibrium_n_growing(equilibrium, 1);
    double room = MIN(sx_stability_isolation(self->search, self->equilibria, equilibrium), 1);
    double expansion = creal(equilibrium->eigenvalues[0]);
    double contraction = -creal(equilibrium->eigenvalues[n_growing]);
    SxSaddle saddle = {
        index, equilibrium->state, expansion, VISIT * room, -1, .quadrants = {{-1, -1}, {-1, -1}}};

    for (guint k = 0; n == 2 && k < 4; k++)
        saddle.axes[k / 2][k % 2] = creal(equilibrium->eigenvectors[k ^ 2]);
    g_array_append_val(self->result->saddles, saddle);

    /* An orbit that is just off the stable manifold comes about this near. */
    self->arrivals[count] =
        room * MIN(ARRIVAL, pow(SPLITTING, contraction / (contraction + expansion)));
    for (guint k = 0; k < n_growing && self->branches->len < MAX_BRANCHES; k++) {
        for (int side = -1; side <= 1 && cimag(equilibrium->eigenvalues[k]) == 0; side += 2)
            add_branch(self, count, equilibrium->eigenvectors + k * n, side * OFFSET * room);
    }
}

static gboolean
wanders(const Finder *self, Branch *branch)
{
    double least = NOTICEABLE_MOVE * sx_search_width(self->search, 0);

    return sx_reversals_update(&branch->swing, self->state[0], least) >
           (self->n == 2 ? MAX_PLANAR_REVERSALS : MAX_REVERSALS);
}

static gboolean
settles(const Finder *self)
{
    for (guint k = 0; k < self->equilibria->len; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];

        if (sx_search_is_near(self->search, self->state, equilibrium->state, self->sink_radii[k]))
            return TRUE;
    }
    return FALSE;
}

static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    Finder *self = data;
    Branch *branch = branch_at(self, orbit);
    const SxSaddle *origin = saddle_at(self, branch->from);

    sx_step_state(step, 1, self->state, NULL);
    branch->departed |=
        !sx_search_is_near(self->search, self->state, origin->state, origin->radius);
    for (guint k = 0; branch->departed && k < self->result->saddles->len; k++) {
        const SxSaddle *saddle = saddle_at(self, k);

        if (!sx_search_is_near(self->search, self->state, saddle->state,
                               self->passed ? saddle->radius : self->arrivals[k]))
            continue;
        if (self->passed) {
            self->passed[branch->from] |= G_GUINT64_CONSTANT(1) << k;
            continue;
        }
        if (!sx_stability_is_invaded(self->search, equilibrium_of(self, k), step, 1)) {
            branch->to = (int)k;
            branch->in = self->n == 2 && sx_saddle_find_side(saddle, 0, self->state);
        }
        return FALSE;
    }
    return !wanders(self, branch) && !settles(self) &&
           sx_search_excess(self->search, self->state) < FAR_AWAY;
}

static void
follow_branches(Finder *self)
{
    guint count = self->branches->len;
    g_autofree SxLaunch *launches = g_new(SxLaunch, count);
    g_autoptr(SxFlow) flow =
        sx_flow_new(self->search->system,
                    (SxFlowOptions){self->passed ? COARSE_TOLERANCE : TOLERANCE, MAX_STEPS});
    double max_time = sx_stability_max_time(self->search, self->equilibria);

    for (guint k = 0; k < count; k++)
        launches[k] = (SxLaunch){&g_array_index(self->starts, double, k * self->n), 0, max_time};
    sx_flow_run(flow, launches, count, &(SxObserver){watch_step}, self, self->search->cancellable);
}

/* Returns the index of a new loop of the saddles whose bits are set in @members. */
static int
add_loop(const Finder *self, guint64 members)
{
    GArray *loop = g_array_new(FALSE, FALSE, sizeof(guint));

    for (guint k = 0; k < self->result->saddles->len; k++) {
        if (members >> k & 1) {
            g_array_append_val(loop, saddle_at(self, k)->equilibrium);
            saddle_at(self, k)->loop = (int)self->result->loops->len;
        }
    }
    g_ptr_array_add(self->result->loops, loop);
    return (int)self->result->loops->len - 1;
}

/* Warshall's transitive closure. */
static void
close_transitively(guint64 *reaches, guint count)
{
    for (guint via = 0; via < count; via++) {
        for (guint k = 0; k < count; k++)
            reaches[k] |= reaches[k] >> via & 1 ? reaches[via] : 0;
    }
}

/* Most models have no loop, and coarse orbits show that at a small part of the cost. */
static gboolean
may_have_loop(const Finder *self)
{
    guint64 passed[MAX_SADDLES] = {0};
    g_autoptr(GArray) branches = g_array_copy(self->branches);
    Finder coarse = *self;
    gboolean returns = FALSE;

    coarse.branches = branches;
    coarse.passed = passed;
    follow_branches(&coarse);
    close_transitively(passed, self->result->saddles->len);
    for (guint k = 0; k < self->result->saddles->len; k++)
        returns |= (passed[k] >> k & 1) != 0;
    return returns;
}

static void
gather_networks(const Finder *self)
{
    guint count = self->result->saddles->len;
    guint64 reaches[MAX_SADDLES] = {0};

    for (guint k = 0; k < self->branches->len; k++) {
        if (branch_at(self, k)->to >= 0)
            reaches[branch_at(self, k)->from] |= G_GUINT64_CONSTANT(1) << branch_at(self, k)->to;
    }
    close_transitively(reaches, count);
    for (guint k = 0; k < count; k++) {
        guint64 members = 0;

        for (guint other = 0; other < count; other++)
            members |= (reaches[k] >> other & reaches[other] >> k & 1) << other;
        if (members != 0 && saddle_at(self, k)->loop < 0)
            add_loop(self, members);
    }
}

/* The connection that follows @branch with a turn to the @left or right; -1 if there is none. */
static int
find_next(const Finder *self, const Branch *branch, gboolean left)
{
    const SxSaddle *saddle = saddle_at(self, (guint)branch->to);
    gboolean out = (cross(saddle->axes[0], saddle->axes[1]) > 0) ^ branch->in ^ !left;

    for (guint k = 0; k < self->branches->len; k++) {
        const Branch *next = branch_at(self, k);

        if ((int)next->from == branch->to && next->out == out && next->to >= 0)
            return (int)k;
    }
    return -1;
}

/* A loop that neither contracts nor expands is kept for orbits to show what it does, unless
 * there is a centre: then all orbits near it are closed, as a rule. */
static void
trace_loop(const Finder *self, guint first, gboolean left, gboolean has_centre)
{
    guint walk[MAX_BRANCHES + 1] = {first}, length = 0;
    guint64 members = 0;
    double excess = 0;

    do {
        const Branch *branch = branch_at(self, walk[length]);
        const double complex *rates = equilibrium_of(self, (guint)branch->to)->eigenvalues;
        int next = find_next(self, branch, left);

        /* Each loop is taken from its first branch. */
        if (next < (int)first || length == MAX_BRANCHES)
            return;
        members |= G_GUINT64_CONSTANT(1) << branch->to;
        excess += log(-creal(rates[1]) / creal(rates[0]));
        walk[++length] = (guint)next;
    } while (walk[length] != first);
    if (!(excess > (has_centre ? NEUTRAL : -NEUTRAL)))
        return;

    int loop = add_loop(self, members);
    for (guint k = 0; k < length && excess > NEUTRAL; k++) {
        const Branch *branch = branch_at(self, walk[k]), *next = branch_at(self, walk[k + 1]);

        saddle_at(self, next->from)->quadrants[branch->in][next->out] = loop;
    }
}

static void
gather_planar_loops(const Finder *self)
{
    gboolean has_centre = FALSE;

    for (guint k = 0; k < self->equilibria->len; k++)
        has_centre |= ((SxEquilibrium *)self->equilibria->pdata[k])->type == SX_EQUILIBRIUM_CENTER;
    for (guint k = 0; k < 2 * self->branches->len; k++) {
        if (branch_at(self, k / 2)->to >= 0)
            trace_loop(self, k / 2, k % 2 != 0, has_centre);
    }
}

/* Near a loop, a population that is absent from one of its saddles falls below any threshold. */
static gboolean
may_be_on_loop(const SxSearch *search, const SxEquilibrium *equilibrium)
{
    const SxModel *model = sx_system_get_model(search->system);

    for (guint i = 0; i < model->n_variables; i++) {
        if (model->variables[i].threshold &&
            fabs(equilibrium->state[i]) < ON_FACE * sx_search_width(search, i))
            return FALSE;
    }
    return equilibrium->type == SX_EQUILIBRIUM_SADDLE &&
           isfinite(creal(equilibrium->eigenvalues[0]));
}

SxSaddleLoops *
sx_saddle_loops_find(SxArena *arena, const SxSearch *search, const GPtrArray *equilibria,
                     const GPtrArray *cycles)
{
    guint n = sx_search_dimension(search);
    SxSaddleLoops *result = sx_arena_new(arena, SxSaddleLoops, 1);
    g_autoptr(GArray) branches = g_array_new(FALSE, FALSE, sizeof(Branch));
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(double));
    g_autofree double *state = g_new0(double, n);
    g_autofree double *sink_radii = g_new0(double, equilibria->len + 1);
    Finder self = {result, search, equilibria, n, {0}, branches, starts, state, sink_radii};

    *result = (SxSaddleLoops){search, g_array_new(FALSE, FALSE, sizeof(SxSaddle)),
                              g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    sx_arena_own(arena, result->saddles, g_array_unref);
    sx_arena_own(arena, result->loops, g_ptr_array_unref);
    for (guint k = 0; k < equilibria->len && result->saddles->len < MAX_SADDLES; k++) {
        if (may_be_on_loop(search, equilibria->pdata[k]))
            add_saddle(&self, k);
        else if (sx_equilibrium_is_stable(equilibria->pdata[k]))
            sink_radii[k] =
                ARRIVAL * MIN(sx_stability_isolation(search, equilibria, equilibria->pdata[k]), 1);
    }
    if (branches->len == 0 || !may_have_loop(&self))
        return NULL;

    follow_branches(&self);
    if (n == 2)
        gather_planar_loops(&self);
    else
        gather_networks(&self);

    for (guint k = result->saddles->len; k-- > 0;) {
        SxSaddle *saddle = saddle_at(&self, k);

        if (saddle->loop < 0)
            g_array_remove_index(result->saddles, k);
        else
            saddle->radius =
                fmin(saddle->radius, distance_to_cycles(&self, cycles, saddle->state) / 2);
    }
    return result->loops->len > 0 ? result : NULL;
}
