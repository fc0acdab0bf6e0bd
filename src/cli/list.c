#include "cli/command.h"
#include "cli/output.h"
#include "io/export/json.h"
#include "lang/document.h"
#include "lang/gallery.h"

#include <glib/gi18n.h>

static gboolean
add_model(SxJson *json, const char *name, GError **error)
{
    g_autofree char *text = sx_gallery_read(name);
    g_autoptr(SxDocument) document = sx_document_parse(text, error);

    if (!document) {
        sx_source_error_add_place(error, name, text);
        return FALSE;
    }

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_add_string(json, "name", name);
    sx_json_add_string(json, "title", document->title);
    sx_json_begin_list(json, "presets", SX_JSON_INLINE);
    for (guint i = 0; i < document->n_presets; i++)
        sx_json_add_string(json, NULL, document->presets[i].name);
    sx_json_end(json);
    sx_json_end(json);
    return TRUE;
}

static gboolean
run(const SxOptions *options, GError **error)
{
    g_autoptr(SxJson) json = sx_json_new();
    guint count = 0;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);

    sx_json_begin_list(json, NULL, SX_JSON_BLOCK);
    for (guint i = 0; i < count; i++)
        if (!add_model(json, entries[i].name, error))
            return FALSE;
    sx_json_end(json);
    return sx_output_print(sx_json_get_text(json), error);
}

const SxCommand sx_command_list = {
    .name = "list",
    .summary = N_("List the gallery’s models and their presets, as JSON"),
    .example = "> gallery.json",
    .run = run,
};
