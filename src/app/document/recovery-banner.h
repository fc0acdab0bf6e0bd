/* The banners that guard against lost work. It autosaves drafts, offers to recover abandoned ones,
 * and watches the document's file for changes by other programs. */
#pragma once

#include "app/document/file-controller.h"

#include <adwaita.h>

#define SX_TYPE_RECOVERY_BANNER (sx_recovery_banner_get_type())
G_DECLARE_FINAL_TYPE(SxRecoveryBanner, sx_recovery_banner, SX, RECOVERY_BANNER, AdwBin)

/* Its draft is erased when it is disposed of. */
GtkWidget *sx_recovery_banner_new(SxSession *session, SxFileController *controller);
