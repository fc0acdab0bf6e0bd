#include "parse.h"

#include "lang/edit/edit.h"
#include "lang/edit/translate.h"
#include "lang/gallery.h"

#include <gio/gio.h>
#include <string.h>

/* Every slider has a written range, which holds the value. */
static void
assert_same_ranges(const SxDocument *document, const SxDocument *original)
{
    for (guint i = 0; i < document->model.n_parameters; i++) {
        const SxParameter *parameter = &document->model.parameters[i];
        g_assert_true(parameter->has_range);
        g_assert_cmpfloat(parameter->range.lo, ==, original->model.parameters[i].range.lo);
        g_assert_cmpfloat(parameter->range.hi, ==, original->model.parameters[i].range.hi);
    }
}

static void
test_model(gconstpointer name)
{
    g_autoptr(SxDocument) document = sx_test_parse_take(sx_gallery_read(name));
    g_assert_nonnull(document->title);
    g_assert_nonnull(document->about);
    g_assert_cmpuint(document->study.n_starts, >, 0);
    for (guint i = 0; i < document->model.n_variables - document->model.n_delayed; i++)
        g_assert_true(document->model.variables[i].has_range);

    for (guint i = 0; i < document->n_presets; i++) {
        g_autoptr(SxDocument) changed = sx_test_parse_take(sx_edit_apply_preset(document, i));
        assert_same_ranges(changed, document);
        g_autofree char *restored = sx_edit_restore_settings(changed, document);
        g_assert_cmpstr(restored, ==, document->text);
    }
}

static void
test_list(void)
{
    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);
    g_assert_cmpstr(entries[0].name, ==, SX_GALLERY_FIRST_MODEL);

    g_auto(GStrv) files =
        g_resources_enumerate_children("/org/separatrix/Separatrix/gallery", 0, NULL);
    g_assert_cmpuint(g_strv_length(files), ==, count);

    g_autoptr(GHashTable) subjects = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < count; i++) {
        if (i == 0 || !g_str_equal(entries[i].subject, entries[i - 1].subject))
            g_assert_true(g_hash_table_add(subjects, (gpointer)entries[i].subject));
    }
}

static const char *
assert_listed(const char *text, gpointer list)
{
    g_autofree char *entry = g_strdup_printf("NC_(\"gallery\", \"%s\")", text);
    if (!strstr(list, entry))
        g_test_fail_printf("Run build-aux/update-gallery-texts for: %s", text);
    return text;
}

static void
test_texts_are_listed(void)
{
    g_autofree char *path =
        g_test_build_filename(G_TEST_DIST, "..", "data", "gallery", "texts.h", NULL);
    g_autofree char *list = NULL;
    g_assert_true(g_file_get_contents(path, &list, NULL, NULL));

    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);
    for (guint i = 0; i < count; i++) {
        g_autofree char *text = sx_gallery_read(entries[i].name);
        sx_test_assert_text(sx_translate_document(text, assert_listed, list), text);
        sx_test_assert_text(sx_gallery_read_translated(entries[i].name), text);
    }
}

static const char *
translate(const char *text, gpointer data)
{
    if (g_str_equal(text, "Two lines."))
        return "Une phrase assez longue pour ne pas tenir sur une seule ligne du document, "
               "vraiment.";
    return "« \"autre\" »";
}

static void
test_translation(void)
{
    sx_test_assert_text(
        sx_translate_document(
            "about \"Two\"\nabout \"lines.\"\nx' = 1 # \"same\"\nvar x \"prey\"\noverlay \"sir\"\n",
            translate, NULL),
        "about \"Une phrase assez longue pour ne pas tenir sur une seule ligne du\"\nabout "
        "\"document, vraiment.\"\n"
        "x' = 1 # \"same\"\nvar x \"« \\\"autre\\\" »\"\noverlay \"sir\"\n");
}

static void
test_unknown(void)
{
    g_assert_null(sx_gallery_read_title("nothing"));
    g_assert_null(sx_gallery_read("none"));
    g_assert_null(sx_gallery_read(""));
    g_assert_null(sx_gallery_read("../gallery/sir"));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gallery/list", test_list);
    g_test_add_func("/gallery/texts-are-listed", test_texts_are_listed);
    g_test_add_func("/gallery/translation", test_translation);
    g_test_add_func("/gallery/unknown", test_unknown);

    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);
    for (guint i = 0; i < count; i++) {
        g_autofree char *path = g_strconcat("/gallery/model/", entries[i].name, NULL);
        g_test_add_data_func(path, entries[i].name, test_model);
    }
    return g_test_run();
}
