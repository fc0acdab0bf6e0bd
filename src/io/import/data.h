/* Bringing a table of observations into a document. The edits return the new text. */
#pragma once

#include "io/import/csv/csv.h"
#include "lang/document.h"

/* A column's role is a coordinate, SX_DATA_TIME, or one of these. */
#define SX_DATA_INPUT (-2) /* a table, which the equations can read */
#define SX_DATA_UNUSED (-3)

/* A role for each column: by its header, which may be a name or a label in any letter case, and
 * for the axes that remain, in order. */
int *sx_data_guess_roles(const SxDocument *document, const SxCsv *table);

/* The time at which orbits start: the model's own if it has one; else the
 * first observation's if those are years or the like, and else 0. */
double sx_data_guess_origin(const SxModel *model, const SxCsv *table, const int *roles);

/* The table's title, or else the name of its file without the ending. */
char *sx_data_choose_label(const SxCsv *table, const char *file_name);

/* Of two columns with one role, the first counts. NULL if no column has a role. */
char *sx_edit_add_data(const SxDocument *document, const char *label, const SxCsv *table,
                       const int *roles, double origin);

/* Adds a table for each input, and its name to @names, which must free with g_free(). One column
 * must be the time. */
char *sx_edit_add_inputs(const SxDocument *document, const SxCsv *table, const int *roles,
                         double origin, GPtrArray *names, GError **error);

char *sx_edit_remove_data(const SxDocument *document, guint set);
