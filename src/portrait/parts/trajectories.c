#include "portrait/parts/trajectories.h"

#include "base/lanes.h"
#include "base/parallel.h"
#include "integrate/record/closed-orbit.h"
#include "portrait/geometry/wrapping.h"

/* The steps that all orbits of a portrait share in each stage, and the most for one. These bound
 * time and memory for any span and any number of starts. An orbit that runs out in the quick
 * stage is shown as far as it came, and followed again in the slow one. If it runs out there
 * too, the deep stage follows it further, and thins it to as many steps as the slow one allows. */
static const struct {
    guint shared;
    guint each;
} step_limits[] = {
    [SX_STAGE_QUICK] = {400000, 10000},
    [SX_STAGE_SLOW] = {2200000, 1000000},
    [SX_STAGE_DEEP] = {88000000, 40000000},
};
#define MIN_STEPS 16

/* The limits are for this many variables, and shrink for more. */
#define PLAIN_DIMENSION 3

/* A fixed scheme's steps are many and cheap, so the quick stage allows this many times more. */
#define FIXED_STEP_ALLOWANCE 12

/* With more orbits than this to integrate, the quick stage uses a loose tolerance. The accurate
 * ones wait for the deep stage, so that they do not delay the cycles. */
#define MAX_EXACT_ORBITS 4
#define DRAFT_TOLERANCE 1e-5

/* A sample path keeps this many of its straight steps; fewer when all paths together would hold
 * more values than this. */
#define PATH_RESOLUTION 8192
#define MIN_PATH_RESOLUTION 1024
#define PATH_VALUES (8 * PATH_RESOLUTION)

/* So in the slow stage only time limits a path's steps: this many for every few values. */
#define MAX_PATH_STEPS 20000000
#define VALUES_AT_ONCE 8

/* In the quick stage, for a path that is accurate between its events, at some microseconds each. */
#define QUICK_EXACT_STEPS 2500

/* A fixed scheme has left the true orbit once a variable differs by this share of the box. */
#define DEPARTURE 0.05
#define CHECKS_A_STEP 4

/* The orbits that one start can have. */
typedef enum {
    FORWARD,
    BACKWARD,
    ACCURATE,
    TWIN,
    N_KINDS,
} Kind;

G_STATIC_ASSERT(G_N_ELEMENTS(((SxTrajectory *)NULL)->followed) == N_KINDS);

/* The integration of the missing orbits, in shares for several threads. */
typedef struct {
    const SxPartJob *job;
    GPtrArray *trajectories;
    guint n_shares;
    gboolean drafts[N_KINDS];
} Work;

static SxOrbit **
orbit_of(SxTrajectory *trajectory, Kind kind)
{
    SxOrbit **const places[N_KINDS] = {&trajectory->orbit, &trajectory->past, &trajectory->accurate,
                                       &trajectory->twin};

    return places[kind];
}

static GPtrArray **
curves_of(SxTrajectory *trajectory, Kind kind)
{
    GPtrArray **const places[N_KINDS] = {&trajectory->curves, &trajectory->past_curves,
                                         &trajectory->accurate_curves, &trajectory->twin_curves};

    return places[kind];
}

static gboolean
is_wanted(const SxDocument *document, Kind kind)
{
    if (kind == FORWARD)
        return TRUE;
    if (sx_model_is_noisy(&document->model))
        return kind == TWIN && document->portrait->layers.has[SX_LAYER_TWINS];
    if (kind == BACKWARD)
        return sx_document_get_layers(document).has[SX_LAYER_PAST];
    return kind == ACCURATE && document->study.method.scheme != SX_SCHEME_ADAPTIVE;
}

static gboolean
is_path(const SxDocument *document, Kind kind)
{
    return kind == FORWARD && sx_model_is_noisy(&document->model) && document->study.time >= 0;
}

static void
trajectory_free(gpointer data)
{
    for (Kind kind = 0; kind < N_KINDS; kind++) {
        g_clear_pointer(orbit_of(data, kind), sx_orbit_unref);
        g_clear_pointer(curves_of(data, kind), g_ptr_array_unref);
    }
    g_clear_pointer(&((SxTrajectory *)data)->state_curves, g_ptr_array_unref);
    g_clear_pointer(&((SxTrajectory *)data)->increment_cache, sx_increment_cache_unref);
    g_free(data);
}

