/* One topic's heading and rows, linked to the plot by selection and hover. It shows a page of
 * rows at a time, so that an update costs the same however many findings there are. */
#pragma once

#include "app/document/session.h"
#include "app/panels/topics/topic.h"

#include <gtk/gtk.h>

#define SX_TOPIC_SECTION_PAGE_LENGTH 8

#define SX_TYPE_TOPIC_SECTION (sx_topic_section_get_type())
G_DECLARE_FINAL_TYPE(SxTopicSection, sx_topic_section, SX, TOPIC_SECTION, GtkBox)

SxTopicSection *sx_topic_section_new(SxSession *session, const SxTopic *topic);

/* Buttons beside the heading. */
void sx_topic_section_set_tools(SxTopicSection *self, GtkWidget *tools);

/* Controls that are shown in whichever row is selected. */
void sx_topic_section_set_inspector(SxTopicSection *self, GtkWidget *inspector);

/* NULL unless the selection is one of this section's findings. */
GtkWidget *sx_topic_section_get_selected_row(SxTopicSection *self);
