/* A menu button of the document's presets, hidden while it has none. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_PRESET_BUTTON (sx_preset_button_get_type())
G_DECLARE_FINAL_TYPE(SxPresetButton, sx_preset_button, SX, PRESET_BUTTON, AdwBin)

GtkWidget *sx_preset_button_new(SxSession *session);
