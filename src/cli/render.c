#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/progress-bar.h"
#include "cli/usage.h"
#include "figure/animation.h"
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
    double type_size;
    char *animate;
    char *range;
    gboolean along_branch;
    guint64 frames;
    guint64 rate;
} RenderOptions;

static const SxOption own_options[] = {
    {"output", SX_OPTION_FILE, offsetof(RenderOptions, output),
     N_("The file to write: .png, .svg, .pdf, .gif, or .csv for the numbers"), N_("OUT"),
     .letter = 'o'},
    {"size", SX_OPTION_TEXT, offsetof(RenderOptions, size),
     N_("Width and height in pixels, or as in 85x60mm"), DEFAULT_SIZE},
    {"dpi", SX_OPTION_WHOLE, offsetof(RenderOptions, dpi), N_("Pixels to an inch of paper (96)"),
     "N", MIN_DPI, MAX_DPI},
    {"type", SX_OPTION_POSITIVE, offsetof(RenderOptions, type_size),
     N_("The size of tick labels in points"), "PT"},
    {"plot", SX_OPTION_TEXT, offsetof(RenderOptions, plot),
     N_("What to draw: phase, time, bifurcation, regimes, survival, returns, profile, graph or "
        "panels"),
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
    {"animate", SX_OPTION_TEXT, offsetof(RenderOptions, animate),
     N_("Make a film of a parameter’s sweep, of the “orbits”, or of a “turn”"), N_("WHAT")},
    {"range", SX_OPTION_TEXT, offsetof(RenderOptions, range),
     N_("The values to sweep (those of the slider)"), "A:B"},
    {"along-branch", SX_OPTION_FLAG, offsetof(RenderOptions, along_branch),
     N_("Sweep in even steps along the branch of cycles")},
    {"frames", SX_OPTION_WHOLE, offsetof(RenderOptions, frames), N_("The number of frames (100)"),
     "N", 2, SX_ANIMATION_MAX_FRAMES},
    {"rate", SX_OPTION_WHOLE, offsetof(RenderOptions, rate), N_("Frames a second (20)"), "N", 1,
     SX_ANIMATION_MAX_RATE},
    {NULL},
};

static gboolean
names_a_table(const char *output)
{
    const char *ending = strrchr(output, '.');

    return ending && g_ascii_strcasecmp(ending, ".csv") == 0;
}

static gboolean
read_format(const RenderOptions *own, SxExport *export, GError **error)
{
    const char *output = own->output;

    if (!output)
        return sx_usage_fail(error, _("name the file to write, as in “-o figure.svg”"));
    if (own->animate)
        return TRUE;
    if (own->along_branch)
        return sx_usage_fail(error, _("%s needs %s"), "--along-branch", "--animate P");
    if (sx_animation_names_gif(output) || own->range || own->frames || own->rate)
        return sx_usage_fail(error, _("%s needs %s"),
                             own->range    ? "--range"
                             : own->frames ? "--frames"
                             : own->rate   ? "--rate"
                                           : output,
                             "--animate");
    if (!names_a_table(output) && !sx_export_format_for_name(output, &export->format))
        return sx_usage_fail(error, _("“%s” must end in .png, .svg, .pdf or .csv"), output);
    return TRUE;
}

/* As 85mm or 85x60mm. */
static gboolean
read_paper_size(const char *text, SxExport *export, GError **error)
{
    g_auto(GStrv) sides =
        g_regex_split_simple("^([0-9.]+)(?:mm)?(?:[xX×]([0-9.]+))? ?mm$", text, 0, 0);
    guint count = g_strv_length(sides);
    SxRange allowed = SX_FIGURE_SIDES;
    gboolean valid = count > 2;

    for (guint i = 1; valid && i + 1 < count; i++) {
        char *end;
        double side = g_ascii_strtod(sides[i], &end);

        valid = !*end && side >= allowed.lo && side <= allowed.hi;
        *(i == 1 ? &export->paper_width : &export->paper_height) = side;
    }
    return valid ||
           sx_usage_fail(error, _("--size needs sides from %g to %g mm, as in 85x60mm, not “%s”"),
                         allowed.lo, allowed.hi, text);
}

static gboolean
read_size(const char *text, SxExport *export, GError **error)
{
    g_auto(GStrv) sides = g_regex_split_simple("[xX×]", text, 0, 0);
    guint64 width = 0;
    guint64 height = 0;

    if (g_str_has_suffix(text, "mm"))
        return read_paper_size(text, export, error);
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

/* What the options leave open, the document's `figure` and `panel` statements decide. */
static gboolean
follow_document(const RenderOptions *own, const SxDocument *document, SxExport *export,
                GError **error)
{
    SxRange type_sizes = SX_TYPE_SIZES;

    if (own->type_size != 0 && (own->type_size < type_sizes.lo || own->type_size > type_sizes.hi))
        return sx_usage_fail(error, _("--type must be from %g to %g"), type_sizes.lo,
                             type_sizes.hi);
    if (document->n_sheet_panels > 0 && !own->plot && export->plot == SX_PLOT_PHASE &&
        !own->animate && !names_a_table(own->output))
        export->plot = SX_PLOT_SHEET;
    if (export->plot == SX_PLOT_SHEET && export->width > 0)
        return sx_usage_fail(
            error,
            _("--size of a figure of panels is in millimetres, as in 85mm; --dpi sets its pixels"));
    return own->size || (document->figure.width > 0 && !own->animate) ||
           read_size(DEFAULT_SIZE, export, error);
}

static gboolean
read_sweep(const RenderOptions *own, const SxDocument *document, SxAnimation *film, GError **error)
{
    int parameter = sx_document_find_parameter(document, own->animate);

    if (parameter < 0)
        return sx_usage_fail(error, _("--animate needs a parameter, “orbits” or “turn”, not “%s”"),
                             own->animate);
    film->parameter = parameter;
    film->from = document->model.parameters[parameter].range.lo;
    film->to = document->model.parameters[parameter].range.hi;
    if (!own->range)
        return TRUE;

    char *colon, *end = NULL;
    film->from = g_ascii_strtod(own->range, &colon);
    if (colon > own->range && *colon == ':')
        film->to = g_ascii_strtod(colon + 1, &end);
    return (end && end > colon + 1 && !*end && isfinite(film->from) && isfinite(film->to) &&
            film->from != film->to) ||
           sx_usage_fail(error, _("--range needs two different numbers such as 0.5:2, not “%s”"),
                         own->range);
}

static gboolean
animate(const RenderOptions *own, const SxExport *export, SxSystem *system, GError **error)
{
    SxAnimation film = {*export,
                        .n_frames = own->frames ? (guint)own->frames : SX_ANIMATION_DEFAULT_FRAMES,
                        .rate = own->rate ? (double)own->rate : SX_ANIMATION_DEFAULT_RATE,
                        .along_branch = own->along_branch};
    g_auto(SxProgressBar) bar = sx_progress_bar_begin(_("Drawing frames"));
    g_autoptr(GFile) file = g_file_new_for_path(own->output);
    g_autoptr(GError) cause = NULL;

    film.motion = g_str_equal(own->animate, "orbits") ? SX_MOTION_ORBITS
                  : g_str_equal(own->animate, "turn") ? SX_MOTION_TURN
                                                      : SX_MOTION_SWEEP;
    if (film.motion != SX_MOTION_SWEEP && (own->range || own->along_branch))
        return sx_usage_fail(error, _("%s needs %s"), own->range ? "--range" : "--along-branch",
                             "--animate P");
    if (film.motion == SX_MOTION_SWEEP && !read_sweep(own, sx_document_of(system), &film, error))
        return FALSE;
    if (sx_animation_write(&film, system, file, &(SxMonitor){NULL, sx_progress_bar_show, &bar},
                           &cause))
        return TRUE;
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED) ||
        g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT) ||
        g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME))
        return sx_usage_fail(error, "--animate: %s", cause->message);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const RenderOptions *own = options->own;
    SxExport export = {
        .dpi = (double)own->dpi,
        .grid = (guint)own->grid,
        .dark = own->dark,
        .type_size = own->type_size,
        .uncaptioned = own->uncaptioned,
        .without_document = own->without_document,
        .tolerance = options->tolerance,
        .threads = (guint)options->threads,
    };

    if (!read_format(own, &export, error) || (own->size && !read_size(own->size, &export, error)) ||
        !read_plot(own, &export, error) || !read_table(own, &export, error))
        return FALSE;

    g_autoptr(SxSystem) system = load(options, own, export.plot, error);
    if (!system || !follow_document(own, sx_document_of(system), &export, error))
        return FALSE;
    if (own->animate)
        return animate(own, &export, system, error);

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
