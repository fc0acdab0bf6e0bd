#include "analysis/plane/tracks.h"

/* The steps that all orbits of a portrait share in each stage, and the most for one. These bound
 * time and memory for any span and any number of starts. An orbit that runs out in the quick
 * stage is shown as far as it came, and followed again in the slow one. */
static const struct {
    guint shared;
    guint each;
} step_limits[] = {
    [SX_STAGE_QUICK] = {400000, 10000},
    [SX_STAGE_SLOW] = {2200000, 1000000},
};
#define LEAST_STEPS 16

/* The limits are for this many variables, and shrink for more. */
#define PLAIN_DIMENSION 3

/* A fixed scheme's steps are many and cheap, so the quick stage allows this many times more. */
#define FIXED_STEP_ALLOWANCE 12

/* When there are more orbits than this to follow, the quick stage only drafts them. */
#define MOST_EXACT_ORBITS 4
#define DRAFT_TOLERANCE 1e-5

typedef enum {
    FORWARD,
    BACKWARD,
} Direction;

static SxOrbit **
orbit_of(SxTrack *track, Direction direction)
{
    return direction == FORWARD ? &track->orbit : &track->past;
}

static GPtrArray **
curves_of(SxTrack *track, Direction direction)
{
    return direction == FORWARD ? &track->curves : &track->past_curves;
}

static void
track_free(gpointer data)
{
    for (Direction direction = FORWARD; direction <= BACKWARD; direction++) {
        g_clear_pointer(orbit_of(data, direction), sx_orbit_unref);
        g_clear_pointer(curves_of(data, direction), g_ptr_array_unref);
    }
    g_free(data);
}

static GBytes *
start_key(const SxDocument *document, guint index)
{
    return g_bytes_new_static(document->starts[index].state,
                              document->n_variables * sizeof(double));
}

/* The earlier tracks by their starts, if their orbits still hold. */
static GHashTable *
index_earlier_tracks(const SxPartJob *job)
{
    GHashTable *index =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    const GPtrArray *tracks = job->earlier;

    if (!tracks)
        return index;

    const SxOrigin *origin = job->earlier_origin;
    const SxDocument *document = sx_system_get_document(origin->system);
    if (sx_system_same_flow(origin->system, job->portrait->system) &&
        origin->tolerance == job->tolerance &&
        document->time == sx_system_get_document(job->portrait->system)->time)
        for (guint i = 0; i < tracks->len; i++)
            g_hash_table_insert(index, start_key(document, i), tracks->pdata[i]);
    return index;
}

static gboolean
wants_more_steps(const SxOrbit *orbit, guint limit)
{
    /* Rejected steps count against a limit too, and the margin spares a second try for little. */
    return sx_orbit_get_summary(orbit)->end == SX_END_TOO_LONG &&
           sx_orbit_n_steps(orbit) < limit / 2;
}

static guint
step_limit(const SxPartJob *job, SxStage stage, guint n_directions)
{
    const SxDocument *document = sx_system_get_document(job->portrait->system);
    guint share = step_limits[stage].shared / MAX(1, document->n_starts * n_directions);
    guint limit = MIN(share, step_limits[stage].each);

    if (stage == SX_STAGE_QUICK && document->method.scheme != SX_SCHEME_ADAPTIVE)
        limit = MIN(share, limit * FIXED_STEP_ALLOWANCE);
    return MAX(LEAST_STEPS, limit * PLAIN_DIMENSION / MAX(document->n_variables, PLAIN_DIMENSION));
}

static void
reuse(const SxPartJob *job, SxTrack *track, SxTrack *earlier, Direction direction, guint limit)
{
    SxOrbit *orbit = *orbit_of(earlier, direction);

    if (!orbit ||
        (job->stage > SX_STAGE_QUICK && (earlier->draft || wants_more_steps(orbit, limit))))
        return;
    track->draft = earlier->draft;
    *orbit_of(track, direction) = sx_orbit_ref(orbit);
    if (sx_plane_equal(&job->earlier_origin->plane, &job->portrait->plane))
        *curves_of(track, direction) = g_ptr_array_ref(*curves_of(earlier, direction));
}

