/* A session's bifurcation diagrams, computed in the background: the one that its pane shows, and
 * one over each slider for its marks. Main thread only.
 *
 * Signals:
 *   changed (): there is another diagram, or one has gone stale or become current again
 *   held (): another solution is held, or none any more
 */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "app/document/session.h"

#define SX_TYPE_DIAGRAM_JOBS (sx_diagram_jobs_get_type())
G_DECLARE_FINAL_TYPE(SxDiagramJobs, sx_diagram_jobs, SX, DIAGRAM_JOBS, GObject)

/* The session owns it. Nothing is computed until this is first called. */
SxDiagramJobs *sx_diagram_jobs_of_session(SxSession *session);

/* The newest over that slider's range, or NULL. It has the session's variables and parameters,
 * but is @stale while it is of other equations or values. */
SxDiagram *sx_diagram_jobs_get_for_slider(SxDiagramJobs *self, guint parameter, gboolean *stale);

/* The same for the document's `diagram`, which comes first while it is wanted. */
SxDiagram *sx_diagram_jobs_get_shown(SxDiagramJobs *self, gboolean *stale);
void sx_diagram_jobs_want_shown(SxDiagramJobs *self, gboolean wanted);

/* How far the shown one has come, from 0 to 1; 1 also while it is not wanted. */
double sx_diagram_jobs_get_progress(SxDiagramJobs *self);

/* Takes the solution that the user has picked on a branch, or NULL, and keeps it until the flow
 * changes. In a canard explosion the parameter's value alone does not tell which cycle is meant. */
void sx_diagram_jobs_hold(SxDiagramJobs *self, SxSolution *solution);
const SxSolution *sx_diagram_jobs_get_held(SxDiagramJobs *self);
