/* The buttons beside the orbits' heading: add one by typing its start, and clear them all. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

#define SX_TYPE_ORBIT_TOOLS (sx_orbit_tools_get_type())
G_DECLARE_FINAL_TYPE(SxOrbitTools, sx_orbit_tools, SX, ORBIT_TOOLS, GtkBox)

GtkWidget *sx_orbit_tools_new(SxSession *session);
