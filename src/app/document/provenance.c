#include "app/document/provenance.h"

#include "io/file.h"
#include "io/import/foreign.h"
#include "io/import/table.h"

static char *
find_stem(const char *name)
{
    const char *ending = strrchr(name, '.');

    return ending ? g_strndup(name, ending - name) : g_strdup(name);
}

gboolean
sx_provenance_read(SxProvenance *self, GFile *file, GError **error)
{
    g_autofree char *name = sx_file_dup_display_name(file);
    g_autofree char *text = sx_file_read_text(file, error);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
    gboolean is_foreign = text && sx_foreign_is_model(name, text);

    if (is_foreign) {
        g_autofree char *foreign = g_steal_pointer(&text);
        g_autoptr(GFile) folder = g_file_get_parent(file);

        text = sx_foreign_import(foreign, folder, notes, error);
        if (!text)
            sx_source_error_add_place(error, name, foreign);
    }
    if (!text)
        return FALSE;

    char *stem = is_foreign || sx_file_is_figure(name) ? find_stem(name) : NULL;
    *self =
        (SxProvenance){g_steal_pointer(&text), stem ? NULL : g_object_ref(file), stem, notes->len};
    return TRUE;
}

char *
sx_provenance_read_tables(const SxProvenance *self, GError **error)
{
    if (!self->file)
        return g_strdup(self->text);

    g_autoptr(GFile) folder = g_file_get_parent(self->file);
    g_autofree char *name = sx_file_dup_display_name(self->file);
    char *text = sx_edit_read_table_files(self->text, folder, error);
    if (!text)
        sx_source_error_add_place(error, name, self->text);
    return text;
}

void
sx_provenance_clear(SxProvenance *self)
{
    g_free(self->text);
    g_clear_object(&self->file);
    g_free(self->stem);
    *self = (SxProvenance){NULL};
}

char *
sx_file_dup_display_name(GFile *file)
{
    g_autofree char *base = g_file_get_basename(file);

    return g_filename_display_name(base ? base : "");
}
