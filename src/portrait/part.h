/* The parts that a portrait is made of. To add a layer, give SxPortrait a field for it and add a
 * row to the table in parts.c: reuse, staleness, merging and cancellation follow from the row. */
#pragma once

#include "portrait/results.h"

/* What a result depends on. Every part depends on the flow. */
typedef enum {
    SX_ON_PLANE = 1 << 0,   /* it is in plotted units, and made for these ranges and pixels */
    SX_ON_SEARCH = 1 << 1,  /* where analysis looks, which is the box and the view */
    SX_ON_REGIONS = 1 << 2, /* it has an entry for each of them */
    SX_ON_TEXT = 1 << 3,    /* anything else in the document */
    SX_ON_SLICE = 1 << 4,   /* where hidden variables are held */
    SX_ON_MOMENT = 1 << 5,  /* the time at which a moving field is shown */
} SxDependencies;

/* What a result was made for. */
typedef struct {
    SxSystem *system;
    SxPlane plane;
    double tolerance;
} SxOrigin;

typedef struct {
    const SxPortrait *portrait; /* in which the parts of earlier rows are up to date */
    SxProjection *projection;
    double tolerance;
    SxStage stage;
    GCancellable *cancellable; /* once it is cancelled, any result will do */
    guint threads;             /* as in SxSearch */

    /* The part's last result, or NULL. It has the same variables, and perhaps nothing else. */
    gconstpointer earlier;
    const SxOrigin *earlier_origin;

    /* Set this to be called again: in the next stage, or in the last one for another round. */
    gboolean unfinished;
    guint round; /* how often that has happened; if ever, the earlier result is the last round's */
} SxPartJob;

static inline SxSearch
sx_part_job_search(const SxPartJob *self, const SxRange *box)
{
    return (SxSearch){self->portrait->system, box, self->tolerance, self->cancellable,
                      self->threads};
}

/* The same job for another portrait, with no earlier result. */
static inline SxPartJob
sx_part_job_for(const SxPartJob *self, const SxPortrait *portrait, SxProjection *projection)
{
    return (SxPartJob){portrait,    projection,        self->tolerance,
                       self->stage, self->cancellable, self->threads};
}

typedef struct {
    SxLayerSet layers;
    gboolean listed;     /* computed even while hidden; in the deep stage, not for a figure */
    gboolean in_figures; /* a listed part that a figure needs all the same */
    SxStage stage;
    gboolean
        independent; /* it reads no part and no quick part reads it, so it may run in parallel */
    guint max_quick_variables; /* unless 0; with more, it waits for the slow stage */
    SxDependencies dependencies;

    /* For a part that only some models have: whether this one does. May be NULL. */
    gboolean (*applies)(const SxSystem *system);

    /* For a part that reads only a little of the text: whether that agrees. May be NULL. */
    gboolean (*same_input)(const SxDocument *a, const SxDocument *b);

    /* For a result that outlasts some changes of the flow: whether it does. May be NULL. */
    gboolean (*holds_for)(gconstpointer result, SxSystem *system);

    /* The result, which may be NULL, goes to this offset in SxPortrait. */
    gpointer (*compute)(SxPartJob *job);
    gsize field;
    GDestroyNotify free; /* NULL for a GPtrArray */

    /* Instead of compute, for an array that depends on the projection alone. */
    GPtrArray *(*trace)(SxProjection *projection, GCancellable *cancellable);

    /* For findings that hold on any plane: their shapes on one, and the offset for those. */
    GPtrArray *(*draw)(gconstpointer findings, SxProjection *projection);
    gsize shapes_field;
} SxPart;

extern const SxPart sx_parts[];
extern const guint sx_n_parts;
