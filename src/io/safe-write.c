/* A new file that takes the old one's name is safe even from a crash, so that is tried first. Where
 * it would differ from the old one, or the folder allows none, the old one is overwritten.
 *
 * Functions that return an int give 0, or the value of errno. */
#include "io/safe-write.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <linux/limits.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#define MAX_LINKS 40

static int
write_all(int descriptor, const char *data, gsize left)
{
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

/* Writes the bytes from @start up to @end to the same place in the file, and waits for the disk. */
static int
write_part(int descriptor, const char *data, gsize start, gsize end)
{
    if (start >= end)
        return 0;

    int failure = lseek(descriptor, (off_t)start, SEEK_SET) < 0
                      ? errno
                      : write_all(descriptor, data + start, end - start);
    return failure == 0 && fsync(descriptor) != 0 && errno != EINVAL ? errno : failure;
}

static int
close_after(int descriptor, int failure)
{
    return close(descriptor) != 0 && failure == 0 ? errno : failure;
}

/* For a pipe, a device or an open descriptor. */
static int
append(const char *path, GBytes *contents)
{
    gsize size;
    const char *data = g_bytes_get_data(contents, &size);
    int descriptor = g_open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY, 0);
    return descriptor < 0 ? errno : close_after(descriptor, write_all(descriptor, data, size));
}

/* What lies beyond the old end is written first, so that a full disk shows while the old contents
 * are still whole. After any other failure they are put back. */
static int
overwrite(const char *path, GBytes *contents)
{
    g_autofree char *old = NULL;
    gsize old_size, size;
    const char *data = g_bytes_get_data(contents, &size);

    if (!g_file_get_contents(path, &old, &old_size, NULL))
        return g_access(path, R_OK) != 0 ? errno : EIO;

    int descriptor = g_open(path, O_WRONLY | O_CLOEXEC, 0);
    if (descriptor < 0)
        return errno;

    int failure = write_part(descriptor, data, old_size, size);
    gsize n_overwritten = failure == 0 ? MIN(size, old_size) : 0;
    if (failure == 0)
        failure = write_part(descriptor, data, 0, n_overwritten);
    if (failure == 0 && ftruncate(descriptor, (off_t)size) != 0)
        failure = errno;

    if (failure != 0 && ftruncate(descriptor, (off_t)old_size) == 0)
        write_part(descriptor, old, 0, n_overwritten);
    return close_after(descriptor, failure);
}

/* An ACL is one of them. */
static gboolean
copy_extended_attributes(const char *path, int descriptor)
{
    g_autofree char *names = g_malloc(XATTR_LIST_MAX);
    g_autofree char *value = g_malloc(XATTR_SIZE_MAX);
    gssize length = listxattr(path, names, XATTR_LIST_MAX);

    if (length < 0)
        return errno == ENOTSUP;

    /* The new file may have inherited an ACL from its folder. */
    if (fremovexattr(descriptor, "system.posix_acl_access") != 0 && errno != ENODATA &&
        errno != ENOTSUP)
        return FALSE;
    for (const char *name = names; name < names + length; name += strlen(name) + 1) {
        gssize size = getxattr(path, name, value, XATTR_SIZE_MAX);

        if (size < 0 || fsetxattr(descriptor, name, value, size, 0) != 0)
            return FALSE;
    }
    return TRUE;
}

/* Some file systems refuse any change of owner or mode, so none is asked for without need. */
static gboolean
copy_metadata(const char *path, const GStatBuf *old, int descriptor)
{
    GStatBuf fresh;

    if (fstat(descriptor, &fresh) != 0)
        return FALSE;

    gboolean same_owner = fresh.st_uid == old->st_uid && fresh.st_gid == old->st_gid;
    return (same_owner || fchown(descriptor, old->st_uid, old->st_gid) == 0) &&
           copy_extended_attributes(path, descriptor) &&
           (fresh.st_mode == old->st_mode || fchmod(descriptor, old->st_mode & 07777) == 0);
}

/* Writes a new file beside @path and renames it. @old is NULL if there is no file yet. */
static int
replace(const char *path, const GStatBuf *old, GBytes *contents)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *temporary = g_build_filename(folder, ".separatrix-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old ? 0600 : 0666);
    if (descriptor < 0)
        return errno;

    int failure = !old || copy_metadata(path, old, descriptor) ? 0 : EPERM;
    if (failure == 0)
        failure =
            write_part(descriptor, g_bytes_get_data(contents, NULL), 0, g_bytes_get_size(contents));
    failure = close_after(descriptor, failure);
    if (failure == 0 && g_rename(temporary, path) != 0)
        failure = errno;

    if (failure != 0)
        g_unlink(temporary);
    return failure;
}

static int
write_regular(const char *path, const GStatBuf *old, GBytes *contents)
{
    if (faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0)
        return errno;

    /* The last two are for a file that is mounted by itself, as in a container. */
    int failure = old->st_nlink > 1 ? EPERM : replace(path, old, contents);
    if (failure == EPERM || failure == EACCES || failure == EROFS || failure == EBUSY)
        return overwrite(path, contents);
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
        return write_regular(path, &status, contents);
    if (!S_ISLNK(status.st_mode) || g_str_has_prefix(path, "/proc/") ||
        g_str_has_prefix(path, "/dev/fd/"))
        return append(path, contents);

    g_autofree char *target = links_left > 0 ? g_file_read_link(path, NULL) : NULL;
    if (!target)
        return ELOOP;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *next =
        g_build_filename(g_path_is_absolute(target) ? "" : folder, target, NULL);
    return write_local(next, contents, links_left - 1);
}

int
sx_safe_write(const char *path, GBytes *contents)
{
    return write_local(path, contents, MAX_LINKS);
}
