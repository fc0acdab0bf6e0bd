/* One finding: its symbol and its description. A row is reused for whatever takes its place. */
#pragma once

#include "app/document/session.h"
#include "app/panels/topics/topic.h"

#include <gtk/gtk.h>

#define SX_TYPE_FINDING_ROW (sx_finding_row_get_type())
G_DECLARE_FINAL_TYPE(SxFindingRow, sx_finding_row, SX, FINDING_ROW, GtkListBoxRow)

SxFindingRow *sx_finding_row_new(SxSession *session, const SxTopic *topic);

void sx_finding_row_show(SxFindingRow *self, SxPortrait *portrait, guint index,
                         const SxDescription *description);
SxItem sx_finding_row_get_item(SxFindingRow *self);

/* Shows @inspector, which may be NULL, under the details, and takes it from any other row. */
void sx_finding_row_set_inspector(SxFindingRow *self, GtkWidget *inspector);
