#include "base/platform/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixoutputstream.h>
#include <glib/gstdio.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

#ifdef __GLIBC__
#include <malloc.h>
#endif

#define MAX_LINKS 40

struct SxFileLock {
    char *path;
    int descriptor;
};

GStrv
sx_platform_get_arguments(char **argv)
{
    return g_strdupv(argv);
}

char *
sx_platform_find_program(void)
{
    return g_file_read_link("/proc/self/exe", NULL);
}

/* Of a file in which each string ends with a zero byte. NULL if it cannot be read. */
static GStrv
read_strings(const char *path)
{
    g_autoptr(GStrvBuilder) strings = g_strv_builder_new();
    g_autofree char *text = NULL;
    gsize size;

    if (!g_file_get_contents(path, &text, &size, NULL))
        return NULL;
    for (const char *at = text; at < text + size; at += strlen(at) + 1)
        g_strv_builder_add(strings, at);
    return g_strv_builder_end(strings);
}

/* The present environment will not do: GTK takes the desktop's start-up token out of it. */
void
sx_platform_restart_with(const char *variable, const char *value)
{
    g_autofree char *program = sx_platform_find_program();
    g_auto(GStrv) arguments = read_strings("/proc/self/cmdline");
    g_auto(GStrv) environment = read_strings("/proc/self/environ");

    if (program && arguments && environment) {
        environment = g_environ_setenv(environment, variable, value, TRUE);
        execve(program, arguments, environment);
    }
}

GOutputStream *
sx_platform_open_output(void)
{
    return g_unix_output_stream_new(STDOUT_FILENO, FALSE);
}

void
sx_platform_survive_failed_writes(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* GLib's count reads a file each time, and includes cores that the process may not use. */
guint
sx_platform_count_cores(void)
{
#ifdef __linux__
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return (guint)CPU_COUNT(&cores);
#endif
    return g_get_num_processors();
}

/* Only on Linux does a nice value belong to a thread. The process id names the main one. */
void
sx_platform_set_up_thread(int niceness)
{
#ifdef __linux__
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, (id_t)getpid()) + niceness);
#endif
}

/* Linux reaches a graphics card through the kernel's own drivers, NVIDIA's, or WSL's bridge. */
gboolean
sx_platform_may_have_graphics_card(const char *devices)
{
#ifdef __linux__
    static const char *const names[] = {"dri", "nvidiactl", "dxg"};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = g_build_filename(devices, names[i], NULL);

        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return TRUE;
    }
    return FALSE;
#else
    return TRUE;
#endif
}

void
sx_platform_keep_free_memory(gsize largest, gsize total)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, (int)largest);
    mallopt(M_TRIM_THRESHOLD, (int)total);
#endif
}

void
sx_platform_limit_heaps(guint count)
{
#ifdef __GLIBC__
    mallopt(M_ARENA_MAX, (int)count);
#endif
}

void
sx_platform_return_free_memory(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

gpointer
sx_platform_code_new(gconstpointer code, gsize size)
{
    char *copy = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    if (copy == MAP_FAILED)
        return NULL;
    memcpy(copy, code, size);
    if (mprotect(copy, size, PROT_READ | PROT_EXEC) != 0) {
        munmap(copy, size);
        return NULL;
    }
    __builtin___clear_cache(copy, copy + size);
    return copy;
}

void
sx_platform_code_free(gpointer code, gsize size)
{
    if (code)
        munmap(code, size);
}

SxFileLock *
sx_platform_lock_new(const char *path)
{
    int descriptor = g_open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

    if (descriptor < 0)
        return NULL;
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
        close(descriptor);
        return NULL;
    }
    return g_memdup2(&(SxFileLock){g_strdup(path), descriptor}, sizeof(SxFileLock));
}

void
sx_platform_lock_free(SxFileLock *self)
{
    g_unlink(self->path);
    close(self->descriptor);
    g_free(self->path);
    g_free(self);
}

/* The rest saves files. A new file that takes the old one's name is safe even from a crash, so that
 * is tried first. Where it would differ from the old one, or the folder allows none, the old one is
 * overwritten. Functions that return an int give 0, or the value of errno. */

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

/* An ACL is one of them. Other systems have other calls for this, so there a file is overwritten.
 */
static gboolean
copy_extended_attributes(const char *path, int descriptor)
{
#ifdef __linux__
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
#else
    return FALSE;
#endif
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
sx_platform_save_file(const char *path, GBytes *contents)
{
    return write_local(path, contents, MAX_LINKS);
}
