#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/usage.h"
#include "figure/export.h"
#include "io/file.h"

#include <glib/gi18n.h>

#define DEFAULT_SIZE "1200x900"
#define MIN_DPI 10
#define MAX_DPI 10000

typedef struct {
    char *output;
    char *size;
    guint64 dpi;
    char *plot;
    char *table;
    char *parameter;
    char *parameters;
    guint64 grid;
    gboolean dark;
    gboolean uncaptioned;
    gboolean without_document;
} RenderOptions;

static const SxOption own_options[] = {
    {"output", SX_OPTION_FILE, offsetof(RenderOptions, output),
     N_("The file to write: .png, .svg, .pdf, or .csv for the numbers"), N_("OUT"), .letter = 'o'},
    {"size", SX_OPTION_TEXT, offsetof(RenderOptions, size), N_("Width and height in pixels"),
     DEFAULT_SIZE},
    {"dpi", SX_OPTION_WHOLE, offsetof(RenderOptions, dpi), N_("Pixels to an inch of paper (96)"),
     "N", MIN_DPI, MAX_DPI},
    {"plot", SX_OPTION_TEXT, offsetof(RenderOptions, plot),
     N_("What to draw: phase, time, bifurcation, regimes, survival, returns or profile"),
     N_("NAME")},
    {"table", SX_OPTION_TEXT, offsetof(RenderOptions, table),
     N_("Write this as CSV instead: bands or density"), N_("NAME")},
    {"param", SX_OPTION_TEXT, offsetof(RenderOptions, parameter),
     N_("The parameter of the bifurcation diagram"), "P"},
    {"params", SX_OPTION_TEXT, offsetof(RenderOptions, parameters),
     N_("The two parameters of the regime map"), "P,Q"},
    {"grid", SX_OPTION_WHOLE, offsetof(RenderOptions, grid),
     N_("Give the regime map N×N cells (64)"), "N", 1, SX_REGIME_MAP_MAX_GRID},
    {"dark", SX_OPTION_FLAG, offsetof(RenderOptions, dark), N_("Draw on a dark background")},
    {"no-caption", SX_OPTION_FLAG, offsetof(RenderOptions, uncaptioned),
     N_("Leave out the title and the parameter values")},
    {"no-document", SX_OPTION_FLAG, offsetof(RenderOptions, without_document),
     N_("Leave out the document that lets a PNG or SVG be reopened")},
    {NULL},
};

static gboolean
names_a_table(const char *output)
{
    const char *ending = strrchr(output, '.');

    return ending && g_ascii_strcasecmp(ending, ".csv") == 0;
}

static gboolean
read_format(const char *output, SxExport *export, GError **error)
{
    if (!output)
        return sx_usage_fail(error, _("name the file to write, as in “-o figure.svg”"));
    if (!names_a_table(output) && !sx_export_format_for_name(output, &export->format))
        return sx_usage_fail(error, _("“%s” must end in .png, .svg, .pdf or .csv"), output);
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

/* An option that serves only one plot also chooses it. */
static gboolean
read_plot(const RenderOptions *own, SxExport *export, GError **error)
{
    const char *names[SX_N_PLOTS];
    guint plot = own->parameter    ? SX_PLOT_BIFURCATION
                 : own->parameters ? SX_PLOT_REGIMES
                                   : SX_PLOT_PHASE;

    for (guint i = 0; i < SX_N_PLOTS; i++)
        names[i] = sx_plot_name(i);
    if (!sx_usage_read_choice("--plot", own->plot, names, SX_N_PLOTS, &plot, error))
        return FALSE;
    if (own->parameter && plot != SX_PLOT_BIFURCATION)
        return sx_usage_fail(error, _("%s needs %s"), "--param", "--plot bifurcation");
    if ((own->parameters || own->grid) && plot != SX_PLOT_REGIMES)
        return sx_usage_fail(error, _("%s needs %s"), own->parameters ? "--params" : "--grid",
                             "--plot regimes");
    export->plot = (SxPlot)plot;
    return TRUE;
}

static gboolean
read_table(const RenderOptions *own, SxExport *export, GError **error)
{
    static const char *const names[] = {"bands", "density"};
    guint table = 0;

    if (!own->table)
        return TRUE;
    if (!names_a_table(own->output))
        return sx_usage_fail(error, _("%s needs %s"), "--table", "-o NAME.csv");
    if (!sx_usage_read_choice("--table", own->table, names, G_N_ELEMENTS(names), &table, error))
        return FALSE;
    export->table = SX_TABLE_BANDS + table;
    return TRUE;
}

static SxSystem *
load(const SxOptions *options, const RenderOptions *own, SxPlot plot, GError **error)
{
    g_autoptr(SxDocument) document = sx_load_document(options, error);

    if (!document ||
        (plot == SX_PLOT_BIFURCATION &&
         !sx_load_choose_diagram(&document, own->parameter, error)) ||
        (plot == SX_PLOT_REGIMES && !sx_load_choose_regimes(&document, own->parameters, error)))
        return NULL;
    return sx_load_compile(options, document, error);
}

static GBytes *
draw(const SxExport *export, SxSystem *system, gboolean as_table, GError **error)
{
    g_autoptr(GError) cause = NULL;
    GBytes *figure = as_table ? sx_export_tabulate(export, system, NULL, &cause)
                              : sx_export_render(export, system, NULL, &cause);

    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT))
        sx_usage_fail(error, "--size: %s", cause->message);
    else if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED))
        sx_usage_fail(error, "%s: %s", export->table ? "--table" : "--plot", cause->message);
    else if (cause)
        g_propagate_error(error, g_steal_pointer(&cause));
    return figure;
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const RenderOptions *own = options->own;
    SxExport export = {
        .dpi = (double)own->dpi,
        .grid = (guint)own->grid,
        .dark = own->dark,
        .uncaptioned = own->uncaptioned,
        .without_document = own->without_document,
        .tolerance = options->tolerance,
        .threads = (guint)options->threads,
    };

    if (!read_format(own->output, &export, error) ||
        !read_size(own->size ? own->size : DEFAULT_SIZE, &export, error) ||
        !read_plot(own, &export, error) || !read_table(own, &export, error))
        return FALSE;

    g_autoptr(SxSystem) system = load(options, own, export.plot, error);
    if (!system)
        return FALSE;

    guint n_starts = sx_system_get_study(system)->n_starts;
    g_autofree SxOrbitEnding *endings = g_new0(SxOrbitEnding, n_starts);
    export.endings = endings;

    g_autoptr(GBytes) figure = draw(&export, system, names_a_table(own->output), error);
    g_autoptr(GFile) file = g_file_new_for_path(own->output);
    if (!figure || !sx_file_write(file, figure, error))
        return FALSE;
    sx_output_warn_of_early_ends(endings, n_starts);
    return TRUE;
}

const SxCommand sx_command_render = {
    .name = "render",
    .summary = N_("Draw the figure into a PNG, SVG or PDF file"),
    .example = "rosenzweig-macarthur -o figure.svg",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(RenderOptions),
    .run = run,
};
