/* The window on one document: its header bar, the plots, and the panels round them. */
#pragma once

#include "app/document/file-controller.h"

#include <adwaita.h>

#define SX_TYPE_WINDOW (sx_window_get_type())
G_DECLARE_FINAL_TYPE(SxWindow, sx_window, SX, WINDOW, AdwApplicationWindow)

/* The window is empty until its file controller opens a document. */
SxWindow *sx_window_new(GtkApplication *application);

SxSession *sx_window_get_session(SxWindow *self);
SxFileController *sx_window_get_file_controller(SxWindow *self);
