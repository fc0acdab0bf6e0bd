#include "openings.h"

#include "lang/edit/edit.h"
#include "lang/gallery.h"

static gboolean
is_chosen(char **patterns, const char *name)
{
    for (char **pattern = patterns; *pattern; pattern++) {
        if (g_pattern_match_simple(*pattern, name))
            return TRUE;
    }
    return !*patterns;
}

void
sx_openings_foreach(char **patterns, SxOpeningFunc function, gpointer data)
{
    guint count = 0;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);

    for (guint k = 0; k < count; k++) {
        g_autofree char *text = sx_gallery_read(entries[k].name);
        g_autoptr(SxDocument) document = sx_document_parse(text, NULL);

        if (is_chosen(patterns, entries[k].name))
            function(entries[k].name, text, data);
        for (guint p = 0; p < document->n_presets; p++) {
            g_autofree char *name =
                g_strdup_printf("%s: %s", entries[k].name, document->presets[p].name);
            g_autofree char *changed = sx_edit_apply_preset(document, p);

            if (is_chosen(patterns, name))
                function(name, changed, data);
        }
    }
}
