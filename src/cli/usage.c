#include "cli/usage.h"

#include "lang/parser/suggest.h"
#include "lang/value.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_LISTED_NAMES 24

gboolean
sx_usage_fail(GError **error, const char *format, ...)
{
    g_autofree char *message = NULL;
    g_autofree char *valid = NULL;
    va_list arguments;

    va_start(arguments, format);
    message = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    /* It may quote an argument, and those can hold any bytes. */
    valid = g_utf8_make_valid(message, -1);
    g_set_error_literal(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, valid);
    return FALSE;
}

const char *
sx_usage_nearest(const char *word, const GPtrArray *names)
{
    g_autofree char *valid = g_utf8_make_valid(word, -1);
    const char *respelled = sx_suggest_respelling(valid, names);

    return respelled ? respelled : sx_suggest_near_miss(valid, names);
}

char *
sx_usage_hint(const char *word, const GPtrArray *names)
{
    const char *nearest = sx_usage_nearest(word, names);
    g_autoptr(GString) list = g_string_new(NULL);

    if (nearest)
        return g_strdup_printf(_("did you mean “%s”?"), nearest);
    if (names->len == 0)
        return g_strdup(_("there are none"));

    for (guint i = 0; i < MIN(names->len, MAX_LISTED_NAMES); i++) {
        g_string_append(list, i > 0 ? ", " : "");
        g_string_append_printf(list, _("“%s”"), (const char *)names->pdata[i]);
    }
    if (names->len > MAX_LISTED_NAMES)
        g_string_append(list, ", …");
    return g_strdup_printf(_("choose from %s"), list->str);
}

static gboolean
read_number(const char *option, const char *text, double *value, GError **error)
{
    if (sx_value_parse(text, value, NULL) && isfinite(*value))
        return TRUE;
    return sx_usage_fail(error, _("%s: “%s” is not a finite number"), option, text);
}

gboolean
sx_usage_read_positive(const char *option, const char *text, double *value, GError **error)
{
    if (!text)
        return TRUE;
    if (!read_number(option, text, value, error))
        return FALSE;
    return *value > 0 || sx_usage_fail(error, _("%s must be above 0, not %s"), option, text);
}

gboolean
sx_usage_read_whole(const char *option, const char *text, guint64 min, guint64 max, guint64 *value,
                    GError **error)
{
    if (!text || g_ascii_string_to_unsigned(text, 10, min, max, value, NULL))
        return TRUE;
    return sx_usage_fail(error, _("%s must be a whole number from %llu to %llu, not “%s”"), option,
                         (unsigned long long)min, (unsigned long long)max, text);
}

gboolean
sx_usage_read_choice(const char *option, const char *text, const char *const *choices,
                     guint n_choices, guint *value, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autofree char *hint = NULL;

    for (guint i = 0; i < n_choices; i++)
        g_ptr_array_add(names, (gpointer)choices[i]);
    if (!text || g_ptr_array_find_with_equal_func(names, text, g_str_equal, value))
        return TRUE;

    hint = sx_usage_hint(text, names);
    return sx_usage_fail(error, _("%s: “%s” is unknown; %s"), option, text, hint);
}

static void
clear_assignment(gpointer data)
{
    SxNamedValue *self = data;

    g_free(self->name);
}

GArray *
sx_usage_read_assignments(const char *option, const char *text, GError **error)
{
    /* A comma that opens no new assignment is a decimal comma, or part of a formula. */
    g_auto(GStrv) parts = g_regex_split_simple(",(?=[^,=]*=)", text, 0, 0);
    g_autoptr(GArray) assignments = g_array_new(FALSE, FALSE, sizeof(SxNamedValue));

    g_array_set_clear_func(assignments, clear_assignment);
    for (guint i = 0; i == 0 || parts[i]; i++) {
        const char *equals = parts[i] ? strchr(parts[i], '=') : NULL;
        SxNamedValue assignment = {0};

        if (!equals) {
            sx_usage_fail(error, _("%s needs name=value, not “%s”"), option, text);
            return NULL;
        }
        if (!read_number(option, equals + 1, &assignment.value, error))
            return NULL;
        assignment.name = g_strstrip(g_strndup(parts[i], equals - parts[i]));
        g_array_append_val(assignments, assignment);
    }
    return g_steal_pointer(&assignments);
}
