/* One stage of a bifurcation diagram, or both, as a job for a queue. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "app/jobs/job-queue.h"

#define SX_DIAGRAM_JOB_STEPS 1000 /* of its progress */

typedef struct {
    SxSystem *system;
    SxSweep sweep;
    SxDiagram *first_stage; /* NULL if the job is to find that */
    gboolean whole;         /* if so, it goes on to the cycles */
    gboolean in_drag;
    int progress;       /* atomic */
    GTimeSpan duration; /* CPU time of all the stages that the result has */
    SxDiagram *result;
} SxDiagramJob;

extern const SxJobFuncs sx_diagram_job_funcs;
