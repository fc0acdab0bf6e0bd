/* Reading the values of options, and saying what is wrong with them. Errors are G_OPTION_ERROR. */
#pragma once

#include <glib.h>

typedef struct {
    char *name;
    double value;
} SxNamedValue;

/* Always returns FALSE. */
gboolean sx_usage_fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The one of @names that @word is likely a typo for, or NULL. */
const char *sx_usage_nearest(const char *word, const GPtrArray *names);

/* The end of a message about an unknown @word: the nearest of @names, or else all of them. */
char *sx_usage_hint(const char *word, const GPtrArray *names);

/* These leave @value alone if @text is NULL, as for an option that was not given. */
gboolean sx_usage_read_positive(const char *option, const char *text, double *value,
                                GError **error);
gboolean sx_usage_read_whole(const char *option, const char *text, guint64 min, guint64 max,
                             guint64 *value, GError **error);
gboolean sx_usage_read_choice(const char *option, const char *text, const char *const *choices,
                              guint n_choices, guint *value, GError **error);

/* Reads "a=1,b=0,5" into SxNamedValue. */
GArray *sx_usage_read_assignments(const char *option, const char *text, GError **error);