/* Records the orbits that are missing, all in one run. */
static void
record(const SxPartJob *job, GPtrArray *tracks, guint n_directions, guint limit)
{
    const SxDocument *document = sx_system_get_document(job->portrait->system);
    g_autoptr(GArray) launches = g_array_new(FALSE, FALSE, sizeof(SxLaunch));
    g_autoptr(GPtrArray) owners = g_ptr_array_new();

    for (Direction direction = FORWARD; direction < n_directions; direction++) {
        for (guint i = 0; i < tracks->len; i++) {
            SxLaunch launch = {document->starts[i].state, 0,
                               direction == FORWARD ? document->time : -document->time};
            if (*orbit_of(tracks->pdata[i], direction))
                continue;
            g_array_append_val(launches, launch);
            g_ptr_array_add(owners, tracks->pdata[i]);
        }
    }
    if (launches->len == 0)
        return;

    gboolean draft = job->stage == SX_STAGE_QUICK && launches->len > MOST_EXACT_ORBITS &&
                     job->tolerance < DRAFT_TOLERANCE &&
                     document->method.scheme == SX_SCHEME_ADAPTIVE;
    SxFlowOptions options = {
        .tolerance = draft ? DRAFT_TOLERANCE : job->tolerance,
        .max_steps = limit,
        .as_written = TRUE,
    };
    g_autoptr(SxFlow) flow = sx_flow_new(job->portrait->system, options);
    g_autoptr(GPtrArray) orbits = sx_orbit_record(flow, &g_array_index(launches, SxLaunch, 0),
                                                  launches->len, NULL, NULL, job->cancellable);
    for (guint i = 0; i < orbits->len; i++) {
        SxTrack *track = owners->pdata[i];
        *orbit_of(track, track->orbit ? BACKWARD : FORWARD) = sx_orbit_ref(orbits->pdata[i]);
        track->draft |= draft;
    }
}

gpointer
sx_tracks_compute(SxPartJob *job)
{
    const SxDocument *document = sx_system_get_document(job->portrait->system);
    guint n_directions = document->layers & SX_LAYER_BIT(SX_LAYER_PAST) ? 2 : 1;
    guint limit = step_limit(job, MIN(job->stage, SX_STAGE_SLOW), n_directions);
    guint final_limit = step_limit(job, SX_STAGE_SLOW, n_directions);
    g_autoptr(GHashTable) earlier_tracks = index_earlier_tracks(job);
    GPtrArray *tracks = g_ptr_array_new_full(document->n_starts, track_free);

    for (guint i = 0; i < document->n_starts; i++) {
        g_autoptr(GBytes) key = start_key(document, i);
        SxTrack *earlier = g_hash_table_lookup(earlier_tracks, key);
        SxTrack *track = g_new0(SxTrack, 1);

        track->parting = NAN;
        track->start = sx_projection_point(job->projection, 0, document->starts[i].state, NULL);
        for (Direction direction = FORWARD; earlier && direction < n_directions; direction++)
            reuse(job, track, earlier, direction, limit);
        g_ptr_array_add(tracks, track);
    }
    record(job, tracks, n_directions, limit);

    for (guint i = 0; i < tracks->len && !g_cancellable_is_cancelled(job->cancellable); i++) {
        SxTrack *track = tracks->pdata[i];

        job->unfinished |= track->draft;
        for (Direction direction = FORWARD; direction < n_directions; direction++) {
            const SxOrbit *orbit = *orbit_of(track, direction);
            GPtrArray **curves = curves_of(track, direction);

            if (!*curves)
                *curves = sx_curves_from_orbit(orbit, job->projection);
            if (job->stage == SX_STAGE_QUICK && wants_more_steps(orbit, final_limit))
                job->unfinished = TRUE;
        }
    }
    return tracks;
}
