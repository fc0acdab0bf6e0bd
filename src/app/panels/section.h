/* One topic's heading and rows, linked to the plot by selection and hover. It shows a page of
 * rows at a time, so that an update costs the same however many findings there are. */
#pragma once

#include "app/panels/topics/topic.h"
#include "app/session.h"

#include <gtk/gtk.h>

#define SX_SECTION_PAGE_LENGTH 8

#define SX_TYPE_SECTION (sx_section_get_type())
G_DECLARE_FINAL_TYPE(SxSection, sx_section, SX, SECTION, GtkBox)

SxSection *sx_section_new(SxSession *session, const SxTopic *topic);

/* Buttons beside the heading. */
void sx_section_set_tools(SxSection *self, GtkWidget *tools);

/* Controls that are shown in whichever row is selected. */
void sx_section_set_inspector(SxSection *self, GtkWidget *inspector);

/* NULL unless the selection is one of this section's findings. */
GtkWidget *sx_section_get_selected_row(SxSection *self);
