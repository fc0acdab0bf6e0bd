#include "app/settings.h"

#include "base/platform/platform.h"

#define MAX_RECENT_FILES 10
#define RECENT_KEY "recent-files"

static GSettingsSchema *
find_uninstalled_schema(void)
{
    g_autofree char *program = sx_platform_find_program();
    g_autofree char *folder = g_path_get_dirname(program ? program : "");
    g_autofree char *data = g_build_filename(folder, "..", "data", NULL);
    g_autoptr(GSettingsSchemaSource) source =
        g_settings_schema_source_new_from_directory(data, NULL, FALSE, NULL);

    return source ? g_settings_schema_source_lookup(source, SX_APPLICATION_ID, FALSE) : NULL;
}

GSettings *
sx_settings_new(void)
{
    GSettingsSchemaSource *installed = g_settings_schema_source_get_default();
    g_autoptr(GSettingsSchema) schema = find_uninstalled_schema();

    if (!schema && installed)
        schema = g_settings_schema_source_lookup(installed, SX_APPLICATION_ID, TRUE);
    return schema ? g_settings_new_full(schema, NULL, NULL) : NULL;
}

void
sx_settings_set_recent(GSettings *settings, GFile *file, gboolean recent)
{
    if (!settings)
        return;

    g_autofree char *uri = g_file_get_uri(file);
    g_auto(GStrv) before = g_settings_get_strv(settings, RECENT_KEY);
    const char *uris[MAX_RECENT_FILES + 1] = {recent ? uri : NULL};
    guint count = recent ? 1 : 0;

    for (guint i = 0; before[i] && count < MAX_RECENT_FILES; i++) {
        if (!g_str_equal(before[i], uri))
            uris[count++] = before[i];
    }
    g_settings_set_strv(settings, RECENT_KEY, uris);
}

static void
fill_recent_menu(GSettings *settings, const char *key, GMenu *menu)
{
    g_auto(GStrv) uris = g_settings_get_strv(settings, RECENT_KEY);

    g_menu_remove_all(menu);
    for (guint i = 0; uris[i]; i++) {
        g_autoptr(GFile) file = g_file_new_for_uri(uris[i]);
        g_autofree char *base = g_file_get_basename(file);
        g_autofree char *name = g_filename_display_name(base ? base : uris[i]);
        g_autoptr(GString) label = g_string_new(name);

        /* A single underscore would mark a mnemonic. */
        g_string_replace(label, "_", "__", 0);

        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "win.open-uri", "s", uris[i]);
        g_menu_append_item(menu, item);
    }
}

void
sx_settings_bind_recent_menu(GSettings *settings, GMenu *menu)
{
    g_signal_connect_object(settings, "changed::" RECENT_KEY, G_CALLBACK(fill_recent_menu), menu,
                            0);
    fill_recent_menu(settings, NULL, menu);
}