/* A sample path's noise depends on its index, so that is part of its key. */
static GBytes *
start_key(const SxDocument *document, guint index)
{
    if (is_path(document, FORWARD)) {
        GByteArray *key = g_byte_array_append(g_byte_array_new(), (guint8 *)&index, sizeof index);
        return g_byte_array_free_to_bytes(
            g_byte_array_append(key, (const guint8 *)document->study.starts[index].state,
                                document->model.n_variables * sizeof(double)));
    }
    return g_bytes_new_static(document->study.starts[index].state,
                              document->model.n_variables * sizeof(double));
}

/* The earlier trajectories by their starts, if their orbits still hold. */
static GHashTable *
index_earlier_trajectories(const SxPartJob *job)
{
    GHashTable *index =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    const GPtrArray *trajectories = job->earlier;

    if (!trajectories)
        return index;

    const SxOrigin *origin = job->earlier_origin;
    const SxDocument *document = sx_document_of(origin->system);
    if (sx_system_same_flow(origin->system, job->portrait->system) &&
        origin->tolerance == job->tolerance &&
        document->portrait->transient ==
            sx_document_of(job->portrait->system)->portrait->transient &&
        document->study.time == sx_system_get_study(job->portrait->system)->time)
        for (guint i = 0; i < trajectories->len; i++)
            g_hash_table_insert(index, start_key(document, i), trajectories->pdata[i]);
    return index;
}

static gboolean
wants_more_steps(const SxOrbit *orbit, guint limit)
{
    /* Rejected steps count against a limit too, and the margin spares a second try for little. */
    return sx_orbit_get_summary(orbit)->end == SX_END_TOO_LONG &&
           sx_orbit_n_steps(orbit) < limit / 2;
}

static gboolean
has_fixed_steps(const SxDocument *document, Kind kind)
{
    return kind <= BACKWARD && document->study.method.scheme != SX_SCHEME_ADAPTIVE;
}

/* A path is thinned as it is drawn, and an orbit's past is not worth the time, and iterates
 * cannot be joined. */
static gboolean
may_be_thinned(const SxDocument *document, Kind kind)
{
    return kind != BACKWARD && !is_path(document, kind) && !document->model.is_map;
}

static guint
step_limit(const SxDocument *document, Kind kind, SxStage stage)
{
    guint n_orbits = document->study.n_starts * (is_wanted(document, BACKWARD) ? 2 : 1);
    SxStage row = MIN(stage, may_be_thinned(document, kind) ? SX_STAGE_DEEP : SX_STAGE_SLOW);
    guint each = step_limits[row].each;
    guint share = step_limits[row].shared / MAX(1, n_orbits);

    if (is_path(document, kind) && stage > SX_STAGE_QUICK)
        return MAX(MIN_STEPS,
                   MAX_PATH_STEPS / MAX(1, document->study.n_starts * document->model.n_variables /
                                               VALUES_AT_ONCE));
    if (is_path(document, kind) && document->model.n_transitions > 0 &&
        document->model.n_sources == 0 && !has_fixed_steps(document, kind))
        each = QUICK_EXACT_STEPS;
    if (stage == SX_STAGE_QUICK && has_fixed_steps(document, kind))
        each *= FIXED_STEP_ALLOWANCE;
    return MAX(MIN_STEPS, MIN(share, each) * PLAIN_DIMENSION /
                              MAX(document->model.n_variables, PLAIN_DIMENSION));
}

/* Whether an orbit that ran out of steps in the slow stage would finish in the deep one, at the
 * same mean step size. */
static gboolean
is_within_reach(const SxDocument *document, const SxOrbit *orbit, Kind kind)
{
    const SxSummary *summary = sx_orbit_get_summary(orbit);

    return summary->end == SX_END_TOO_LONG && may_be_thinned(document, kind) &&
           step_limit(document, kind, SX_STAGE_SLOW) * fabs(document->study.time) <
               step_limit(document, kind, SX_STAGE_DEEP) * fabs(summary->time);
}

