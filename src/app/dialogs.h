/* The file choosers, which later GTK versions replace; nothing else uses that API. */
#pragma once

#include <gtk/gtk.h>

/* Not called if the user cancels, or if @owner is gone by then. */
typedef void (*SxFileChosen)(GObject *owner, GFile *file);

void sx_dialogs_choose_document(GtkWindow *parent, SxFileChosen chosen, GObject *owner);
void sx_dialogs_choose_destination(GtkWindow *parent, const char *title, const char *suggested_name,
                                   SxFileChosen chosen, GObject *owner);
