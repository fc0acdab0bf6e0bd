#include "solve/orbit.h"

#define MOST_BYTES_AN_ORBIT ((gsize)96 << 20)
#define MOST_BYTES_IN_ALL ((gsize)256 << 20)

typedef struct {
    double t1;
    guint environment;
    guint sliding : 1;
    guint after_jump : 1;
} Node;

struct SxOrbit {
    SxSummary *summary;
    double t0;
    GArray *nodes;  /* one for each step */
    GArray *pieces; /* step after step */
};

typedef struct {
    GPtrArray *orbits;
    gboolean (*watch)(guint orbit, const SxStep *step, gpointer data);
    gpointer data;
    gsize bytes;
} Recording;

static SxOrbit *
orbit_new(void)
{
    SxOrbit *self = g_atomic_rc_box_new0(SxOrbit);

    self->nodes = g_array_new(FALSE, FALSE, sizeof(Node));
    self->pieces = g_array_new(FALSE, FALSE, sizeof(SxPiece));
    return self;
}

static void
clear(gpointer data)
{
    SxOrbit *self = data;

    g_free(self->summary);
    g_array_unref(self->nodes);
    g_array_unref(self->pieces);
}

SxOrbit *
sx_orbit_ref(SxOrbit *self)
{
    return g_atomic_rc_box_acquire(self);
}

void
sx_orbit_unref(SxOrbit *self)
{
    g_atomic_rc_box_release_full(self, clear);
}

static gboolean
record_step(guint index, const SxStep *step, gpointer data)
{
    Recording *recording = data;
    SxOrbit *self = recording->orbits->pdata[index];
    Node node = {step->t1, step->environment, step->sliding != 0, step->after_jump != 0};
    gsize bytes = sizeof node + step->dimension * sizeof(SxPiece);

    if (!self->summary) {
        self->summary = sx_summary_new(step->dimension);
        self->t0 = step->t0;
    }
    if (!step->uneventful)
        sx_summary_add_step(self->summary, step);
    g_array_append_val(self->nodes, node);
    g_array_append_vals(self->pieces, step->pieces, step->dimension);
    recording->bytes += bytes;

    if (recording->watch && !recording->watch(index, step, recording->data))
        return FALSE;
    if (self->nodes->len * bytes < MOST_BYTES_AN_ORBIT && recording->bytes < MOST_BYTES_IN_ALL)
        return TRUE;
    self->summary->end = SX_END_TOO_LONG;
    return FALSE;
}

static void
record_end(guint index, SxEnd end, gpointer data)
{
    const Recording *recording = data;
    SxOrbit *self = recording->orbits->pdata[index];
    SxStep last = sx_orbit_get_step(self, self->nodes->len - 1);

    sx_summary_add_step(self->summary, &last);
    if (self->summary->end != SX_END_TOO_LONG)
        self->summary->end = end;
}

GPtrArray *
sx_orbit_record(SxFlow *flow, const SxLaunch *launches, guint count,
                gboolean (*watch)(guint orbit, const SxStep *step, gpointer data), gpointer data,
                GCancellable *cancellable)
{
    static const SxObserver recorder = {record_step, record_end};
    GPtrArray *orbits = g_ptr_array_new_full(count, (GDestroyNotify)sx_orbit_unref);

    for (guint k = 0; k < count; k++)
        g_ptr_array_add(orbits, orbit_new());
    sx_flow_run(flow, launches, count, &recorder, &(Recording){orbits, watch, data}, cancellable);
    return orbits;
}

const SxSummary *
sx_orbit_get_summary(const SxOrbit *self)
{
    return self->summary;
}

guint
sx_orbit_n_steps(const SxOrbit *self)
{
    return self->nodes->len;
}

SxStep
sx_orbit_get_step(const SxOrbit *self, guint index)
{
    const Node *node = &g_array_index(self->nodes, Node, index);
    guint dimension = self->summary->dimension;

    return (SxStep){
        .t0 = index == 0 ? self->t0 : node[-1].t1,
        .t1 = node->t1,
        .dimension = dimension,
        .pieces = &g_array_index(self->pieces, SxPiece, (gsize)index * dimension),
        .sliding = node->sliding,
        .after_jump = node->after_jump,
        .environment = node->environment,
    };
}

void
sx_orbit_state_at(const SxOrbit *self, double time, double *state, double *logs)
{
    double direction = self->summary->time < self->t0 ? -1 : 1;
    guint first = 0;
    guint last = self->nodes->len - 1;

    while (first < last) {
        guint middle = first + (last - first) / 2;
        if (direction * (g_array_index(self->nodes, Node, middle).t1 - time) <= 0)
            first = middle + 1;
        else
            last = middle;
    }

    SxStep step = sx_orbit_get_step(self, first);
    double theta = step.t1 == step.t0 ? 1 : (time - step.t0) / (step.t1 - step.t0);
    sx_step_state(&step, CLAMP(theta, 0, 1), state, logs);
}