/* The stage that would do better, or SX_N_STAGES. */
static SxStage
due_stage(const SxDocument *document, SxTrajectory *trajectory, Kind kind)
{
    const SxOrbit *orbit = *orbit_of(trajectory, kind);

    if (trajectory->followed[kind] < SX_STAGE_SLOW &&
        wants_more_steps(orbit, step_limit(document, kind, SX_STAGE_SLOW)))
        return SX_STAGE_SLOW;
    if (trajectory->followed[kind] < SX_STAGE_DEEP && is_within_reach(document, orbit, kind))
        return SX_STAGE_DEEP;
    return trajectory->draft && !is_path(document, kind) ? SX_STAGE_DEEP : SX_N_STAGES;
}

static void
reuse(const SxPartJob *job, SxTrajectory *trajectory, SxTrajectory *earlier, Kind kind)
{
    const SxDocument *document = sx_document_of(job->portrait->system);

    if (!is_wanted(document, kind) || !*orbit_of(earlier, kind) ||
        job->stage >= due_stage(document, earlier, kind))
        return;
    trajectory->followed[kind] = earlier->followed[kind];
    trajectory->draft |= earlier->draft && !is_path(document, kind);
    *orbit_of(trajectory, kind) = sx_orbit_ref(*orbit_of(earlier, kind));
    if (kind == FORWARD && earlier->increment_cache)
        trajectory->increment_cache = sx_increment_cache_ref(earlier->increment_cache);
    if (!sx_plane_equal(&job->earlier_origin->plane, &job->portrait->plane))
        return;
    *curves_of(trajectory, kind) = g_ptr_array_ref(*curves_of(earlier, kind));
    if (kind == FORWARD && earlier->state_curves)
        trajectory->state_curves = g_ptr_array_ref(earlier->state_curves);
}

static double
path_resolution(const SxDocument *document)
{
    guint share = PATH_VALUES / document->model.n_variables / MAX(1, document->study.n_starts);

    if (document->model.is_map)
        return 0;
    return document->study.time / CLAMP(share, MIN_PATH_RESOLUTION, PATH_RESOLUTION);
}

static gboolean
is_drafted(const SxPartJob *job, const GPtrArray *trajectories, Kind kind)
{
    const SxDocument *document = sx_document_of(job->portrait->system);
    guint missing = 0;

    for (guint i = 0; i < trajectories->len; i++)
        missing += !*orbit_of(trajectories->pdata[i], kind);
    return job->stage == SX_STAGE_QUICK && missing > MAX_EXACT_ORBITS && !document->model.is_map &&
           job->tolerance < DRAFT_TOLERANCE && !is_path(document, kind) &&
           (kind == TWIN || document->study.method.scheme == SX_SCHEME_ADAPTIVE);
}

/* For the paths from @first on, with the noise that the earlier ones had. */
static SxIncrementCache **
inherit_replay(const Work *work, guint first)
{
    const GPtrArray *earlier = work->job->earlier;
    const SxTrajectory *predecessor =
        earlier && first < earlier->len ? earlier->pdata[first] : NULL;
    SxTrajectory *trajectory = work->trajectories->pdata[first];

    if (predecessor && predecessor->increment_cache)
        trajectory->increment_cache = sx_increment_cache_ref(predecessor->increment_cache);
    return &trajectory->increment_cache;
}

/* Records the orbits of one kind that are missing from @first up to @end, all in one run. */
static void
record(const Work *work, guint first, guint end, Kind kind)
{
    const SxPartJob *job = work->job;
    const SxDocument *document = sx_document_of(job->portrait->system);
    g_autoptr(GArray) launches = g_array_new(FALSE, FALSE, sizeof(SxLaunch));
    g_autoptr(GPtrArray) owners = g_ptr_array_new();

    for (guint i = first; i < end; i++) {
        SxLaunch launch = {document->study.starts[i].state, 0,
                           kind == BACKWARD ? -document->study.time : document->study.time, i};
        if (*orbit_of(work->trajectories->pdata[i], kind))
            continue;
        g_array_append_val(launches, launch);
        g_ptr_array_add(owners, work->trajectories->pdata[i]);
    }
    if (launches->len == 0)
        return;

    SxFlowOptions options = {
        .tolerance = work->drafts[kind] ? DRAFT_TOLERANCE : job->tolerance,
        .max_steps = step_limit(document, kind, job->stage),
        .as_written = has_fixed_steps(document, kind),
        .noisy = is_path(document, kind),
        .resolution = path_resolution(document),
    };
    if (options.noisy && job->stage == SX_STAGE_QUICK && launches->len == end - first)
        options.increment_cache = inherit_replay(work, first);

