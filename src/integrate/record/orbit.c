#include "integrate/record/orbit.h"

#define MOST_BYTES_AN_ORBIT ((gsize)96 << 20)
#define MOST_BYTES_IN_ALL ((gsize)256 << 20)

/* The error of joined steps, as a share of the orbit's ranges, and the factor by which it grows
 * whenever the record is full again. */
#define FINEST_THINNING 1e-6
#define COARSEST_THINNING 2e-3
#define COARSENING 10

/* A joined quartic goes through every other of the points that divide two steps into these parts,
 * and is checked at the rest and at the joint. */
#define PARTS (2 * (SX_PIECE_TERMS - 1))

/* As a share of the value, since an orbit at rest has no range to speak of. */
#define LEAST_ERROR 1e-14

/* Steps are kept in blocks of up to this size, so that a growing orbit is never copied. */
#define BLOCK_BYTES 16384
#define CACHE_LINE 64
#define PREFETCH_DISTANCE (4 * CACHE_LINE)

typedef struct {
    double t1;
    guint environment;
    guint8 sliding;
    guint8 after_jump;
    guint8 uneventful;
    guint8 rank; /* how often it has been joined; only steps of one rank are */
    SxPiece pieces[];
} Node;

struct SxOrbit {
    SxSummary *summary;
    gboolean *nonnegative; /* as in SxStep */
    double t0;
    guint n_steps;
    gsize node_bytes;
    guint block_bits; /* a block holds 2 to the power of this many nodes */
    GPtrArray *blocks;
    double thinning; /* 0 while every step is kept */
};

typedef struct {
    GPtrArray *orbits;
    gboolean (*watch)(guint orbit, const SxStep *step, gpointer data);
    gpointer data;
    gsize bytes;

    /* Where orbits are thinned. */
    const SxLaunch *launches;
    guint most_steps;
    guint flow_steps; /* the flow's limit */
    SxPiece *joined;
} Recording;

static SxOrbit *
orbit_new(void)
{
    SxOrbit *self = g_atomic_rc_box_new0(SxOrbit);

    self->blocks = g_ptr_array_new_with_free_func(g_free);
    return self;
}

static void
clear(gpointer data)
{
    SxOrbit *self = data;

    g_free(self->summary);
    g_free(self->nonnegative);
    g_ptr_array_unref(self->blocks);
}

SX_DEFINE_COUNTED(SxOrbit, sx_orbit, clear)

static Node *
get_node(const SxOrbit *self, guint index)
{
    char *block = self->blocks->pdata[index >> self->block_bits];

    return (Node *)(block + (index & ((1U << self->block_bits) - 1)) * self->node_bytes);
}

static gsize
node_bytes(guint dimension)
{
    return sizeof(Node) + dimension * sizeof(SxPiece);
}

static void
begin(SxOrbit *self, const SxStep *first)
{
    self->summary = sx_summary_new(first->dimension);
    self->nonnegative = g_memdup2(first->nonnegative, first->dimension * sizeof(gboolean));
    self->t0 = first->t0;
    self->node_bytes = node_bytes(first->dimension);
    self->block_bits = g_bit_storage((gulong)(BLOCK_BYTES / self->node_bytes)) - 1;
}

static void
append(SxOrbit *self, const SxStep *step)
{
    if (self->n_steps >> self->block_bits == self->blocks->len)
        g_ptr_array_add(self->blocks, g_malloc(self->node_bytes << self->block_bits));

    Node *node = get_node(self, self->n_steps++);

    /* Many orbits grow in turn, in more places than the processor's own prefetcher can follow. */
    __builtin_prefetch((char *)node + PREFETCH_DISTANCE, 1);
    __builtin_prefetch((char *)node + PREFETCH_DISTANCE + CACHE_LINE, 1);
    node->t1 = step->t1;
    node->environment = step->environment;
    node->sliding = step->sliding != 0;
    node->after_jump = step->after_jump != 0;
    node->uneventful = step->uneventful != 0;
    node->rank = 0;
    for (guint i = 0; i < step->dimension; i++)
        sx_piece_copy(&node->pieces[i], &step->pieces[i]);
}

