/* The commands that need no display. */
#pragma once

#include <glib.h>

/* Whether these arguments are for a command, --help or --version rather than the window. */
gboolean sx_cli_handles(int argc, char **argv);

/* Returns the exit status. */
int sx_cli_run(int argc, char **argv);
