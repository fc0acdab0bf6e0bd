#include "cli/command.h"
#include "cli/load.h"
#include "cli/usage.h"
#include "figure/export.h"
#include "lang/file.h"

#include <glib/gi18n.h>

#define DEFAULT_SIZE "1200x900"

static const char *const plot_names[] = {
    [SX_PLOT_PHASE] = "phase",
    [SX_PLOT_TIME] = "time",
};

typedef struct {
    char *output;
    char *size;
    char *plot;
} RenderOptions;

static void
add_options(GOptionContext *context, gpointer data)
{
    RenderOptions *own = data;
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &own->output,
         N_("The file to write: .png, .svg or .pdf"), N_("OUT")},
        {"size", 0, 0, G_OPTION_ARG_STRING, &own->size, N_("Width and height in pixels"),
         DEFAULT_SIZE},
        {"plot", 0, 0, G_OPTION_ARG_STRING, &own->plot, N_("The phase portrait or the time series"),
         "phase|time"},
        G_OPTION_ENTRY_NULL,
    };

    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

static void
clear_options(gpointer data)
{
    RenderOptions *own = data;

    g_free(own->output);
    g_free(own->size);
    g_free(own->plot);
}

static gboolean
read_format(const char *output, SxExport *export, GError **error)
{
    if (!output)
        return sx_usage_fail(error, _("name the file to write, as in “-o figure.svg”"));
    if (!sx_export_format_for_name(output, &export->format))
        return sx_usage_fail(error, _("“%s” must end in .png, .svg or .pdf"), output);
    return TRUE;
}

static gboolean
read_size(const char *text, SxExport *export, GError **error)
{
    g_auto(GStrv) sides = g_regex_split_simple("[xX×]", text, 0, 0);
    guint64 width = 0;
    guint64 height = 0;

    if (g_strv_length(sides) != 2 ||
        !g_ascii_string_to_unsigned(sides[0], 10, 1, G_MAXUINT, &width, NULL) ||
        !g_ascii_string_to_unsigned(sides[1], 10, 1, G_MAXUINT, &height, NULL))
        return sx_usage_fail(error, _("--size needs a width and a height such as %s, not “%s”"),
                             DEFAULT_SIZE, text);
    export->width = (guint)width;
    export->height = (guint)height;
    return TRUE;
}

static gboolean
read_plot(const char *text, SxExport *export, GError **error)
{
    guint plot = SX_PLOT_PHASE;

    if (!sx_usage_read_choice("--plot", text, plot_names, G_N_ELEMENTS(plot_names), &plot, error))
        return FALSE;
    export->plot = (SxPlot)plot;
    return TRUE;
}

static GBytes *
draw(const SxExport *export, SxSystem *system, GError **error)
{
    g_autoptr(GError) cause = NULL;
    GBytes *figure = sx_export_render(export, system, NULL, &cause);

    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT))
        sx_usage_fail(error, "--size: %s", cause->message);
    else if (cause)
        g_propagate_error(error, g_steal_pointer(&cause));
    return figure;
}

static gboolean
run(const SxOptions *options, gconstpointer data, GError **error)
{
    const RenderOptions *own = data;
    SxExport export = {.tolerance = options->tolerance};

    if (!read_format(own->output, &export, error) ||
        !read_size(own->size ? own->size : DEFAULT_SIZE, &export, error) ||
        !read_plot(own->plot, &export, error))
        return FALSE;

    g_autoptr(SxSystem) system = sx_load_system(options, error);
    if (!system)
        return FALSE;

    g_autoptr(GBytes) figure = draw(&export, system, error);
    g_autoptr(GFile) file = g_file_new_for_path(own->output);
    return figure && sx_file_write(file, figure, error);
}

const SxCommand sx_command_render = {
    .name = "render",
    .summary = N_("Draw the figure into a PNG, SVG or PDF file"),
    .example = "rosenzweig-macarthur -o figure.svg",
    .reads_file = TRUE,
    .add_options = add_options,
    .own_size = sizeof(RenderOptions),
    .clear_own = clear_options,
    .run = run,
};
