#include "io/import/xppaut/xppaut.h"

#include "io/import/xppaut/events.h"
#include "io/import/xppaut/lines.h"
#include "io/import/xppaut/model.h"
#include "io/import/xppaut/resolve.h"
#include "io/import/xppaut/settings.h"
#include "io/import/xppaut/statements.h"
#include "io/import/xppaut/symbols.h"

#include <glib/gi18n.h>

gboolean
sx_xppaut_is_file_name(const char *name)
{
    const char *ending = strrchr(name, '.');

    return ending && g_ascii_strcasecmp(ending, ".ode") == 0;
}

static void
require_text(SxXppImporter *self)
{
    if (!g_utf8_validate(self->text, -1, NULL))
        sx_xpp_fail(self, SX_SOURCE_ERROR_SYNTAX, (SxSpan){0, 0}, _("the text is not UTF-8"));
}

static void
require_equation(SxXppImporter *self)
{
    if (self->symbols[SX_XPP_VARIABLE]->len + self->n_integrals == 0)
        sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, (SxSpan){0, 0},
                    _("there is no differential equation, such as x'=-x"));
}

static void
write_notes(SxXppImporter *self)
{
    if (self->notes->len > 0)
        sx_xpp_write_gap(self);
    for (guint i = 0; i < self->notes->len; i++) {
        const GError *note = self->notes->pdata[i];
        SxSpan span = sx_source_error_get_span(note);
        guint line, column;

        sx_source_locate(self->text, span.start, &line, &column);
        g_autofree char *remark =
            g_strdup_printf(_("Line %u of the .ode file: %s"), line, note->message);
        g_autofree char *comment = g_strconcat("# ", remark, NULL);
        sx_xpp_write_line(self, span, comment);
    }
}

/* The document has rules of its own, such as no circles; a violation is reported at its line of the
 * file.
 */
static void
verify(SxXppImporter *self)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(SxDocument) document = sx_document_parse(self->out->str, &cause);
    guint line, column;

    if (document)
        return;
    sx_source_locate(self->out->str, sx_source_error_get_span(cause).start, &line, &column);
    sx_xpp_fail(self, cause->code,
                g_array_index(self->origins, SxSpan, MIN(line, self->origins->len) - 1), "%s",
                cause->message);
}

char *
sx_xppaut_import(const char *text, GFile *folder, GPtrArray *notes, GError **error)
{
    static void (*const steps[])(SxXppImporter *) = {
        require_text,          sx_xpp_read_lines,   sx_xpp_read_statements,
        sx_xpp_check_options,  sx_xpp_resolve,      require_equation,
        sx_xpp_prepare_events, sx_xpp_choose_names, sx_xpp_write_model,
        sx_xpp_write_settings, write_notes,         verify,
    };
    g_auto(SxXppImporter) importer;

    sx_xpp_importer_init(&importer, text, folder);
    for (guint i = 0; i < G_N_ELEMENTS(steps); i++) {
        steps[i](&importer);
        if (importer.error) {
            g_propagate_error(error, g_steal_pointer(&importer.error));
            return NULL;
        }
    }

    for (guint i = 0; notes && i < importer.notes->len; i++)
        g_ptr_array_add(notes, g_error_copy(importer.notes->pdata[i]));
    return g_strdup(importer.out->str);
}
