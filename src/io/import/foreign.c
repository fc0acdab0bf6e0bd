#include "io/import/foreign.h"

#include "io/import/sbml/sbml.h"
#include "io/import/xppaut/xppaut.h"

#include <glib/gi18n.h>
#include <string.h>

/* No document starts with a bracket of XML. */
static gboolean
is_sbml(const char *text)
{
    return text[strspn(text, " \t\n")] == '<' && strstr(text, "sbml");
}

gboolean
sx_foreign_is_model(const char *name, const char *text)
{
    return is_sbml(text) || sx_xppaut_is_file_name(name);
}

char *
sx_foreign_import(const char *text, GFile *folder, GPtrArray *notes, GError **error)
{
    if (!is_sbml(text))
        return sx_xppaut_import(text, folder, notes, error);
#ifdef SX_HAVE_SBML
    return sx_sbml_import(text, notes, error);
#else
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                        _("this is an SBML model, and this copy of Separatrix was built without "
                          "libSBML, which reads those"));
    return NULL;
#endif
}
