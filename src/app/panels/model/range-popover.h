/* Edits the ends of a parameter's slider, and whether it is logarithmic. */
#pragma once

#include "app/document/session.h"
#include "app/widgets/slider-scale.h"

#include <gtk/gtk.h>

#define SX_TYPE_RANGE_POPOVER (sx_range_popover_get_type())
G_DECLARE_FINAL_TYPE(SxRangePopover, sx_range_popover, SX, RANGE_POPOVER, GtkPopover)

SxRangePopover *sx_range_popover_new(SxSession *session, guint parameter);
void sx_range_popover_set_scale(SxRangePopover *self, SxSliderScale scale);
