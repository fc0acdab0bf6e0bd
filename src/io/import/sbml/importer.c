#include "io/import/sbml/importer.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_NOTES 50

/* Functions that call each other can make the work exponential. */
#define MOST_WORK (4 * SX_MAX_OPERATIONS)

void
sx_sbml_importer_init(SxSbmlImporter *self, const char *text)
{
    *self = (SxSbmlImporter){
        .text = text,
        .line_starts = g_array_new(FALSE, FALSE, sizeof(guint)),
        .line = 1,
        .notes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free),
        .xml = g_string_new(NULL),
        .description = g_string_new(NULL),
        .by_id = g_hash_table_new(g_str_hash, g_str_equal),
        .names = g_hash_table_new(g_str_hash, g_str_equal),
        .out = g_string_new(NULL),
        .origins = g_array_new(FALSE, FALSE, sizeof(guint)),
    };
    self->symbols = sx_sbml_new_list(self);
    self->residuals = sx_sbml_new_list(self);
    self->blocks = sx_sbml_new_list(self);
    self->events = sx_sbml_new_list(self);
    self->resets = sx_sbml_new_list(self);
    for (guint at = 0; at == 0 || text[at - 1]; at++) {
        if (at == 0 || text[at - 1] == '\n')
            g_array_append_val(self->line_starts, at);
    }
}

void
sx_sbml_importer_clear(SxSbmlImporter *self)
{
    g_array_unref(self->line_starts);
    g_clear_error(&self->error);
    g_ptr_array_unref(self->notes);
    g_string_free(self->xml, TRUE);
    g_string_free(self->description, TRUE);
    g_hash_table_unref(self->by_id);
    g_hash_table_unref(self->names);
    g_string_free(self->out, TRUE);
    g_array_unref(self->origins);
    sx_arena_clear(&self->arena);
}

static SxSpan
find_span(const SxSbmlImporter *self)
{
    guint line = CLAMP(self->line, 1, self->line_starts->len);
    guint start = g_array_index(self->line_starts, guint, line - 1);

    start += (guint)strspn(self->text + start, " \t");
    return (SxSpan){start, start};
}

void
sx_sbml_fail(SxSbmlImporter *self, const char *format, ...)
{
    va_list arguments;

    if (self->error)
        return;
    va_start(arguments, format);
    sx_source_error_set_valist(&self->error, SX_SOURCE_ERROR_MEANING, find_span(self), format,
                               arguments);
    va_end(arguments);
    g_strdelimit(self->error->message, "\n\r", ' ');
}

void
sx_sbml_note(SxSbmlImporter *self, const char *format, ...)
{
    g_autoptr(GError) note = NULL;
    va_list arguments;

    if (self->notes->len > MOST_NOTES)
        return;
    if (self->notes->len == MOST_NOTES) {
        sx_source_error_set(&note, SX_SOURCE_ERROR_MEANING, find_span(self), "%s",
                            _("further notes are left out"));
    } else {
        va_start(arguments, format);
        sx_source_error_set_valist(&note, SX_SOURCE_ERROR_MEANING, find_span(self), format,
                                   arguments);
        va_end(arguments);
    }
    for (guint i = 0; i < self->notes->len; i++) {
        if (g_str_equal(((GError *)self->notes->pdata[i])->message, note->message))
            return;
    }
    g_ptr_array_add(self->notes, g_steal_pointer(&note));
}

void
sx_sbml_go_to(SxSbmlImporter *self, const void *element)
{
    self->line = SBase_getLine(element);
}

gboolean
sx_sbml_enter(SxSbmlImporter *self)
{
    if (self->nesting > SX_MAX_DEPTH || self->work++ > MOST_WORK)
        sx_sbml_fail(self, _("the formulas are too large, once they are written out"));
    self->nesting += !self->error;
    return !self->error;
}

void
sx_sbml_leave(SxSbmlImporter *self)
{
    self->nesting--;
}

GPtrArray *
sx_sbml_new_list(SxSbmlImporter *self)
{
    return sx_arena_own(&self->arena, g_ptr_array_new(), g_ptr_array_unref);
}

const char *
sx_sbml_print(SxSbmlImporter *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return sx_arena_own(&self->arena, text, g_free);
}

SxSbmlSymbol *
sx_sbml_add_symbol(SxSbmlImporter *self, const char *id)
{
    SxSbmlSymbol *symbol = sx_arena_new(&self->arena, SxSbmlSymbol, 1);

    symbol->id = id;
    symbol->line = self->line;
    g_ptr_array_add(self->symbols, symbol);
    return symbol;
}

SxSbmlSymbol *
sx_sbml_find(SxSbmlImporter *self, const char *id)
{
    SxSbmlSymbol *symbol = id ? g_hash_table_lookup(self->by_id, id) : NULL;

    if (!symbol)
        sx_sbml_fail(self, _("the model does not define “%s”"), id ? id : "");
    return symbol;
}
