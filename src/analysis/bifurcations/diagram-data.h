/* What a bifurcation diagram holds. See diagram.h for how to compute one. */
#pragma once

#include "analysis/bifurcations/bifurcation.h"
#include "analysis/bifurcations/sweep.h"
#include "model/system.h"

#include <gio/gio.h>

/* Cancellation and progress for a long computation. It may be NULL, and so may any member.
 */
typedef struct {
    GCancellable *cancellable;
    void (*progress)(double share, gpointer data); /* of this stage; on the computing thread */
    gpointer data;
} SxMonitor;

typedef enum {
    SX_DIAGRAM_NOTE_TIME_DEPENDENT = 1 << 0, /* so it is empty */
    SX_DIAGRAM_NOTE_NON_ISOLATED = 1 << 1,   /* curves of equilibria are left out */
    SX_DIAGRAM_NOTE_INCOMPLETE = 1 << 2,     /* the work allowed ran out */
    SX_DIAGRAM_NOTE_FINAL_STATES = 1 << 3,   /* a branch shows where the first orbit rests */
    SX_DIAGRAM_NOTE_CUT_OFF = 1 << 4,        /* a branch leaves a variable's range */
    SX_DIAGRAM_NOTE_STABLE_CYCLES = 1 << 5,  /* no others were sought */
    SX_DIAGRAM_NOTE_NO_ROOTS = 1 << 6,       /* characteristic roots could not be computed */
} SxDiagramNote;

typedef struct SxDiagram SxDiagram;
struct SxDiagram {
    SxSystem *system; /* as it was given, at the user's own value */
    SxSweep sweep;
    gboolean has_cycles; /* whether they were sought */
    GPtrArray *branches; /* SxBranch, those of equilibria first */
    GArray *points;      /* SxBifurcation, by rising value, each once */
    guint notes;         /* SxDiagramNote flags */
    SxRange *box;        /* what the variables cover, but for branches that run away */
    gboolean *cut_off;   /* for each variable, whether its range ends a branch */
    SxDiagram *reduced;  /* if totals are held, the diagram from which this one is made */
};

static inline const SxBifurcation *
sx_diagram_point(const SxDiagram *self, guint index)
{
    return &g_array_index(self->points, SxBifurcation, index);
}
