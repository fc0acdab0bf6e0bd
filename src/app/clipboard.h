/* Copying the figure without a dialog. */
#pragma once

#include "app/document/session.h"

/* Draws the session's portrait on white, away from the main thread, puts it on the clipboard and
 * says so. Needs a system. */
void sx_clipboard_copy_figure(SxSession *session, GCancellable *cancellable);
