/* The selected orbit's exact start, to be typed over, and a button that deletes the orbit. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

#define SX_TYPE_ORBIT_INSPECTOR (sx_orbit_inspector_get_type())
G_DECLARE_FINAL_TYPE(SxOrbitInspector, sx_orbit_inspector, SX, ORBIT_INSPECTOR, GtkBox)

GtkWidget *sx_orbit_inspector_new(SxSession *session);
