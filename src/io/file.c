#include "io/file.h"

#include "base/platform/platform.h"
#include "io/embedding.h"
#include "io/encoding.h"
#include "lang/capacity.h"

#include <errno.h>
#include <glib/gi18n.h>

/* UTF-32 takes four bytes for what UTF-8 may store in one. */
#define MAX_FILE_BYTES (4 * SX_MAX_TEXT_BYTES)

/* GIO's own messages repeat the path, so the common causes are worded here. */
static void
explain(GError **error, GFile *file, gboolean writing, const GError *cause)
{
    static const int known_causes[] = {ENOENT, EACCES, EISDIR, ENOTDIR, ENAMETOOLONG};
    const char *reason = cause->message;
    for (gsize i = 0; i < G_N_ELEMENTS(known_causes); i++) {
        if (g_error_matches(cause, G_IO_ERROR, (int)g_io_error_from_errno(known_causes[i])))
            reason = g_strerror(known_causes[i]);
    }

    g_autofree char *name = g_file_get_parse_name(file);
    g_set_error(error, cause->domain, cause->code,
                writing ? _("cannot write “%s”: %s") : _("cannot read “%s”: %s"), name, reason);
}

/* Stops soon after MAX_FILE_BYTES, since a pipe or a device does not say how long it is. */
static GBytes *
read_bytes(GFile *file, GError **error)
{
    g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, error);
    if (!stream)
        return NULL;

    g_autoptr(GByteArray) bytes = g_byte_array_new();
    while (bytes->len <= MAX_FILE_BYTES) {
        guint8 piece[16384];
        gssize length =
            g_input_stream_read(G_INPUT_STREAM(stream), piece, sizeof piece, NULL, error);
        if (length < 0)
            return NULL;
        if (length == 0)
            break;
        g_byte_array_append(bytes, piece, (guint)length);
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

static char *
extract_text(GBytes *bytes, GError **error)
{
    gsize size;
    const guint8 *data = g_bytes_get_data(bytes, &size);

    /* A figure holds its document near its start, so the rest may be of any size. */
    if (sx_embedding_is_png_or_xml(data, size))
        return sx_embedding_unwrap(data, size, error);
    if (size > MAX_FILE_BYTES) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_MESSAGE_TOO_LARGE,
                    _("the file is too large: the limit is %d MB"), SX_MAX_TEXT_MEGABYTES);
        return NULL;
    }

    char *text = sx_encoding_decode(bytes);
    if (!text)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _("it is not a text file"));
    return text;
}

char *
sx_file_read_text(GFile *file, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GBytes) bytes = read_bytes(file, &cause);
    char *text = bytes ? extract_text(bytes, &cause) : NULL;
    if (!text)
        explain(error, file, FALSE, cause);
    return text;
}

gboolean
sx_file_is_figure(const char *name)
{
    const char *ending = strrchr(name, '.');

    return ending &&
           (g_ascii_strcasecmp(ending, ".png") == 0 || g_ascii_strcasecmp(ending, ".svg") == 0);
}

gboolean
sx_file_write(GFile *file, GBytes *contents, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (g_file_is_native(file)) {
        int failure = sx_platform_save_file(g_file_peek_path(file), contents);
        if (failure != 0)
            cause = g_error_new_literal(G_IO_ERROR, (int)g_io_error_from_errno(failure),
                                        g_strerror(failure));
    } else {
        gsize size;
        const char *data = g_bytes_get_data(contents, &size);
        g_file_replace_contents(file, size > 0 ? data : "", size, NULL, FALSE, G_FILE_CREATE_NONE,
                                NULL, NULL, &cause);
    }

    if (cause)
        explain(error, file, TRUE, cause);
    return cause == NULL;
}
