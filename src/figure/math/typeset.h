/* A document's equations and definitions, or matrices, set as in a book. */
#pragma once

#include "figure/theme.h"
#include "lang/document.h"
#include "model/algebra/symbolic.h"

#include <cairo.h>

typedef struct SxTypeset SxTypeset;

/* Long right-hand sides are broken into lines of at most @max_width where they can be. */
SxTypeset *sx_typeset_new(const SxDocument *document, double font_size, double max_width);

typedef struct {
    const char *name;
    SxMatrix matrix;
} SxNamedMatrix;

/* Each matrix in symbols, if it has them, and in numbers. One that is too wide in symbols is given
 * entry by entry. */
SxTypeset *sx_typeset_new_for_matrices(const SxDocument *document, const SxNamedMatrix *matrices,
                                       guint count, double font_size, double max_width);
void sx_typeset_free(SxTypeset *self);

void sx_typeset_get_size(const SxTypeset *self, double *width, double *height);
void sx_typeset_draw(const SxTypeset *self, cairo_t *cr, SxColor color);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxTypeset, sx_typeset_free)
