#include "cli/output.h"

#include "base/number.h"
#include "base/platform/platform.h"

#include <glib/gi18n.h>

gboolean
sx_output_print(const char *text, GError **error)
{
    g_autoptr(GOutputStream) stream = sx_platform_open_output();

    return g_output_stream_write_all(stream, text, strlen(text), NULL, NULL, error);
}

void
sx_output_warn(const char *format, ...)
{
    g_autofree char *message = NULL;
    va_list arguments;

    va_start(arguments, format);
    message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_printerr("separatrix: %s\n", message);
}

void
sx_output_warn_of_early_ends(const SxOrbitEnding *endings, guint count)
{
    for (guint i = 0; i < count; i++) {
        /* Translators: the first %s is a phrase such as “escapes to infinity”. */
        if (endings[i].end != SX_END_TIME)
            sx_output_warn(_("orbit %u %s at t = %s"), i + 1, sx_end_describe(endings[i].end),
                           sx_number_format(endings[i].time).text);
    }
}
