#include "figure/canvas/png.h"

#include <math.h>
#include <string.h>

/* The signature and the header chunk, which always comes first. */
#define HEADER_LENGTH 33
#define COMMENT_KEYWORD "Separatrix"
#define METRES_PER_INCH 0.0254

cairo_status_t
sx_append_to_byte_array(void *array, const unsigned char *data, unsigned length)
{
    g_byte_array_append(array, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static guint32
crc32_of(const guint8 *data, gsize length)
{
    guint32 crc = G_MAXUINT32;

    for (gsize i = 0; i < length; i++) {
        crc ^= data[i];
        for (int bit = 0; bit < 8; bit++)
            crc = (crc >> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc;
}

static void
append_word(GByteArray *file, guint32 word)
{
    guint32 big_endian = g_htonl(word);

    g_byte_array_append(file, (const guint8 *)&big_endian, sizeof big_endian);
}

static void
append_chunk(GByteArray *file, const char *type, const GByteArray *data)
{
    append_word(file, data->len);

    guint start = file->len;
    g_byte_array_append(file, (const guint8 *)type, 4);
    g_byte_array_append(file, data->data, data->len);
    append_word(file, crc32_of(file->data + start, file->len - start));
}

GBytes *
sx_png_encode(cairo_surface_t *surface, double dpi, const char *comment)
{
    g_autoptr(GByteArray) plain = g_byte_array_new();
    g_autoptr(GByteArray) density = g_byte_array_new();
    guint32 per_metre = (guint32)lround(dpi / METRES_PER_INCH);
    const guint8 in_metres = 1;

    if (cairo_surface_write_to_png_stream(surface, sx_append_to_byte_array, plain) !=
        CAIRO_STATUS_SUCCESS)
        return NULL;
    append_word(density, per_metre);
    append_word(density, per_metre);
    g_byte_array_append(density, &in_metres, 1);

    GByteArray *file = g_byte_array_new();
    g_byte_array_append(file, plain->data, HEADER_LENGTH);
    append_chunk(file, "pHYs", density);
    if (comment) {
        g_autoptr(GByteArray) text = g_byte_array_new();

        g_byte_array_append(text, (const guint8 *)COMMENT_KEYWORD, sizeof COMMENT_KEYWORD);
        g_byte_array_append(text, (const guint8 *)comment, (guint)strlen(comment));
        append_chunk(file, "tEXt", text);
    }
    g_byte_array_append(file, plain->data + HEADER_LENGTH, plain->len - HEADER_LENGTH);
    return g_byte_array_free_to_bytes(file);
}
