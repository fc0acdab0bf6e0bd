/* A document's orbit diagram, computed in the background: a draft that keeps up with a drag, and
 * the whole once that has paused. Main thread only. */
#pragma once

#include "analysis/bifurcations/orbit-diagram.h"

typedef struct SxOrbitDiagramJobs SxOrbitDiagramJobs;

/* @changed is called when there is a new diagram. */
SxOrbitDiagramJobs *sx_orbit_diagram_jobs_new(void (*changed)(gpointer data), gpointer data);
void sx_orbit_diagram_jobs_free(SxOrbitDiagramJobs *self);

/* Says which system is to be shown; NULL while none is. */
void sx_orbit_diagram_jobs_follow(SxOrbitDiagramJobs *self, SxSystem *system);

/* The newest, which may be of earlier values; or NULL. */
SxOrbitDiagram *sx_orbit_diagram_jobs_get(const SxOrbitDiagramJobs *self);

gboolean sx_orbit_diagram_jobs_is_busy(const SxOrbitDiagramJobs *self);
