/* Where a text asks for tables from files. The parser reads no files: whoever opens a document
 * writes their values into the text first, so the text alone stays the whole model. */
#pragma once

#include "base/arena.h"
#include "base/source.h"

typedef struct {
    const char *name;
    const char *argument;
    const char *file;
    const char *column; /* NULL if none is named */
    SxSpan file_span;
    SxSpan values; /* from the end of the options; empty if none have been read */
} SxTableFile;

/* An array of SxTableFile, up to the first line that cannot be cut into statements. The texts lie
 * in
 * @arena. */
GArray *sx_table_files_find(const char *text, SxArena *arena);

/* Whether @error in @text is about a table that has no values, or a name that is used like one. */
gboolean sx_error_wants_table(const char *text, const GError *error);

/* @text with the table that such an @error wants taken from @file. */
char *sx_edit_name_table_file(const char *text, const GError *error, const char *file);
