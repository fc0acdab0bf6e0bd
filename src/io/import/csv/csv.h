/* A table of observations, read from text as spreadsheets save it. */
#pragma once

#include "base/source.h"

typedef struct {
    char *name;     /* from the header; "" if there is none */
    gboolean dates; /* the values are days since the earliest of them */
    double *values; /* NaN where a cell is empty */
    gboolean
        is_index; /* it names the rows, as R and pandas do in a first column without a header */
    gboolean has_calendar; /* its dates are dates proper, and not durations or times of day */
    double earliest;       /* of those, in seconds since 1970 */
} SxCsvColumn;

typedef struct {
    char *title; /* the first line above the header; NULL if none */
    SxCsvColumn *columns;
    guint n_columns;  /* at least 2 */
    guint n_rows;     /* at least 1 */
    GPtrArray *notes; /* a sentence for each column that is left out, whole or in part */
} SxCsv;

/* @text is UTF-8, as from sx_file_read_text(). Fails with an SX_SOURCE_ERROR, also where a cell
 * could be read in two ways. */
SxCsv *sx_csv_parse(const char *text, GError **error);
void sx_csv_free(SxCsv *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCsv, sx_csv_free)
