#include "lang/file.h"

#include "lang/capacity.h"
#include "lang/enclosure.h"
#include "lang/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

/* UTF-32 takes four bytes for what UTF-8 may store in one. */
#define MAX_FILE_BYTES (4 * SX_MAX_TEXT_BYTES)
#define MAX_LINKS 40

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
    if (sx_enclosure_is_figure(data, size))
        return sx_enclosure_unwrap(data, size, error);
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

/* The functions from here on give 0, or the value of errno. */
static int
write_all(int descriptor, GBytes *contents)
{
    gsize left;
    const char *data = g_bytes_get_data(contents, &left);

    while (left > 0) {
        gssize written = write(descriptor, data, left);
        if (written < 0 && errno == EINTR)
            continue;
        if (written < 0)
            return errno;
        data += written;
        left -= written;
    }
    return 0;
}

static int
close_after(int descriptor, int failure)
{
    return close(descriptor) != 0 && failure == 0 ? errno : failure;
}

/* For a pipe, a device or an open descriptor, which cannot be replaced. */
static int
write_in_place(const char *path, GBytes *contents)
{
    int descriptor = g_open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY, 0);
    return descriptor < 0 ? errno : close_after(descriptor, write_all(descriptor, contents));
}

static int
copy_permissions(int descriptor, const GStatBuf *old)
{
    /* Only root can give a file away, and some file systems have neither owners nor modes. */
    if (fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        g_debug("The file’s group is not kept: %s", g_strerror(errno));
    if (fchmod(descriptor, old->st_mode & 0777) != 0 && errno != EPERM && errno != ENOTSUP)
        return errno;
    return 0;
}

/* Writes a new file beside @path and renames it. @old is NULL if there is no file yet. */
static int
replace(const char *path, const GStatBuf *old, GBytes *contents)
{
    if (old && g_access(path, W_OK) != 0)
        return errno;

    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *temporary = g_build_filename(folder, ".separatrix-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old ? 0600 : 0666);
    if (descriptor < 0)
        return errno;

    int failure = write_all(descriptor, contents);
    if (failure == 0 && old)
        failure = copy_permissions(descriptor, old);
    if (failure == 0 && fsync(descriptor) != 0 && errno != EINVAL)
        failure = errno;
    failure = close_after(descriptor, failure);
    if (failure == 0 && g_rename(temporary, path) != 0)
        failure = errno;

    if (failure != 0)
        g_unlink(temporary);
    return failure;
}

/* Follows links one at a time: the last may lead to a file that does not exist yet, and one such
 * as /dev/stdout to a descriptor, whose file must stay the one that the shell opened. */
static int
write_local(const char *path, GBytes *contents, guint links_left)
{
    GStatBuf status;
    if (g_lstat(path, &status) != 0)
        return errno == ENOENT ? replace(path, NULL, contents) : errno;
    if (S_ISREG(status.st_mode))
        return replace(path, &status, contents);
    if (!S_ISLNK(status.st_mode) || g_str_has_prefix(path, "/proc/") ||
        g_str_has_prefix(path, "/dev/fd/"))
        return write_in_place(path, contents);

    g_autofree char *target = links_left > 0 ? g_file_read_link(path, NULL) : NULL;
    if (!target)
        return ELOOP;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *next =
        g_build_filename(g_path_is_absolute(target) ? "" : folder, target, NULL);
    return write_local(next, contents, links_left - 1);
}

gboolean
sx_file_write(GFile *file, GBytes *contents, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (g_file_is_native(file)) {
        int failure = write_local(g_file_peek_path(file), contents, MAX_LINKS);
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
