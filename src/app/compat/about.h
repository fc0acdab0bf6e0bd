/* The program's name, version and licence. */
#pragma once

#include <gtk/gtk.h>

void sx_about_present(GtkWindow *parent);
