/* The section of the findings in which the user chooses what to fit, and starts the fit. It shows
 * once the document has observations with times. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_FIT_SECTION (sx_fit_section_get_type())
G_DECLARE_FINAL_TYPE(SxFitSection, sx_fit_section, SX, FIT_SECTION, GtkBox)

GtkWidget *sx_fit_section_new(SxSession *session);
