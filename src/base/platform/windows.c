#include "base/platform/platform.h"

#include <errno.h>
#include <float.h>
#include <gio/gwin32outputstream.h>
#include <string.h>
#include <windows.h>

#define LONGEST_PATH 32768 /* characters */

struct SxFileLock {
    HANDLE file;
};

static wchar_t *
widen(const char *path)
{
    return g_utf8_to_utf16(path, -1, NULL, NULL, NULL);
}

GStrv
sx_platform_get_arguments(char **argv)
{
    return g_win32_get_command_line();
}

char *
sx_platform_find_program(void)
{
    g_autofree wchar_t *path = g_new(wchar_t, LONGEST_PATH);

    return GetModuleFileNameW(NULL, path, LONGEST_PATH) > 0
               ? g_utf16_to_utf8(path, -1, NULL, NULL, NULL)
               : NULL;
}

/* Windows cannot replace a process. */
void
sx_platform_restart_with(const char *variable, const char *value)
{
}

GOutputStream *
sx_platform_open_output(void)
{
    return g_win32_output_stream_new(GetStdHandle(STD_OUTPUT_HANDLE), FALSE);
}

/* Here no write ends a process. */
void
sx_platform_survive_failed_writes(void)
{
}

guint
sx_platform_count_cores(void)
{
    return g_get_num_processors();
}

void
sx_platform_set_up_thread(int niceness)
{
    /* MinGW's mathematics uses the x87 unit, which a new thread gets at a lower precision. */
    _fpreset();
    if (niceness > 0)
        SetThreadPriority(GetCurrentThread(),
                          niceness < 10 ? THREAD_PRIORITY_BELOW_NORMAL : THREAD_PRIORITY_LOWEST);
}

gboolean
sx_platform_may_have_graphics_card(const char *devices)
{
    return TRUE;
}

void
sx_platform_keep_free_memory(gsize largest, gsize total)
{
}

void
sx_platform_limit_heaps(guint count)
{
}

void
sx_platform_return_free_memory(void)
{
}

gpointer
sx_platform_code_new(gconstpointer code, gsize size)
{
    gpointer copy = VirtualAlloc(NULL, size, MEM_COMMIT | MEM_RESERVE, PAGE_READWRITE);
    DWORD before;

    if (!copy)
        return NULL;
    memcpy(copy, code, size);
    if (!VirtualProtect(copy, size, PAGE_EXECUTE_READ, &before)) {
        sx_platform_code_free(copy, size);
        return NULL;
    }
    FlushInstructionCache(GetCurrentProcess(), copy, size);
    return copy;
}

void
sx_platform_code_free(gpointer code, gsize size)
{
    if (code)
        VirtualFree(code, 0, MEM_RELEASE);
}

/* The lock is the file itself, opened so that nobody can share it. */
SxFileLock *
sx_platform_lock_new(const char *path)
{
    g_autofree wchar_t *name = widen(path);
    HANDLE file =
        CreateFileW(name, GENERIC_WRITE, 0, NULL, OPEN_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, NULL);

    return file == INVALID_HANDLE_VALUE ? NULL : g_memdup2(&(SxFileLock){file}, sizeof(SxFileLock));
}

void
sx_platform_lock_free(SxFileLock *self)
{
    CloseHandle(self->file);
    g_free(self);
}

static int
last_failure(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
        return EACCES;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case ERROR_WRITE_PROTECT:
        return EROFS;
    default:
        return EIO;
    }
}

static int
write_new(const wchar_t *name, GBytes *contents)
{
    HANDLE file = CreateFileW(name, GENERIC_WRITE, 0, NULL, CREATE_NEW, 0, NULL);
    gsize size;
    const char *data = g_bytes_get_data(contents, &size);
    DWORD written = 0;

    if (file == INVALID_HANDLE_VALUE)
        return last_failure();

    gboolean is_whole = size <= MAXDWORD && WriteFile(file, data, (DWORD)size, &written, NULL) &&
                        written == size && FlushFileBuffers(file);
    int failure = is_whole ? 0 : last_failure();
    CloseHandle(file);
    return failure;
}

/* ReplaceFileW() hands the old file's permissions and attributes on to the new one. Should it fail
 * halfway, the old one has the name of the backup. */
int
sx_platform_save_file(const char *path, GBytes *contents)
{
    g_autofree char *temporary_path = g_strdup_printf("%s.%08x", path, g_random_int());
    g_autofree char *backup_path = g_strconcat(temporary_path, "~", NULL);
    g_autofree wchar_t *name = widen(path);
    g_autofree wchar_t *temporary = widen(temporary_path);
    g_autofree wchar_t *backup = widen(backup_path);
    int failure = write_new(temporary, contents);

    if (failure == 0 && !MoveFileW(temporary, name) &&
        !ReplaceFileW(name, temporary, backup, REPLACEFILE_IGNORE_MERGE_ERRORS, NULL, NULL))
        failure = last_failure();
    if (failure == 0)
        DeleteFileW(backup);
    else
        MoveFileW(backup, name);
    DeleteFileW(temporary);
    return failure;
}