    g_autoptr(SxFlow) flow = sx_flow_new(job->portrait->system, options);
    const SxLaunch *all = &g_array_index(launches, SxLaunch, 0);
    g_autoptr(GPtrArray) orbits = NULL;
    double transient = document->portrait->transient;

    if (work->drafts[kind])
        orbits = sx_closed_orbit_record(flow, all, launches->len, job->cancellable);
    else if (job->stage == SX_STAGE_DEEP && may_be_thinned(document, kind))
        orbits = sx_orbit_record_thinned(
            flow, all, launches->len, step_limit(document, kind, SX_STAGE_SLOW), job->cancellable);
    else
        orbits = sx_orbit_record(flow, all, launches->len, NULL, NULL, job->cancellable);
    for (guint i = 0; i < orbits->len; i++) {
        SxTrajectory *trajectory = owners->pdata[i];
        *orbit_of(trajectory, kind) = transient > 0
                                          ? sx_orbit_copy_from(orbits->pdata[i], transient)
                                          : sx_orbit_ref(orbits->pdata[i]);
        trajectory->followed[kind] = job->stage;
        trajectory->draft |= work->drafts[kind];
    }
}

/* The path's own curves are those of all its states. */
static void
draw_by_state(SxTrajectory *trajectory, SxProjection *projection)
{
    trajectory->state_curves = sx_curves_by_state(trajectory->orbit, projection);
    trajectory->curves = sx_curves_new();
    for (guint state = 0; state < trajectory->state_curves->len; state++) {
        GPtrArray *curves = trajectory->state_curves->pdata[state];
        for (guint i = 0; i < curves->len; i++)
            g_ptr_array_add(trajectory->curves, g_array_ref(curves->pdata[i]));
    }
}

static gboolean
ends_early(const SxSummary *summary)
{
    return summary->end != SX_END_TIME && summary->end != SX_END_TOO_LONG;
}

/* When the orbits first differ, or only one of them ends early; NaN if never. They are compared at
 * a few times in each accurate step, so a brief departure can be missed. A phase lag along the same
 * path counts as a departure. */
static double
departure_time(const SxOrbit *scheme, const SxOrbit *accurate, const SxRange *box)
{
    const SxSummary *ours = sx_orbit_get_summary(scheme);
    const SxSummary *truth = sx_orbit_get_summary(accurate);
    g_autofree double *state = g_new(double, 2 * truth->dimension);
    double *true_state = state + truth->dimension;

    for (guint i = 0; i < sx_orbit_n_steps(accurate); i++) {
        SxStep step = sx_orbit_get_step(accurate, i);

        for (guint k = 0; k < CHECKS_A_STEP && step.t1 > step.t0; k++) {
            double theta = (k + 0.5) / CHECKS_A_STEP;
            double time = sx_step_time(&step, theta);

            if (time > ours->time)
                return ends_early(ours) ? ours->time : NAN;
            sx_step_state(&step, theta, true_state, NULL);
            sx_orbit_state_at(scheme, time, state, NULL);
            for (guint v = 0; v < truth->dimension; v++)
                if (fabs(state[v] - true_state[v]) > DEPARTURE * (box[v].hi - box[v].lo))
                    return time;
        }
    }
    return ends_early(truth) && !ends_early(ours) ? truth->time : NAN;
}

static void
draw_trajectory(const SxPartJob *job, SxTrajectory *trajectory)
{
    SxSystem *system = job->portrait->system;
    const SxDocument *document = sx_document_of(system);

    if (!trajectory->curves && document->model.n_states > 0)
        draw_by_state(trajectory, job->projection);
    if (!trajectory->curves && is_path(document, FORWARD))
        trajectory->curves = sx_curves_from_path(trajectory->orbit, job->projection);
    for (Kind kind = 0; kind < N_KINDS; kind++) {
        if (*orbit_of(trajectory, kind) && !*curves_of(trajectory, kind))
            *curves_of(trajectory, kind) =
                sx_curves_from_orbit(*orbit_of(trajectory, kind), job->projection);
    }
    if (trajectory->accurate)
        trajectory->departure_time =
            departure_time(trajectory->orbit, trajectory->accurate, sx_system_get_box(system));
}

