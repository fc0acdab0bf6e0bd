#include "cli/options.h"

#include "base/number.h"
#include "cli/usage.h"

#include <glib/gi18n.h>

/* Below this, rounding swamps the estimate of a step's error. */
#define MIN_TOLERANCE 1e-14
#define MAX_TOLERANCE 0.1

#define MAX_THREADS 1024

static const SxOption document_options[] = {
    {"preset", SX_OPTION_TEXT, offsetof(SxOptions, preset),
     N_("Start from one of the document’s presets"), N_("NAME")},
    {"set", SX_OPTION_TEXTS, offsetof(SxOptions, assignments),
     N_("Change a parameter; may be repeated"), N_("NAME=VALUE")},
    {"data", SX_OPTION_FILES, offsetof(SxOptions, data), N_("Add the observations in a CSV file"),
     N_("FILE")},
    {"time", SX_OPTION_POSITIVE, offsetof(SxOptions, time), N_("Follow orbits for this long"), "T"},
    {"method", SX_OPTION_TEXT, offsetof(SxOptions, method),
     N_("The scheme: adaptive, euler, rk4 or milstein"), "M"},
    {"step", SX_OPTION_POSITIVE, offsetof(SxOptions, step), N_("The step of the fixed scheme"),
     "H"},
    {NULL},
};

static const SxOption general_options[] = {
    {"seed", SX_OPTION_TEXT, offsetof(SxOptions, seed_text), N_("The seed of random numbers"), "S"},
    {"tolerance", SX_OPTION_POSITIVE, offsetof(SxOptions, tolerance),
     N_("The relative error of a step (1e-8)"), N_("REL")},
    {"threads", SX_OPTION_WHOLE, offsetof(SxOptions, threads),
     N_("Compute on at most this many threads"), "N", 1, MAX_THREADS},
    {"help", SX_OPTION_FLAG, offsetof(SxOptions, help), N_("Show this help"), .letter = 'h'},
    {"version", SX_OPTION_FLAG, offsetof(SxOptions, version), N_("Show the version")},
    {NULL},
};

/* A number as it was typed. GOption's own numbers would follow the locale. */
typedef struct {
    const SxOption *option;
    gpointer member;
    char *text;
} Number;

static void
number_free(gpointer data)
{
    g_free(((Number *)data)->text);
    g_free(data);
}

static void
add_table(GOptionContext *context, const SxOption *table, gpointer values, GPtrArray *numbers)
{
    for (const SxOption *option = table; option && option->name; option++) {
        gpointer member = G_STRUCT_MEMBER_P(values, option->offset);
        GOptionArg type = option->kind == SX_OPTION_FLAG    ? G_OPTION_ARG_NONE
                          : option->kind == SX_OPTION_TEXTS ? G_OPTION_ARG_STRING_ARRAY
                          : option->kind == SX_OPTION_FILES ? G_OPTION_ARG_FILENAME_ARRAY
                          : option->kind == SX_OPTION_FILE  ? G_OPTION_ARG_FILENAME
                                                            : G_OPTION_ARG_STRING;

        if (option->kind == SX_OPTION_POSITIVE || option->kind == SX_OPTION_WHOLE) {
            Number *number = g_memdup2(&(Number){option, member}, sizeof(Number));

            g_ptr_array_add(numbers, number);
            member = &number->text;
        }

        const GOptionEntry entries[] = {
            {option->name, option->letter, 0, type, member, option->help, option->placeholder},
            G_OPTION_ENTRY_NULL,
        };
        g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    }
}

static void
clear_table(const SxOption *table, gpointer values)
{
    for (const SxOption *option = table; option && option->name; option++) {
        if (option->kind == SX_OPTION_TEXT || option->kind == SX_OPTION_FILE)
            g_free(G_STRUCT_MEMBER(char *, values, option->offset));
        else if (option->kind == SX_OPTION_TEXTS || option->kind == SX_OPTION_FILES)
            g_strfreev(G_STRUCT_MEMBER(GStrv, values, option->offset));
    }
}

static gboolean
read_file(SxOptions *self, GStrv files, gboolean reads_file, GError **error)
{
    guint given = files ? g_strv_length(files) : 0;
    guint wanted = reads_file ? 1 : 0;

    if (given < wanted)
        return sx_usage_fail(error, _("name a .phase file, or a model from “separatrix list”"));
    if (given > wanted)
        return sx_usage_fail(error, _("“%s” is one argument too many; see “%s --help”"),
                             files[wanted], g_get_prgname());
    if (given > 0)
        self->file = g_strdup(files[0]);
    return TRUE;
}

static gboolean
read_numbers(SxOptions *self, const GPtrArray *numbers, GError **error)
{
    for (guint i = 0; i < numbers->len; i++) {
        const Number *number = numbers->pdata[i];
        const SxOption *option = number->option;
        g_autofree char *name = g_strconcat("--", option->name, NULL);

        if (option->kind == SX_OPTION_POSITIVE
                ? !sx_usage_read_positive(name, number->text, number->member, error)
                : !sx_usage_read_whole(name, number->text, option->min, option->max, number->member,
                                       error))
            return FALSE;
    }
    if (self->tolerance > 0 && (self->tolerance < MIN_TOLERANCE || self->tolerance > MAX_TOLERANCE))
        return sx_usage_fail(error, _("--tolerance must be from %s to %s, not %s"),
                             sx_number_format(MIN_TOLERANCE).text,
                             sx_number_format(MAX_TOLERANCE).text,
                             sx_number_format(self->tolerance).text);
    return sx_usage_read_whole("--seed", self->seed_text, 0, G_MAXUINT64, &self->seed, error);
}

gboolean
sx_options_parse(SxOptions *self, GOptionContext *context, gboolean reads_file, char **arguments,
                 GError **error)
{
    g_auto(GStrv) remaining = g_strdupv(arguments);
    g_auto(GStrv) files = NULL;
    g_autoptr(GPtrArray) numbers = g_ptr_array_new_with_free_func(number_free);
    g_autoptr(GError) cause = NULL;
    const GOptionEntry entries[] = {
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &files, NULL,
         reads_file ? N_("FILE") : NULL},
        G_OPTION_ENTRY_NULL,
    };

    /* GOption's own help would exit with status 0 even if it could not be written. */
    g_option_context_set_help_enabled(context, FALSE);
    add_table(context, self->own_table, self->own, numbers);
    add_table(context, reads_file ? document_options : NULL, self, numbers);
    add_table(context, general_options, self, numbers);
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);

    if (!g_option_context_parse_strv(context, &remaining, &cause))
        return sx_usage_fail(error, _("%s; see “%s --help”"), cause->message, g_get_prgname());
    if (self->help || self->version)
        return TRUE;
    return read_file(self, files, reads_file, error) && read_numbers(self, numbers, error);
}

void
sx_options_clear(SxOptions *self)
{
    clear_table(self->own_table, self->own);
    clear_table(document_options, self);
    clear_table(general_options, self);
    g_free(self->own);
    g_free(self->file);
}
