#include "io/encoding.h"

#include <string.h>

/* NULL for an encoding of single bytes, or UTF-8. */
static const char *
detect_wide_encoding(const char *data, gsize size)
{
    static const struct {
        const char *mark;
        guint length;
        const char *encoding;
    } marks[] = {
        {"\xff\xfe\0\0", 4, "UTF-32LE"},
        {"\0\0\xfe\xff", 4, "UTF-32BE"},
        {"\xff\xfe", 2, "UTF-16LE"},
        {"\xfe\xff", 2, "UTF-16BE"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (size >= marks[i].length && memcmp(data, marks[i].mark, marks[i].length) == 0)
            return marks[i].encoding;
    }

    /* Without a mark: a model is mostly ASCII, so every other byte of its UTF-16 is zero. */
    gsize zeros[2] = {0, 0};
    for (gsize i = 0; i < size; i++)
        zeros[i % 2] += data[i] == 0;
    if (MAX(zeros[0], zeros[1]) <= size / 4)
        return NULL;
    return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

/* NULL if the bytes are no text. */
static char *
convert(const char *data, gsize size)
{
    if (g_utf8_validate_len(data, size, NULL))
        return g_strndup(data, size);

    const char *wide = detect_wide_encoding(data, size);
    gsize length;
    g_autofree char *text =
        g_convert(data, size, "UTF-8", wide ? wide : "WINDOWS-1252", NULL, &length, NULL);
    if (!text && !wide) /* Windows-1252 leaves five bytes undefined */
        text = g_convert(data, size, "UTF-8", "ISO-8859-1", NULL, &length, NULL);
    return text && strlen(text) == length ? g_steal_pointer(&text) : NULL;
}

/* Drops the byte-order mark and the end mark of DOS, and makes every line end a \n. */
static void
normalize(char *text)
{
    static const char mark[] = "\xef\xbb\xbf";
    const char *in = g_str_has_prefix(text, mark) ? text + strlen(mark) : text;
    char *out = text;

    for (; *in && !g_str_equal(in, "\x1a"); in++) {
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
}

char *
sx_encoding_decode(GBytes *bytes)
{
    gsize size;
    const char *data = g_bytes_get_data(bytes, &size);
    char *text = size > 0 ? convert(data, size) : g_strdup("");
    if (text)
        normalize(text);
    return text;
}
