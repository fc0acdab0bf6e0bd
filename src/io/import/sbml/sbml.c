#include "io/import/sbml/sbml.h"

#include "io/import/sbml/importer.h"
#include "lang/document.h"

#include <glib/gi18n.h>
#include <sbml/conversion/ConversionProperties.h>
#include <sbml/packages/comp/validator/CompSBMLError.h>
#include <string.h>

static void
require_text(SxSbmlImporter *self)
{
    if (!g_utf8_validate(self->text, -1, NULL))
        sx_sbml_fail(self, _("the text is not UTF-8"));
}

/* libSBML's message quotes the rule of the specification, and mostly ends with what broke it. */
static void
report_first_error(SxSbmlImporter *self, SBMLDocument_t *document)
{
    for (guint i = 0; i < SBMLDocument_getNumErrors(document) && !self->error; i++) {
        const XMLError_t *error = (const XMLError_t *)SBMLDocument_getError(document, i);

        /* That code only announces the errors that follow. */
        if ((!XMLError_isError(error) && !XMLError_isFatal(error)) ||
            XMLError_getErrorId(error) == CompModelFlatteningFailed)
            continue;

        const char *message = XMLError_getMessage(error);
        g_autofree char *text = g_strchomp(g_utf8_make_valid(message ? message : "", -1));
        char *end = strrchr(text, '\n');
        const char *detail = g_strchug(end ? end : text);

        self->line = XMLError_getLine(error);
        sx_sbml_fail(self, _("this is not valid SBML: %s"),
                     g_str_has_prefix(detail, "Reference:") ? XMLError_getShortMessage(error)
                                                            : detail);
    }
}

static void
flatten_submodels(SxSbmlImporter *self, SBMLDocument_t *document)
{
    ConversionProperties_t *properties = ConversionProperties_create();

    ConversionProperties_addOptionWithKey(properties, "flatten comp");

    /* Its validator crashes on some formulas, and the later steps check what matters here. */
    ConversionProperties_addOptionWithKey(properties, "performValidation");
    ConversionProperties_setBoolValue(properties, "performValidation", FALSE);
    if (SBMLDocument_convert(document, properties) != LIBSBML_OPERATION_SUCCESS) {
        report_first_error(self, document);
        sx_sbml_fail(self, _("the submodels cannot be joined into one model"));
    }
    ConversionProperties_free(properties);
}

static void
read_model(SxSbmlImporter *self)
{
    SBMLDocument_t *document =
        sx_arena_own(&self->arena, readSBMLFromString(self->xml->str), SBMLDocument_free);

    report_first_error(self, document);
    if (self->has_submodels && !self->error)
        flatten_submodels(self, document);
    self->model = SBMLDocument_getModel(document);
    if (!self->model)
        sx_sbml_fail(self, _("the file holds no model"));
}

/* The document has rules and limits of its own. A violation is reported at its line of the file. */
static void
verify(SxSbmlImporter *self)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(SxDocument) document = sx_document_parse(self->out->str, &cause);
    guint line, column;

    if (document)
        return;
    sx_source_locate(self->out->str, sx_source_error_get_span(cause).start, &line, &column);
    self->line = g_array_index(self->origins, guint, MIN(line, self->origins->len) - 1);
    sx_sbml_fail(self, "%s", cause->message);
}

char *
sx_sbml_import(const char *text, GPtrArray *notes, GError **error)
{
    static void (*const steps[])(SxSbmlImporter *) = {
        require_text,
        sx_sbml_screen_xml,
        read_model,
        sx_sbml_read_components,
        sx_sbml_read_events,
        sx_sbml_make_equations,
        sx_sbml_choose_names,
        sx_sbml_make_resets,
        sx_sbml_write_document,
        verify,
    };
    g_auto(SxSbmlImporter) importer;

    sx_sbml_importer_init(&importer, text);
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
