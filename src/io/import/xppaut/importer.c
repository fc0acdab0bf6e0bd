#include "io/import/xppaut/importer.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>

#define MAX_NOTES 100

void
sx_xpp_importer_init(SxXppImporter *self, const char *text, GFile *folder)
{
    *self = (SxXppImporter){
        .text = text,
        .folder = folder,
        .notes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free),
        .noted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .lines = g_ptr_array_new(),
        .entries = g_array_new(FALSE, FALSE, sizeof(SxXppEntry)),
        .by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .constant_store = g_ptr_array_new(),
        .variable_store = g_ptr_array_new(),
        .events = g_ptr_array_new(),
        .starts = g_array_new(FALSE, FALSE, sizeof(SxXppChange)),
        .options = g_array_new(FALSE, FALSE, sizeof(SxXppPair)),
        .sets = g_array_new(FALSE, FALSE, sizeof(SxXppSet)),
        .pasts = g_array_new(FALSE, FALSE, sizeof(SxXppChange)),
        .constraints = g_ptr_array_new(),
        .added = g_ptr_array_new(),
        .random = g_rand_new_with_seed(0),
        .out = g_string_new(NULL),
        .origins = g_array_new(FALSE, FALSE, sizeof(SxSpan)),
    };
    for (guint kind = 0; kind < SX_XPP_N_KINDS; kind++)
        self->symbols[kind] = g_ptr_array_new();
}

void
sx_xpp_importer_clear(SxXppImporter *self)
{
    for (guint kind = 0; kind < SX_XPP_N_KINDS; kind++)
        g_ptr_array_unref(self->symbols[kind]);
    g_clear_error(&self->error);
    g_ptr_array_unref(self->notes);
    g_hash_table_unref(self->noted);
    g_ptr_array_unref(self->lines);
    g_array_unref(self->entries);
    g_hash_table_unref(self->by_name);
    g_ptr_array_unref(self->constant_store);
    g_ptr_array_unref(self->variable_store);
    g_ptr_array_unref(self->events);
    g_array_unref(self->starts);
    g_array_unref(self->options);
    g_array_unref(self->sets);
    g_array_unref(self->pasts);
    g_ptr_array_unref(self->constraints);
    g_ptr_array_unref(self->added);
    g_clear_pointer(&self->numbers, g_hash_table_unref);
    g_rand_free(self->random);
    g_string_free(self->out, TRUE);
    g_array_unref(self->origins);
    sx_arena_clear(&self->arena);
}

void
sx_xpp_fail(SxXppImporter *self, SxSourceErrorCode code, SxSpan span, const char *format, ...)
{
    va_list arguments;

    if (self->error)
        return;
    va_start(arguments, format);
    sx_source_error_set_valist(&self->error, code, span, format, arguments);
    va_end(arguments);
}

void
sx_xpp_refuse(SxXppImporter *self, SxSpan span, const char *feature)
{
    sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, span, _("%s are not supported"), feature);
}

void
sx_xpp_note(SxXppImporter *self, SxSpan span, const char *format, ...)
{
    GError *note = NULL;
    va_list arguments;

    if (self->notes->len > MAX_NOTES)
        return;
    if (self->notes->len == MAX_NOTES) {
        sx_source_error_set(&note, SX_SOURCE_ERROR_LIMIT, span, _("further notes are left out"));
    } else {
        va_start(arguments, format);
        sx_source_error_set_valist(&note, SX_SOURCE_ERROR_MEANING, span, format, arguments);
        va_end(arguments);
    }

    if (g_hash_table_add(self->noted, g_strdup(note->message)))
        g_ptr_array_add(self->notes, note);
    else
        g_error_free(note);
}

SxSpan
sx_xpp_span(const SxXppLine *line, const char *start, const char *end)
{
    guint first = line->offsets[start - line->text];

    return (SxSpan){first, end > start ? line->offsets[end - 1 - line->text] + 1 : first};
}

SxSpan
sx_xpp_line_span(const SxXppLine *line)
{
    return sx_xpp_span(line, line->text, line->text + strlen(line->text));
}

void
sx_xpp_write_line(SxXppImporter *self, SxSpan origin, const char *text)
{
    g_string_append(self->out, text);
    g_string_append_c(self->out, '\n');
    for (const char *line = text; line; line = strchr(line + (*line != '\0'), '\n'))
        g_array_append_val(self->origins, origin);
    if (self->out->len > SX_MAX_TEXT_BYTES)
        sx_xpp_fail(self, SX_SOURCE_ERROR_LIMIT, origin,
                    _("written out, the model is too large: the limit is %d MB"),
                    SX_MAX_TEXT_MEGABYTES);
}

void
sx_xpp_write_gap(SxXppImporter *self)
{
    if (self->out->len > 1 && self->out->str[self->out->len - 2] != '\n')
        sx_xpp_write_line(self, (SxSpan){0, 0}, "");
}