static inline void
add_step(SxOrbit *self, const SxStep *step)
{
    if (!self->summary)
        begin(self, step);
    if (!step->uneventful)
        sx_summary_add_step(self->summary, step);
    append(self, step);
}

/* For a variable that is never negative, it is a @share of the value too, so that the variable
 * still shows right on a logarithmic axis. */
static double
allowed_error(const SxVariableSummary *variable, const SxPiece *piece, double p, double share)
{
    double range = variable->max - variable->min;

    if (piece->sign)
        return share * MIN(1, range / MAX(variable->max, -variable->min)) + LEAST_ERROR * fabs(p);
    return share * (variable->min >= 0 ? MIN(range, p) : range) + LEAST_ERROR * fabs(p);
}

/* The second piece takes over at the θ of @joint. */
static gboolean
join_pieces(const SxPiece *first, const SxPiece *second, double joint,
            const SxVariableSummary *variable, double share, SxPiece *joined)
{
    double values[PARTS + 1], nodes[SX_PIECE_TERMS];

    if (first->sign != second->sign || first->extinct != second->extinct)
        return FALSE;
    for (guint k = 0; k <= PARTS; k++) {
        double theta = (double)k / PARTS;

        values[k] = theta < joint ? sx_piece_polynomial(first, theta / joint)
                                  : sx_piece_polynomial(second, (theta - joint) / (1 - joint));
        if (k % 2 == 0)
            nodes[k / 2] = values[k];
    }
    *joined = sx_piece_through(nodes);
    joined->sign = first->sign;
    joined->extinct = first->extinct;

    /* A short step may lie between the points, so the middles of both are checked as well. */
    const double thetas[] = {1. / PARTS, 3. / PARTS, 5. / PARTS,     7. / PARTS,
                             joint,      joint / 2,  (1 + joint) / 2};
    const double truths[] = {values[1],
                             values[3],
                             values[5],
                             values[7],
                             second->c[0],
                             sx_piece_polynomial(first, 0.5),
                             sx_piece_polynomial(second, 0.5)};
    for (guint k = 0; k < G_N_ELEMENTS(thetas); k++) {
        if (!(fabs(sx_piece_polynomial(joined, thetas[k]) - truths[k]) <=
              allowed_error(variable, first, truths[k], share)))
            return FALSE;
    }
    return TRUE;
}

/* Writes the @joined pieces of @first and @second, and returns whether they stay within @share of
 * each variable's range in @summary. */
static gboolean
join_steps(const SxStep *first, const SxStep *second, const SxSummary *summary, double share,
           SxPiece *joined)
{
    double joint = (first->t1 - first->t0) / (second->t1 - first->t0);

    if (!(joint > 0 && joint < 1) || first->sliding != second->sliding ||
        first->environment != second->environment)
        return FALSE;
    for (guint i = 0; i < first->dimension; i++) {
        if (!join_pieces(&first->pieces[i], &second->pieces[i], joint, &summary->variables[i],
                         share, &joined[i]))
            return FALSE;
    }
    return TRUE;
}

/* Joins steps of equal rank, like the carries of a binary counter, so that each new step costs
 * about one attempt. */
static void
join_last_steps(SxOrbit *self, SxPiece *joined)
{
    while (self->n_steps >= 2) {
        Node *node = get_node(self, self->n_steps - 2);
        SxStep first = sx_orbit_get_step(self, self->n_steps - 2);
        SxStep second = sx_orbit_get_step(self, self->n_steps - 1);

        if (node->rank != get_node(self, self->n_steps - 1)->rank ||
            !join_steps(&first, &second, self->summary, self->thinning, joined))
            return;
        memcpy(node->pieces, joined, first.dimension * sizeof *joined);
        node->t1 = second.t1;
        node->uneventful = FALSE;
        node->rank++;
        self->n_steps--;
    }
}

/* Goes over the record again, in place, with a larger error. */
static void
coarsen(SxOrbit *self, SxPiece *joined)
{
    guint count = self->n_steps;

    self->thinning = MAX(COARSENING * self->thinning, FINEST_THINNING);
    self->n_steps = 0;
    for (guint k = 0; k < count; k++) {
        Node *node = memmove(get_node(self, self->n_steps++), get_node(self, k), self->node_bytes);

        node->rank = 0;
        join_last_steps(self, joined);
    }
}

