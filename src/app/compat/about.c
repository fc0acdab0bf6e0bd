#include "app/compat/about.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#if ADW_CHECK_VERSION(1, 5, 0)
#define show_about adw_show_about_dialog
#else
#define show_about adw_show_about_window
#endif

void
sx_about_present(GtkWindow *parent)
{
    show_about((gpointer)parent, "application-name", "Separatrix", "application-icon",
               SX_APPLICATION_ID, "version", SX_VERSION, "comments",
               _("Explore the phase portraits of differential equations."), "license-type",
               GTK_LICENSE_GPL_3_0, NULL);
}
