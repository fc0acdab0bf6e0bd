#include "cli/cli.h"

#include "base/platform/platform.h"
#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/usage.h"

#include <glib/gi18n.h>

enum {
    STATUS_DONE,
    STATUS_FAILED,
    STATUS_BAD_INPUT,
};

static const SxCommand *const commands[] = {
    &sx_command_list,     &sx_command_render,   &sx_command_orbit,   &sx_command_analyze,
    &sx_command_basins,   &sx_command_continue, &sx_command_regimes, &sx_command_ensemble,
    &sx_command_invasion, &sx_command_fit,      &sx_command_convert,
};

static const SxCommand *
find_command(const char *name)
{
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(commands[i]->name, name))
            return commands[i];
    return NULL;
}

static gboolean
asks_for_help(const char *word)
{
    return g_str_equal(word, "--help") || g_str_equal(word, "-h") || g_str_equal(word, "help");
}

/* A bare word that names no file and no model is more likely a command gone wrong. */
static gboolean
is_unknown_word(const char *word)
{
    return word[0] != '-' && !strpbrk(word, "./:") && !sx_load_can_find(word);
}

/* A command that stands after an option or a file, where it has no meaning. */
static const SxCommand *
find_misplaced_command(int argc, char **argv)
{
    for (int i = 2; i < argc; i++)
        if (find_command(argv[i]) && !sx_load_can_find(argv[i]))
            return find_command(argv[i]);
    return NULL;
}

gboolean
sx_cli_handles(int argc, char **argv)
{
    if (argc < 2)
        return FALSE;
    return find_command(argv[1]) || asks_for_help(argv[1]) || g_str_equal(argv[1], "--version") ||
           is_unknown_word(argv[1]) || find_misplaced_command(argc, argv);
}

static gboolean
print_version(GError **error)
{
    return sx_output_print("separatrix " SX_VERSION "\n", error);
}

static gboolean
print_overview(GError **error)
{
    g_autoptr(GString) text = g_string_new(
        _("Usage:\n"
          "  separatrix [FILE]\n"
          "  separatrix COMMAND [OPTION…] [FILE]\n\n"
          "Explores the phase portraits of differential equations. Without a command it\n"
          "opens the window. FILE is a .phase file, an XPPAUT .ode file, an SBML model,\n"
          "an exported figure or the name of a model in the gallery.\n\n"
          "Commands:\n"));

    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        g_string_append_printf(text, "  %-10s%s\n", commands[i]->name, _(commands[i]->summary));
    g_string_append(text, _("\n“separatrix COMMAND --help” lists a command’s options, and\n"
                            "“separatrix --version” prints the version.\n"));
    return sx_output_print(text->str, error);
}

static gboolean
print_help(const SxCommand *command, GOptionContext *context, GError **error)
{
    g_autofree char *example =
        g_strdup_printf(_("Example:\n  separatrix %s %s"), command->name, command->example);
    g_autofree char *text = NULL;

    g_option_context_set_summary(context, _(command->summary));
    g_option_context_set_description(context, g_strchomp(example));
    text = g_option_context_get_help(context, TRUE, NULL);
    return sx_output_print(text, error);
}

/* @arguments starts at the command's name. */
static gboolean
run_command(const SxCommand *command, char **arguments, GError **error)
{
    g_autofree char *title = g_strconcat("separatrix ", command->name, NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_auto(SxOptions) options = {.own_table = command->options,
                                 .own = g_malloc0(command->own_size)};

    g_set_prgname(title); /* for the first line of the help */
    if (!sx_options_parse(&options, context, command->reads_file, arguments, error))
        return FALSE;

    if (options.help)
        return print_help(command, context, error);
    if (options.version)
        return print_version(error);
    return command->run(&options, error);
}

static gboolean
refuse_word(const char *word, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GPtrArray) models = sx_load_gallery_names();
    g_autofree char *hint = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        g_ptr_array_add(names, (gpointer)commands[i]->name);

    if (!sx_usage_nearest(word, names) && sx_usage_nearest(word, models))
        hint = sx_usage_hint(word, models);
    else
        hint = sx_usage_hint(word, names);
    return sx_usage_fail(error, _("“%s” is not a command, a file or a model in the gallery; %s"),
                         word, hint);
}

static gboolean
dispatch(int argc, char **argv, GError **error)
{
    const SxCommand *command = find_command(argv[1]);

    if (command)
        return run_command(command, argv + 1, error);
    if (g_str_equal(argv[1], "--version"))
        return print_version(error);

    command = find_misplaced_command(argc, argv);
    if (asks_for_help(argv[1])) {
        const char *help[] = {argv[1], "--help", NULL};

        return command ? run_command(command, (char **)help, error) : print_overview(error);
    }
    if (command)
        return sx_usage_fail(error, _("the command comes first, as in “separatrix %s %s”"),
                             command->name, command->example);
    return refuse_word(argv[1], error);
}

static int
report(const GError *error)
{
    /* A reader such as `head` has seen enough, which needs no message. */
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_BROKEN_PIPE))
        return STATUS_FAILED;

    /* Editors jump to a place only if it opens the line. */
    if (error->domain == SX_SOURCE_ERROR) {
        g_printerr("%s\n", error->message);
        return STATUS_BAD_INPUT;
    }

    sx_output_warn("%s", error->message);
    return error->domain == G_OPTION_ERROR ? STATUS_BAD_INPUT : STATUS_FAILED;
}

int
sx_cli_run(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;

    g_return_val_if_fail(argc >= 2, STATUS_FAILED);

    sx_platform_survive_failed_writes();
    return dispatch(argc, argv, &error) ? STATUS_DONE : report(error);
}
