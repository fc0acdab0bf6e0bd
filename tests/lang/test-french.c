/* In a real French locale, which is made here since few systems have one installed. */
#include "parse.h"

#include "lang/edit/edit.h"
#include "lang/gallery.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <locale.h>

static void
enter_locale(void)
{
    const char *folder = g_get_home_dir();
    const char *argv[] = {"localedef", "-i", "fr_FR", "-f", "UTF-8", "./fr_FR.UTF-8", NULL};
    g_autofree char *catalogs = g_test_build_filename(G_TEST_BUILT, "..", "po", NULL);

    g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
    g_assert_true(g_spawn_sync(folder, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL,
                               NULL, NULL, NULL));
    g_setenv("LOCPATH", folder, TRUE);
    g_unsetenv("LANGUAGE");
    g_assert_nonnull(setlocale(LC_ALL, "fr_FR.UTF-8"));
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
    bindtextdomain(GETTEXT_PACKAGE, catalogs);
    textdomain(GETTEXT_PACKAGE);
}

static void
check_model(const char *name)
{
    g_autoptr(SxDocument) english = sx_test_parse_take(sx_gallery_read(name));
    g_autoptr(SxDocument) french = sx_test_parse_take(sx_gallery_read_translated(name));

    sx_test_assert_text(sx_gallery_read_title(name), french->title);
    g_assert_cmpstr(french->about, !=, english->about);
    g_assert_cmpuint(french->n_presets, ==, english->n_presets);
    for (guint i = 0; i < french->n_presets; i++)
        sx_document_unref(sx_test_parse_take(sx_edit_apply_preset(french, i)));
}

static void
test_french(void)
{
    enter_locale();

    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);
    for (guint i = 0; i < count; i++)
        check_model(entries[i].name);

    g_autoptr(SxDocument) document = sx_test_parse("x' = a\nparam a = 0.5");
    g_assert_cmpfloat(document->model.parameters[0].value, ==, 0.5);
    sx_test_assert_text(sx_edit_set_parameter(document, 0, 1.25e-9), "x' = a\nparam a = 1.25e-9");
    sx_test_refuse("x' = a", "1:6:", "nom inconnu");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/french/gallery-and-numbers", test_french);
    return g_test_run();
}
