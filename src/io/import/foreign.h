/* Models in the formats of other programs: XPPAUT's .ode files, and SBML. */
#pragma once

#include <gio/gio.h>

/* Whether the file of this @name and @text is one. SBML is known by its text, since its files have
 * no ending of their own. */
gboolean sx_foreign_is_model(const char *name, const char *text);

/* Turns it into .phase text, as sx_xppaut_import() and sx_sbml_import() say. */
char *sx_foreign_import(const char *text, GFile *folder, GPtrArray *notes, GError **error);
