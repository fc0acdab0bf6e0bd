#include "io/export/json.h"

#include <json-glib/json-glib.h>
#include <math.h>

static void
test_layout(void)
{
    g_autoptr(SxJson) json = sx_json_new();

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_begin_list(json, "none", SX_JSON_BLOCK);
    sx_json_end(json);
    sx_json_begin_object(json, "small", SX_JSON_INLINE);
    sx_json_add_boolean(json, "a", TRUE);
    sx_json_begin_list(json, "b", SX_JSON_BLOCK);
    sx_json_add_boolean(json, NULL, FALSE);
    sx_json_add_string(json, NULL, NULL);
    sx_json_end(json);
    sx_json_end(json);
    sx_json_end(json);

    g_assert_cmpstr(sx_json_get_text(json), ==,
                    "{\n  \"none\": [],\n  \"small\": {\"a\": true, \"b\": [false, null]}\n}\n");
}

static void
test_numbers(void)
{
    const double values[] = {0.1, 0.1 + 0.2, -3, 1e-300, NAN, INFINITY, -INFINITY};
    g_autoptr(SxJson) json = sx_json_new();

    sx_json_begin_list(json, NULL, SX_JSON_INLINE);
    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        sx_json_add_number(json, NULL, values[i]);
    sx_json_end(json);

    g_assert_cmpstr(sx_json_get_text(json), ==,
                    "[0.1, 0.30000000000000004, -3, 1e-300, null, null, null]\n");
}

static void
test_text_reads_back(void)
{
    const char *text = "\"α\" \\ ₁\n\t\x01 </b>";
    g_autoptr(SxJson) json = sx_json_new();

    sx_json_begin_object(json, NULL, SX_JSON_INLINE);
    sx_json_add_string(json, text, text);
    sx_json_end(json);

    g_autoptr(JsonNode) root = json_from_string(sx_json_get_text(json), NULL);
    g_assert_nonnull(root);
    g_assert_cmpstr(json_object_get_string_member(json_node_get_object(root), text), ==, text);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/json/layout", test_layout);
    g_test_add_func("/cli/json/numbers", test_numbers);
    g_test_add_func("/cli/json/text-reads-back", test_text_reads_back);
    return g_test_run();
}
