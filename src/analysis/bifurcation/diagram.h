/* How equilibria and cycles depend on one parameter. Immutable, so threads may share it.
 * It comes in two stages: the equilibria, which are quick, and then the cycles. */
#pragma once

#include "analysis/bifurcation/bifurcation.h"
#include "analysis/bifurcation/sweep.h"
#include "model/system.h"

#include <gio/gio.h>

/* How a long computation is watched. Any member may be NULL, and so may the whole. */
typedef struct {
    GCancellable *cancellable;
    void (*progress)(double share, gpointer data); /* of this stage; on the computing thread */
    gpointer data;
} SxWatch;

typedef enum {
    SX_DIAGRAM_NOTE_TIME_DEPENDENT = 1 << 0, /* so it is empty */
    SX_DIAGRAM_NOTE_NON_ISOLATED = 1 << 1,   /* curves of equilibria are left out */
    SX_DIAGRAM_NOTE_INCOMPLETE = 1 << 2,     /* the work allowed ran out */
} SxDiagramNote;

typedef struct {
    SxSystem *system; /* as it was given, at the user's own value */
    SxSweep sweep;
    gboolean has_cycles; /* whether they were sought */
    GPtrArray *branches; /* SxBranch, those of equilibria first */
    GArray *points;      /* SxBifurcation, by rising value, each once */
    guint notes;         /* SxDiagramNote flags */
} SxDiagram;

/* The branches of equilibria in the box, with their points. NULL if cancelled. */
SxDiagram *sx_diagram_new(SxSystem *system, SxSweep sweep, const SxWatch *watch);

/* A new diagram with all of @self, a first stage, and the cycles too. NULL if cancelled. */
SxDiagram *sx_diagram_with_cycles(const SxDiagram *self, const SxWatch *watch);

SxDiagram *sx_diagram_ref(SxDiagram *self);
void sx_diagram_unref(SxDiagram *self);

/* Whether @system differs from the diagram's at most in the value of the swept parameter. */
gboolean sx_diagram_holds_for(const SxDiagram *self, SxSystem *system);

static inline const SxBifurcation *
sx_diagram_point(const SxDiagram *self, guint index)
{
    return &g_array_index(self->points, SxBifurcation, index);
}

/* A translated sentence. */
const char *sx_diagram_note_describe(SxDiagramNote note);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxDiagram, sx_diagram_unref)
