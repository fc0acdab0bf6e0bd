/* The editor's text view, which keeps the scroll bars of its parent fit to be drawn. */
#pragma once

#include <gtksourceview/gtksource.h>

#define SX_TYPE_SOURCE_VIEW (sx_source_view_get_type())
G_DECLARE_FINAL_TYPE(SxSourceView, sx_source_view, SX, SOURCE_VIEW, GtkSourceView)
