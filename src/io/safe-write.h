/* Saves a local file so that nothing but its contents changes, and a failure loses nothing.
 * Private to this folder.
 *
 * g_file_replace_contents() does neither (GLib 2.74): it drops ACLs and extended attributes, and
 * on a full disk it leaves the part that it could write. */
#pragma once

#include <glib.h>

/* Gives 0, or the value of errno. */
int sx_safe_write(const char *path, GBytes *contents);
