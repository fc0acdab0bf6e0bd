/* A table of observations, read from text as spreadsheets save it. */
#pragma once

#include "lang/source.h"

typedef struct {
    char *name;     /* from the header; "" if there is none */
    gboolean dates; /* the values are days since the earliest of them */
    double *values; /* NaN where a cell is empty */
} SxCsvColumn;

/* Columns of words are left out. */
typedef struct {
    char *title; /* the first line above the header; NULL if none */
    SxCsvColumn *columns;
    guint n_columns; /* at least 2 */
    guint n_rows;    /* at least 1 */
} SxCsv;

/* @text is UTF-8, as from sx_file_read_text(). Fails with an SX_SOURCE_ERROR, also where a cell
 * could be read in two ways. */
SxCsv *sx_csv_parse(const char *text, GError **error);
void sx_csv_free(SxCsv *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCsv, sx_csv_free)
