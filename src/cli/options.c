#include "cli/options.h"

#include "base/number.h"
#include "cli/usage.h"

#include <glib/gi18n.h>

/* Below this, rounding swamps the estimate of a step's error. */
#define MIN_TOLERANCE 1e-14
#define MAX_TOLERANCE 0.1

#define MAX_THREADS 1024

/* Values as they were typed. GOption's own numbers would follow the locale. */
typedef struct {
    GStrv files;
    char *time;
    char *step;
    char *seed;
    char *tolerance;
    char *threads;
} Typed;

static void
typed_clear(Typed *self)
{
    g_strfreev(self->files);
    g_free(self->time);
    g_free(self->step);
    g_free(self->seed);
    g_free(self->tolerance);
    g_free(self->threads);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Typed, typed_clear)

static void
add_document_options(SxOptions *self, Typed *typed, GOptionContext *context)
{
    const GOptionEntry entries[] = {
        {"preset", 0, 0, G_OPTION_ARG_STRING, &self->preset,
         N_("Start from one of the document’s presets"), N_("NAME")},
        {"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, &self->assignments,
         N_("Change a parameter; may be repeated"), N_("NAME=VALUE")},
        {"time", 0, 0, G_OPTION_ARG_STRING, &typed->time, N_("Follow orbits for this long"), "T"},
        {"method", 0, 0, G_OPTION_ARG_STRING, &self->method,
         N_("The scheme: adaptive, euler, rk4 or milstein"), "M"},
        {"step", 0, 0, G_OPTION_ARG_STRING, &typed->step, N_("The step of the fixed scheme"), "H"},
        G_OPTION_ENTRY_NULL,
    };

    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

static void
add_general_options(SxOptions *self, Typed *typed, GOptionContext *context, gboolean reads_file)
{
    const GOptionEntry entries[] = {
        {"seed", 0, 0, G_OPTION_ARG_STRING, &typed->seed, N_("The seed of random numbers"), "S"},
        {"tolerance", 0, 0, G_OPTION_ARG_STRING, &typed->tolerance,
         N_("The relative error of a step (1e-8)"), N_("REL")},
        {"threads", 0, 0, G_OPTION_ARG_STRING, &typed->threads,
         N_("Compute on at most this many threads"), "N"},
        {"help", 'h', 0, G_OPTION_ARG_NONE, &self->help, N_("Show this help"), NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &self->version, N_("Show the version"), NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &typed->files, NULL,
         reads_file ? N_("FILE") : NULL},
        G_OPTION_ENTRY_NULL,
    };

    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

static gboolean
read_file(SxOptions *self, const Typed *typed, gboolean reads_file, GError **error)
{
    guint given = typed->files ? g_strv_length(typed->files) : 0;
    guint wanted = reads_file ? 1 : 0;

    if (given < wanted)
        return sx_usage_fail(error, _("name a .phase file, or a model from “separatrix list”"));
    if (given > wanted)
        return sx_usage_fail(error, _("“%s” is one argument too many; see “%s --help”"),
                             typed->files[wanted], g_get_prgname());
    if (given > 0)
        self->file = g_strdup(typed->files[0]);
    return TRUE;
}

static gboolean
read_tolerance(SxOptions *self, const char *text, GError **error)
{
    if (!sx_usage_read_positive("--tolerance", text, &self->tolerance, error))
        return FALSE;
    if (!text || (self->tolerance >= MIN_TOLERANCE && self->tolerance <= MAX_TOLERANCE))
        return TRUE;
    return sx_usage_fail(error, _("--tolerance must be from %s to %s, not %s"),
                         sx_number_format(MIN_TOLERANCE).text, sx_number_format(MAX_TOLERANCE).text,
                         text);
}

static gboolean
read_numbers(SxOptions *self, const Typed *typed, GError **error)
{
    guint64 threads = 0;

    if (!sx_usage_read_whole("--threads", typed->threads, 1, MAX_THREADS, &threads, error))
        return FALSE;
    self->threads = (guint)threads;
    self->has_seed = typed->seed != NULL;

    return sx_usage_read_positive("--time", typed->time, &self->time, error) &&
           sx_usage_read_positive("--step", typed->step, &self->step, error) &&
           sx_usage_read_whole("--seed", typed->seed, 0, G_MAXUINT64, &self->seed, error) &&
           read_tolerance(self, typed->tolerance, error);
}

gboolean
sx_options_parse(SxOptions *self, GOptionContext *context, gboolean reads_file, char **arguments,
                 GError **error)
{
    g_auto(GStrv) remaining = g_strdupv(arguments);
    g_auto(Typed) typed = {0};
    g_autoptr(GError) cause = NULL;

    /* GOption's own help would exit with status 0 even if it could not be written. */
    g_option_context_set_help_enabled(context, FALSE);
    if (reads_file)
        add_document_options(self, &typed, context);
    add_general_options(self, &typed, context, reads_file);

    if (!g_option_context_parse_strv(context, &remaining, &cause))
        return sx_usage_fail(error, _("%s; see “%s --help”"), cause->message, g_get_prgname());
    if (self->help || self->version)
        return TRUE;
    return read_file(self, &typed, reads_file, error) && read_numbers(self, &typed, error);
}

void
sx_options_clear(SxOptions *self)
{
    g_clear_pointer(&self->file, g_free);
    g_clear_pointer(&self->preset, g_free);
    g_clear_pointer(&self->assignments, g_strfreev);
    g_clear_pointer(&self->method, g_free);
}
