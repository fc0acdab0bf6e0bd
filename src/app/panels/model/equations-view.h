/* A document's equations, typeset to the width that there is. */
#pragma once

#include "lang/document.h"

#include <gtk/gtk.h>

#define SX_TYPE_EQUATIONS_VIEW (sx_equations_view_get_type())
G_DECLARE_FINAL_TYPE(SxEquationsView, sx_equations_view, SX, EQUATIONS_VIEW, GtkWidget)

/* @document may be NULL. */
void sx_equations_view_set_document(SxEquationsView *self, SxDocument *document);
