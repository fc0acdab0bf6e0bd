#include "program.h"

#include "lang/gallery.h"

static void
test_whole_gallery(void)
{
    g_autoptr(JsonNode) root = sx_program_json("separatrix list");
    guint count = 0;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);

    g_assert_cmpuint(sx_json_size_at(root, ""), ==, count);
    for (guint i = 0; i < count; i++) {
        JsonNode *model = json_array_get_element(json_node_get_array(root), i);

        g_assert_cmpstr(sx_json_string_at(model, "name"), ==, entries[i].name);
        if (g_str_equal(entries[i].name, "rosenzweig-macarthur")) {
            g_assert_cmpstr(sx_json_string_at(model, "title"), ==, "Rosenzweig–MacArthur");
            g_assert_cmpstr(sx_json_string_at(model, "presets/0"), ==, "Stable coexistence");
        }
    }
}

static void
test_takes_no_file(void)
{
    sx_assert_fails("separatrix list pendulum", 2, "one argument too many");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/list/whole-gallery", test_whole_gallery);
    g_test_add_func("/cli/list/takes-no-file", test_takes_no_file);
    return g_test_run();
}
