/* The options that all commands share. */
#pragma once

#include <glib.h>

typedef struct {
    gboolean help;
    gboolean version;

    /* The document and the changes to it, which load.h applies. NULL or 0 where not given. */
    char *file;
    char *preset;
    GStrv assignments;
    double time;
    char *method;
    double step;
    gboolean has_seed;
    guint64 seed;

    double tolerance; /* 0 for the default */
    guint threads;    /* 0 for one on each core */
} SxOptions;

/* Adds the shared options to @context, which may hold a command's own, and parses @arguments,
 * whose first is skipped. Fails with a G_OPTION_ERROR. */
gboolean sx_options_parse(SxOptions *self, GOptionContext *context, gboolean reads_file,
                          char **arguments, GError **error);
void sx_options_clear(SxOptions *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxOptions, sx_options_clear)
