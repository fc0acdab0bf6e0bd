/* What GLib leaves to the operating system. Each kind of system has one file that supplies all of
 * this, and no other file of the program includes a system's own headers. */
#pragma once

#include <gio/gio.h>

/* The process */

/* The arguments of main() as GLib expects them, which on Windows is in UTF-8. */
GStrv sx_platform_get_arguments(char **argv);

/* The file that this program was started from, or NULL. */
char *sx_platform_find_program(void);

/* Starts this process afresh as it was started, but for one variable of its environment. Returns
 * only if that cannot be done. */
void sx_platform_restart_with(const char *variable, const char *value);

/* Standard output, as bytes. Closing the stream leaves it open. */
GOutputStream *sx_platform_open_output(void);

/* From now on a closed pipe or a limit on file size fails the write, and ends no process. */
void sx_platform_survive_failed_writes(void);

/* Processors */

/* Those that this process may use. */
guint sx_platform_count_cores(void);

/* Makes a new thread round as the main one does, and puts it @niceness steps, out of 19, behind
 * that. It cannot be undone. */
void sx_platform_set_up_thread(int niceness);

/* FALSE only if it is certain that there is none. Linux lists its devices in the folder @devices.
 */
gboolean sx_platform_may_have_graphics_card(const char *devices);

/* Memory. The first three are hints, which an allocator may ignore. */

/* Up to @total bytes that are free, in blocks of up to @largest, stay with the process. */
void sx_platform_keep_free_memory(gsize largest, gsize total);

/* The threads share at most @count heaps. */
void sx_platform_limit_heaps(guint count);

void sx_platform_return_free_memory(void);

/* A copy of @code, aligned to a page, that can be run and not written. NULL if the system refuses.
 */
gpointer sx_platform_code_new(gconstpointer code, gsize size);

/* @size is the one that it was made with. @code may be NULL. */
void sx_platform_code_free(gpointer code, gsize size);

/* Files */

/* Held until it is freed or its process ends, be it by a crash. */
typedef struct SxFileLock SxFileLock;

/* Makes the file @path if need be. NULL if that fails, or if anyone holds its lock already. */
SxFileLock *sx_platform_lock_new(const char *path);

/* Also removes the file. */
void sx_platform_lock_free(SxFileLock *self);

/* Saves a local file so that nothing but its contents changes, and a failure loses nothing. Gives
 * 0, or the value of errno.
 *
 * g_file_replace_contents() does neither (GLib 2.74): it drops ACLs and extended attributes, and
 * on a full disk it leaves the part that it could write. */
int sx_platform_save_file(const char *path, GBytes *contents);
