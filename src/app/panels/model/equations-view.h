/* A document's equations, or other mathematics, typeset to the width that there is. */
#pragma once

#include "figure/math/typeset.h"

#include <gtk/gtk.h>

#define SX_TYPE_EQUATIONS_VIEW (sx_equations_view_get_type())
G_DECLARE_FINAL_TYPE(SxEquationsView, sx_equations_view, SX, EQUATIONS_VIEW, GtkWidget)

/* @document may be NULL. */
void sx_equations_view_set_document(SxEquationsView *self, SxDocument *document);

/* Shows what @func sets, for any size and width. @destroy, for @data, may be NULL. With a NULL
 * @func it is empty. */
typedef SxTypeset *(*SxTypesetFunc)(gpointer data, double font_size, double max_width);
void sx_equations_view_set_source(SxEquationsView *self, SxTypesetFunc func, gpointer data,
                                  GDestroyNotify destroy);