/* How many trajectories come before @share. The shares are as even as they can be without taking
 * more vectors than one run would, and the last, which runs beside the other parts, is the
 * smallest. */
static guint
count_before(const Work *work, guint share)
{
    guint rest = work->trajectories->len;

    for (guint left = work->n_shares; left > share; left--)
        rest -= MIN(rest / left, (guint)sx_lanes_pad(rest) / SX_LANE_BLOCK / left * SX_LANE_BLOCK);
    return rest;
}

static void
do_share(guint share, gpointer data)
{
    const Work *work = data;
    const SxPartJob *job = work->job;
    guint first = count_before(work, share);
    guint end = count_before(work, share + 1);

    for (Kind kind = 0; kind < N_KINDS; kind++)
        if (is_wanted(sx_document_of(job->portrait->system), kind))
            record(work, first, end, kind);
    for (guint i = first; i < end && !g_cancellable_is_cancelled(job->cancellable); i++)
        draw_trajectory(job, work->trajectories->pdata[i]);
}

/* A share fills at least half of a vector. Paths whose step is chosen for them all stay together,
 * so that the picture does not depend on the number of cores. */
static guint
count_shares(const SxPartJob *job)
{
    const SxModel *model = sx_system_get_model(job->portrait->system);
    const SxStudy *study = sx_system_get_study(job->portrait->system);
    SxScheme scheme = study->method.scheme;

    if (!sx_projection_is_shareable(job->projection) ||
        (model->n_sources > 0 && scheme != SX_SCHEME_EULER && scheme != SX_SCHEME_MILSTEIN))
        return 1;
    return MIN((guint)sx_lanes_pad(study->n_starts) / SX_LANE_BLOCK,
               sx_parallel_threads(job->threads));
}

static void
fill_in(const SxPartJob *job, GPtrArray *trajectories)
{
    Work work = {job, trajectories, count_shares(job)};

    for (Kind kind = 0; kind < N_KINDS; kind++)
        work.drafts[kind] = is_drafted(job, trajectories, kind);
    sx_parallel_run(work.n_shares, work.n_shares, do_share, &work);
}

static gboolean
is_unfinished(const SxPartJob *job, SxTrajectory *trajectory)
{
    for (Kind kind = 0; kind < N_KINDS; kind++) {
        SxStage due = *orbit_of(trajectory, kind)
                          ? due_stage(sx_document_of(job->portrait->system), trajectory, kind)
                          : SX_N_STAGES;
        if (due > job->stage && due < SX_N_STAGES)
            return TRUE;
    }
    return FALSE;
}

gpointer
sx_trajectories_compute(SxPartJob *job)
{
    const SxDocument *document = sx_document_of(job->portrait->system);
    g_autoptr(GHashTable) earlier_trajectories = index_earlier_trajectories(job);
    GPtrArray *trajectories = g_ptr_array_new_full(document->study.n_starts, trajectory_free);

    for (guint i = 0; i < document->study.n_starts; i++) {
        g_autoptr(GBytes) key = start_key(document, i);
        SxTrajectory *earlier = g_hash_table_lookup(earlier_trajectories, key);
        SxTrajectory *trajectory = g_new0(SxTrajectory, 1);

        trajectory->departure_time = NAN;
        trajectory->start =
            sx_wrapping_place(job->projection, 0, document->study.starts[i].state, NULL);
        for (Kind kind = 0; earlier && kind < N_KINDS; kind++)
            reuse(job, trajectory, earlier, kind);
        g_ptr_array_add(trajectories, trajectory);
    }
    fill_in(job, trajectories);
    for (guint i = 0; i < trajectories->len; i++) {
        SxTrajectory *trajectory = trajectories->pdata[i];

        trajectory->unfinished = is_unfinished(job, trajectory);
        job->unfinished |= trajectory->unfinished;
    }
    return trajectories;
}

gboolean
sx_trajectories_same_starts(const SxDocument *a, const SxDocument *b)
{
    if (a->study.time != b->study.time || a->study.n_starts != b->study.n_starts ||
        a->portrait->transient != b->portrait->transient)
        return FALSE;
    for (guint i = 0; i < a->study.n_starts; i++)
        for (guint v = 0; v < a->model.n_variables; v++)
            if (a->study.starts[i].state[v] != b->study.starts[i].state[v])
                return FALSE;
    return TRUE;
}
