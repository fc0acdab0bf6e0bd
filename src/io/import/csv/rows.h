/* The text of a table, cut into rows and cells. Private to this folder. */
#pragma once

#include "base/arena.h"
#include "io/import/csv/cell.h"

typedef struct {
    SxSpan span;
    const char *text;
    gboolean quoted;
    SxCellValue value;
} SxCsvCell;

typedef struct {
    SxCsvCell *cells;
    guint n_cells;
    guint n_values; /* numbers and dates */
    guint n_words;
} SxCsvRow;

typedef struct {
    char delimiter; /* a space stands for any run of blanks */
    SxCsvRow *rows; /* without the empty ones */
    guint n_rows;
} SxCsvRows;

/* Finds the delimiter too. The rows live in @arena. */
gboolean sx_csv_rows_read(SxCsvRows *self, const char *text, SxArena *arena, GError **error);