/* Whether the flow's steps would run out, at their mean size so far. */
static gboolean
is_hopeless(const SxOrbit *self, const Recording *recording, const SxLaunch *launch)
{
    double elapsed = get_node(self, self->n_steps - 1)->t1 - self->t0;

    return self->n_steps * fabs(launch->duration) > recording->flow_steps * fabs(elapsed);
}

static void
keep_thin(SxOrbit *self, const Recording *recording, const SxLaunch *launch)
{
    if (self->thinning > 0)
        join_last_steps(self, recording->joined);
    else if (self->n_steps < recording->most_steps || is_hopeless(self, recording, launch))
        return;
    while (self->n_steps >= recording->most_steps &&
           COARSENING * self->thinning < COARSEST_THINNING)
        coarsen(self, recording->joined);
}

static gboolean
record_thinned_step(guint index, const SxStep *step, gpointer data)
{
    const Recording *recording = data;
    SxOrbit *self = recording->orbits->pdata[index];

    add_step(self, step);
    keep_thin(self, recording, &recording->launches[index]);
    if (self->n_steps < recording->most_steps)
        return TRUE;
    self->summary->end = SX_END_TOO_LONG;
    return FALSE;
}

static gboolean
record_step(guint index, const SxStep *step, gpointer data)
{
    Recording *recording = data;
    SxOrbit *self = recording->orbits->pdata[index];

    add_step(self, step);
    recording->bytes += self->node_bytes;

    if (recording->watch && !recording->watch(index, step, recording->data))
        return FALSE;
    if (self->n_steps * self->node_bytes < MOST_BYTES_AN_ORBIT &&
        recording->bytes < MOST_BYTES_IN_ALL)
        return TRUE;
    self->summary->end = SX_END_TOO_LONG;
    return FALSE;
}

static void
record_end(guint index, SxEnd end, gpointer data)
{
    const Recording *recording = data;
    SxOrbit *self = recording->orbits->pdata[index];
    SxStep last = sx_orbit_get_step(self, self->n_steps - 1);

    if (self->thinning > 0) {
        SxPiece *ends = recording->joined;

        /* A joined step's turns are not the orbit's own. */
        for (guint i = 0; i < last.dimension; i++)
            ends[i] = sx_piece_part(&last.pieces[i], 1, 1);
        last = (SxStep){last.t1, last.t1, last.dimension, ends, .nonnegative = self->nonnegative};
    }
    sx_summary_add_step(self->summary, &last);
    if (self->summary->end != SX_END_TOO_LONG)
        self->summary->end = end;
}

static GPtrArray *
orbits_new(guint count)
{
    GPtrArray *orbits = g_ptr_array_new_full(count, (GDestroyNotify)sx_orbit_unref);

    for (guint k = 0; k < count; k++)
        g_ptr_array_add(orbits, orbit_new());
    return orbits;
}

GPtrArray *
sx_orbit_record_thinned(SxFlow *flow, const SxLaunch *launches, guint count, guint most_steps,
                        GCancellable *cancellable)
{
    static const SxObserver recorder = {record_thinned_step, record_end};
    guint dimension = sx_system_get_dimension(sx_flow_get_system(flow));
    gsize bytes = MIN(MOST_BYTES_AN_ORBIT, MOST_BYTES_IN_ALL / MAX(count, 1));
    g_autofree SxPiece *joined = g_new(SxPiece, dimension);
    Recording recording = {
        .orbits = orbits_new(count),
        .launches = launches,
        .most_steps = (guint)MIN(most_steps, 1 + bytes / node_bytes(dimension)),
        .flow_steps = sx_flow_get_max_steps(flow),
        .joined = joined,
    };

    sx_flow_run(flow, launches, count, &recorder, &recording, cancellable);
    return recording.orbits;
}

GPtrArray *
sx_orbit_record(SxFlow *flow, const SxLaunch *launches, guint count,
                gboolean (*watch)(guint orbit, const SxStep *step, gpointer data), gpointer data,
                GCancellable *cancellable)
{
    static const SxObserver recorder = {record_step, record_end};
    GPtrArray *orbits = orbits_new(count);

    sx_flow_run(flow, launches, count, &recorder, &(Recording){orbits, watch, data}, cancellable);
    return orbits;
}

