#include "portrait/parts/parts.h"

#include "lang/comparison.h"
#include "portrait/parts/trajectories.h"

static void
compared_free(gpointer data)
{
    SxCompared *self = data;

    g_clear_pointer(&self->system, sx_system_unref);
    g_ptr_array_unref(self->trajectories);
    g_free(self);
}

static const SxCompared *
find_earlier(const SxPartJob *job, const SxSystem *system)
{
    const GPtrArray *earlier = job->earlier;

    for (guint i = 0; earlier && i < earlier->len; i++) {
        const SxCompared *candidate = earlier->pdata[i];
        if (candidate->system && sx_system_same_flow(candidate->system, system))
            return candidate;
    }
    return NULL;
}

/* Its orbits are followed as those of a portrait of its own. */
static GPtrArray *
follow(SxPartJob *job, const SxCompared *self)
{
    g_autoptr(SxProjection) projection = sx_projection_new(self->system, &self->plane);
    const SxCompared *earlier = find_earlier(job, self->system);
    SxPortrait portrait = {self->system, self->plane};
    SxOrigin origin = {0};
    SxPartJob own = sx_part_job_for(job, &portrait, projection);

    if (earlier) {
        origin = (SxOrigin){earlier->system, earlier->plane, job->earlier_origin->tolerance};
        own.earlier = earlier->trajectories;
        own.earlier_origin = &origin;
    }

    GPtrArray *trajectories = sx_trajectories_compute(&own);
    job->unfinished |= own.unfinished;
    return trajectories;
}

static SxCompared *
compared_new(SxPartJob *job, guint index)
{
    const SxDocument *host = sx_document_of(job->portrait->system);
    g_autoptr(SxDocument) document = sx_comparison_load(host, index);
    SxCompared *self = g_new0(SxCompared, 1);

    self->system = document ? sx_document_compile(document, NULL) : NULL;
    self->plane = job->portrait->plane;
    self->fits = self->system && sx_plane_translate(&self->plane, host, document);

    /* The time series may still show it, so it is followed on a plane without pixels. */
    if (!self->fits)
        self->plane = (SxPlane){0};
    self->trajectories = self->system ? follow(job, self) : g_ptr_array_new();
    return self;
}

gpointer
sx_comparisons_compute(SxPartJob *job)
{
    guint count = sx_document_of(job->portrait->system)->n_comparisons;
    GPtrArray *comparisons = g_ptr_array_new_full(count, compared_free);

    for (guint i = 0; i < count; i++)
        g_ptr_array_add(comparisons, compared_new(job, i));
    return comparisons;
}
