/* The window on one document: its header bar, the plots, and the panels round them. */
#pragma once

#include "app/document/keeper.h"

#include <adwaita.h>

#define SX_TYPE_WINDOW (sx_window_get_type())
G_DECLARE_FINAL_TYPE(SxWindow, sx_window, SX, WINDOW, AdwApplicationWindow)

/* It is empty until its keeper opens something. */
SxWindow *sx_window_new(GtkApplication *application);

SxSession *sx_window_get_session(SxWindow *self);
SxKeeper *sx_window_get_keeper(SxWindow *self);
