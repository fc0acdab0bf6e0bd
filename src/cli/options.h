/* Tables of options, and the options that all commands share. */
#pragma once

#include <glib.h>

/* Each fills a member of the type given here. A member is 0 or NULL if its option is not given. */
typedef enum {
    SX_OPTION_FLAG,     /* gboolean */
    SX_OPTION_TEXT,     /* char * */
    SX_OPTION_TEXTS,    /* GStrv, for an option that may be repeated */
    SX_OPTION_FILE,     /* char * */
    SX_OPTION_FILES,    /* GStrv */
    SX_OPTION_POSITIVE, /* double */
    SX_OPTION_WHOLE,    /* guint64 */
} SxOptionKind;

/* A table of these ends in one without a name. */
typedef struct {
    const char *name;
    SxOptionKind kind;
    gsize offset;     /* of its member */
    const char *help; /* untranslated, like the next */
    const char *placeholder;
    guint64 min; /* of a whole number */
    guint64 max;
    char letter;
} SxOption;

typedef struct {
    gboolean help;
    gboolean version;

    /* The document and the changes to it, which load.h applies. */
    char *file;
    char *preset;
    GStrv assignments;
    GStrv data;
    double time;
    char *method;
    double step;
    char *seed_text; /* tells a seed of 0 from none */
    guint64 seed;

    double tolerance; /* 0 for the default */
    guint64 threads;  /* 0 for one on each core */

    const SxOption *own_table; /* of the command's own options; may be NULL */
    gpointer own;              /* the struct that they fill, which is freed with these */
} SxOptions;

/* Adds the command's own and the shared options to @context, and parses @arguments, whose first is
 * skipped. Fails with a G_OPTION_ERROR. */
gboolean sx_options_parse(SxOptions *self, GOptionContext *context, gboolean reads_file,
                          char **arguments, GError **error);
void sx_options_clear(SxOptions *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxOptions, sx_options_clear)
