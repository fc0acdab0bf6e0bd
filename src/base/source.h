/* Places in a source text, and errors that point at one. */
#pragma once

#include <glib.h>

typedef struct {
    guint start; /* byte offsets; end is one past the last */
    guint end;
} SxSpan;

#define SX_SOURCE_ERROR (sx_source_error_quark())

typedef enum {
    SX_SOURCE_ERROR_SYNTAX,
    SX_SOURCE_ERROR_UNKNOWN_NAME,
    SX_SOURCE_ERROR_MEANING,
    SX_SOURCE_ERROR_LIMIT,
    SX_SOURCE_ERROR_VERSION,
    SX_SOURCE_ERROR_FILE, /* a table has no values until its file is read */
} SxSourceErrorCode;

GQuark sx_source_error_quark(void);

/* The message is the cause and the likely fix, without the place. */
void sx_source_error_set(GError **error, SxSourceErrorCode code, SxSpan span, const char *format,
                         ...) G_GNUC_PRINTF(4, 5);
void sx_source_error_set_valist(GError **error, SxSourceErrorCode code, SxSpan span,
                                const char *format, va_list arguments) G_GNUC_PRINTF(4, 0);
SxSpan sx_source_error_get_span(const GError *error);

/* Either is NULL if there is none. */
typedef struct {
    const char *unknown; /* a name that could be declared as a parameter */
    const char *guess;   /* what the span was probably meant to say */
} SxErrorNames;

void sx_source_error_set_names(GError **error, SxErrorNames names);
SxErrorNames sx_source_error_get_names(const GError *error);

/* Line and column count from 1, columns in characters. */
void sx_source_locate(const char *text, guint offset, guint *line, guint *column);

/* Puts "file:line:column: " before the message of an SX_SOURCE_ERROR, "file: " before others. */
void sx_source_error_add_place(GError **error, const char *file, const char *text);
