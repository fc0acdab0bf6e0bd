/* The desktop's file chooser: a GtkFileDialog, or before GTK 4.10 a GtkFileChooserNative. */
#pragma once

#include <gtk/gtk.h>

/* Not called if the user cancels, or if @owner is gone by then. */
typedef void (*SxFileChosen)(GObject *owner, GFile *file);

/* @filters is a list of GtkFileFilter, of which the first applies at first. */
void sx_file_chooser_open(GtkWindow *parent, const char *title, GListModel *filters,
                          SxFileChosen chosen, GObject *owner);

void sx_file_chooser_save(GtkWindow *parent, const char *title, const char *suggested_name,
                          SxFileChosen chosen, GObject *owner);
