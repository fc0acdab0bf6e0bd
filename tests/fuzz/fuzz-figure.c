/* A figure is refused with a reason, or gives the valid text that it carries. */
#include "target.h"

#include "io/embedding.h"

GStrv
sx_fuzz_seeds(void)
{
    g_autofree char *enclosure = sx_embedding_wrap("title \"é <&>\"\nx' = -x\n");
    GStrv seeds = g_new0(char *, 3);
    seeds[0] = g_strconcat(
        "<?xml version=\"1.0\"?>\n<svg xmlns:separatrix=\"" SX_EMBEDDING_NAMESPACE "\">", enclosure,
        "</svg>", NULL);
    seeds[1] = g_strconcat("\x89PNG\r\n\x1a\nIHDRtEXt", enclosure, "IEND", NULL);
    return seeds;
}

gboolean
sx_fuzz_read(const guint8 *data, gsize size)
{
    if (!sx_embedding_is_png_or_xml(data, size))
        return FALSE;

    g_autoptr(GError) error = NULL;
    g_autofree char *text = sx_embedding_unwrap(data, size, &error);
    g_assert_true((text == NULL) != (error == NULL));
    g_assert_true(g_utf8_validate(text ? text : error->message, -1, NULL));
    return text != NULL;
}
