/* The two readings of an ambiguous text, which an SX_SOURCE_ERROR may carry. */
#pragma once

#include <glib.h>

typedef struct {
    guint start; /* the bytes that either reading would replace */
    guint end;
    const char *readings[2]; /* NULL if the error is of another kind */
} SxAmbiguity;

void sx_source_error_set_ambiguity(GError **error, SxAmbiguity ambiguity);
SxAmbiguity sx_source_error_get_ambiguity(const GError *error);