/* Returns that step. */
static SxStep
cut_last_step(SxOrbit *self, double time)
{
    SxStep last = sx_orbit_get_step(self, self->n_steps - 1);
    Node *node = get_node(self, self->n_steps - 1);

    for (guint i = 0; i < last.dimension && time != last.t1; i++)
        sx_piece_truncate(&node->pieces[i], (time - last.t0) / (last.t1 - last.t0));
    node->t1 = last.t1 = time;
    return last;
}

void
sx_orbit_end_at(SxOrbit *self, double time)
{
    SxSummary *summary = sx_summary_new(cut_last_step(self, time).dimension);

    for (guint k = 0; k < self->n_steps; k++) {
        SxStep step = sx_orbit_get_step(self, k);

        if (!get_node(self, k)->uneventful || k == self->n_steps - 1)
            sx_summary_add_step(summary, &step);
    }
    summary->end = SX_END_TIME;
    g_free(self->summary);
    self->summary = summary;
}

void
sx_orbit_repeat(SxOrbit *self, guint first, double time)
{
    double reached = self->summary->time;
    double period = reached - sx_orbit_get_step(self, first).t0;

    for (guint k = first; (time - reached) * period > 0; k++) {
        SxStep step = sx_orbit_get_step(self, k);

        reached += step.t1 - step.t0;
        step.t1 = reached;
        append(self, &step);
    }

    SxStep last = cut_last_step(self, time);
    sx_summary_add_step(self->summary, &last);
}

SxOrbit *
sx_orbit_copy_from(const SxOrbit *self, double time)
{
    SxOrbit *copy = orbit_new();
    g_autofree SxPiece *pieces = g_new(SxPiece, self->summary->dimension);

    for (guint k = 0; k < self->n_steps; k++) {
        SxStep step = sx_orbit_get_step(self, k);

        if (fabs(step.t1) <= time && k + 1 < self->n_steps)
            continue;
        if (fabs(step.t0) < time && step.t0 != step.t1) {
            double cut = copysign(fmin(time, fabs(step.t1)), step.t1);
            double theta = (cut - step.t0) / (step.t1 - step.t0);

            for (guint i = 0; i < step.dimension; i++)
                pieces[i] = sx_piece_part(&step.pieces[i], theta, 1);
            step.pieces = pieces;
            step.t0 = cut;
        }
        add_step(copy, &step);
    }
    g_assert(copy->summary);
    copy->summary->end = self->summary->end;
    for (guint i = 0; i < self->summary->dimension; i++)
        copy->summary->variables[i].extinct_time = self->summary->variables[i].extinct_time;
    return copy;
}

const SxSummary *
sx_orbit_get_summary(const SxOrbit *self)
{
    return self->summary;
}

guint
sx_orbit_n_steps(const SxOrbit *self)
{
    return self->n_steps;
}

SxStep
sx_orbit_get_step(const SxOrbit *self, guint index)
{
    const Node *node = get_node(self, index);

    return (SxStep){
        .t0 = index == 0 ? self->t0 : get_node(self, index - 1)->t1,
        .t1 = node->t1,
        .dimension = self->summary->dimension,
        .pieces = node->pieces,
        .sliding = node->sliding,
        .after_jump = node->after_jump,
        .environment = node->environment,
        .nonnegative = self->nonnegative,
    };
}

SxStep
sx_orbit_find_step(const SxOrbit *self, double time, double *theta)
{
    double direction = self->summary->time < self->t0 ? -1 : 1;
    guint first = 0;
    guint last = self->n_steps - 1;

    while (first < last) {
        guint middle = first + (last - first) / 2;
        if (direction * (get_node(self, middle)->t1 - time) <= 0)
            first = middle + 1;
        else
            last = middle;
    }

    SxStep step = sx_orbit_get_step(self, first);
    *theta = step.t1 == step.t0 ? 1 : CLAMP((time - step.t0) / (step.t1 - step.t0), 0, 1);
    return step;
}

void
sx_orbit_state_at(const SxOrbit *self, double time, double *state, double *logs)
{
    double theta;
    SxStep step = sx_orbit_find_step(self, time, &theta);

    sx_step_state(&step, theta, state, logs);
}
