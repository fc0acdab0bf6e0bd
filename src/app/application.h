/* The application, with its windows, its keyboard shortcuts and its light or dark style. */
#pragma once

#include <adwaita.h>

#define SX_TYPE_APPLICATION (sx_application_get_type())
G_DECLARE_FINAL_TYPE(SxApplication, sx_application, SX, APPLICATION, AdwApplication)

SxApplication *sx_application_new(void);

/* Opens a window for each argument, a file or a gallery name, or one on the gallery's first
 * model. Returns the exit status. */
int sx_application_run(int argc, char **argv);
