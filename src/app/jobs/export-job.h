/* Making a figure or a table, and writing it, off the main thread. */
#pragma once

#include "app/jobs/job-queue.h"
#include "figure/export.h"

typedef enum {
    SX_PRODUCT_FIGURE,
    SX_PRODUCT_TABLE, /* the numbers behind the figure, as CSV */
} SxProduct;

typedef struct {
    SxProduct product;
    SxExport figure;
    SxSystem *system;
    GFile *destination; /* NULL to write nothing */

    /* The outcome: one of these is set. The figure also keeps its diagram or its map. */
    GBytes *bytes;
    GError *error;
} SxExportJob;

/* A queue for these jobs. */
SxJobQueue *sx_export_job_queue_new(SxJobDone done, gpointer data);

/* Runs a copy of @job in the place of any earlier one. The destination gets all of the product or
 * stays as it was. */
void sx_export_job_submit(const SxExportJob *job, SxJobQueue *queue);
