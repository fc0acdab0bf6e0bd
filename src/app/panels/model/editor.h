/* The editor of the document's text. Changes apply as they are typed, and an error is underlined
 * and explained. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

#define SX_TYPE_EDITOR (sx_editor_get_type())
G_DECLARE_FINAL_TYPE(SxEditor, sx_editor, SX, EDITOR, GtkBox)

GtkWidget *sx_editor_new(SxSession *session);

/* Takes the focus, with the cursor at the error if there is one. */
void sx_editor_enter(SxEditor *self);
