/* Making a figure or a table, and writing it, off the main thread. */
#pragma once

#include "figure/export.h"

#include <gio/gio.h>

typedef enum {
    SX_PRODUCT_FIGURE,
    SX_PRODUCT_TABLE, /* the numbers behind the figure, as CSV */
} SxProduct;

typedef struct {
    SxProduct product;
    SxExport figure;
    SxSystem *system;
    GFile *destination; /* NULL to write nothing */
} SxExportJob;

/* Copies the job. The destination gets all of the product or stays as it was. */
void sx_export_job_run_async(const SxExportJob *job, GCancellable *cancellable,
                             GAsyncReadyCallback done, gpointer data);
GBytes *sx_export_job_run_finish(GAsyncResult *result, GError **error);

/* The job that a result belongs to, with the diagram or the map that it computed. */
const SxExportJob *sx_export_job_of_result(GAsyncResult *result);
