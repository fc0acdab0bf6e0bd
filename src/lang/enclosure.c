#include "lang/enclosure.h"

#include <glib/gi18n.h>
#include <string.h>

/* Base64 keeps every byte, where XML and editors would change control characters and spaces. */
#define OPENING "<separatrix:document>"
#define CLOSING "</separatrix:document>"

char *
sx_enclosure_wrap(const char *text)
{
    g_autofree char *encoded = g_base64_encode((const guint8 *)text, strlen(text));

    return g_strconcat(OPENING, encoded, CLOSING, NULL);
}

static gboolean
starts_with(const guint8 *data, gsize length, const char *prefix)
{
    return length >= strlen(prefix) && memcmp(data, prefix, strlen(prefix)) == 0;
}

gboolean
sx_enclosure_is_figure(const guint8 *data, gsize length)
{
    return starts_with(data, length, "\x89PNG") || starts_with(data, length, "<?xml") ||
           starts_with(data, length, "<svg");
}

/* The offset of @words from @start on, or @length. */
static gsize
find(const guint8 *data, gsize length, gsize start, const char *words)
{
    while (start < length && !starts_with(data + start, length - start, words))
        start++;
    return MIN(start, length);
}

char *
sx_enclosure_unwrap(const guint8 *data, gsize length, GError **error)
{
    gsize start = find(data, length, 0, OPENING) + strlen(OPENING);
    gsize end = find(data, length, start, CLOSING);

    if (start > length) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                            _("this figure does not carry a document"));
        return NULL;
    }

    g_autofree char *text = g_malloc0(end - start + 4);
    int state = 0;
    guint saved = 0;
    gsize size = g_base64_decode_step((const char *)data + start, end - start, (guint8 *)text,
                                      &state, &saved);

    if (end == length || !g_utf8_validate_len(text, size, NULL)) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                            _("the document in this figure is damaged"));
        return NULL;
    }
    return g_strndup(text, size);
}
