/* The notices over the plots that keep work from being lost. It writes drafts of the unsaved
 * work, offers abandoned ones back, and watches the document's file. */
#pragma once

#include "app/document/keeper.h"

#include <adwaita.h>

#define SX_TYPE_GUARDIAN (sx_guardian_get_type())
G_DECLARE_FINAL_TYPE(SxGuardian, sx_guardian, SX, GUARDIAN, AdwBin)

/* Its own draft is erased when it goes. */
GtkWidget *sx_guardian_new(SxSession *session, SxKeeper *keeper);
