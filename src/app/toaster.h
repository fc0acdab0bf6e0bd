/* Shows a session's messages as toasts. The newest replaces the one before. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

/* It lasts as long as @overlay. */
void sx_toaster_attach(AdwToastOverlay *overlay, SxSession *session);
