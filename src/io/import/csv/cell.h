/* What one cell of a table can mean. Private to this folder. */
#pragma once

#include "base/source.h"
#include "io/import/csv/convention.h"

typedef enum {
    SX_CELL_EMPTY,
    SX_CELL_WORDS,
    SX_CELL_NUMBER,
    SX_CELL_DATE,
} SxCellKind;

typedef struct {
    SxCellKind kind;
    double readings[SX_N_CONVENTIONS]; /* NaN for a convention in which it cannot be written */
    gboolean infinite;                 /* such a cell counts as empty */
} SxCellValue;

/* @text has no blanks at its ends. A date or a duration reads as seconds. */
SxCellValue sx_cell_read(const char *text);
