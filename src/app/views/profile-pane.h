/* The pane of a lattice's profile. */
#pragma once

#include "app/views/pane.h"

#define SX_TYPE_PROFILE_PANE (sx_profile_pane_get_type())
G_DECLARE_FINAL_TYPE(SxProfilePane, sx_profile_pane, SX, PROFILE_PANE, SxPane)

GtkWidget *sx_profile_pane_new(SxSession *session);
