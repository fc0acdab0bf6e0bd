#include "cli/load.h"

#include "base/number.h"
#include "cli/output.h"
#include "cli/usage.h"
#include "io/file.h"
#include "io/import/calendar.h"
#include "io/import/data.h"
#include "io/import/foreign.h"
#include "io/import/table.h"
#include "lang/edit/edit.h"
#include "lang/fitting.h"
#include "lang/gallery.h"

#include <glib/gi18n.h>

/* A folder does not count, since one may well be named after the model whose figures it holds. */
static gboolean
is_file(const char *name)
{
    return g_file_test(name, G_FILE_TEST_EXISTS) && !g_file_test(name, G_FILE_TEST_IS_DIR);
}

gboolean
sx_load_can_find(const char *name)
{
    g_autofree char *model = sx_gallery_read(name);

    return model || is_file(name);
}

GPtrArray *
sx_load_gallery_names(void)
{
    GPtrArray *names = g_ptr_array_new();
    guint count = 0;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);

    for (guint i = 0; i < count; i++)
        g_ptr_array_add(names, (gpointer)entries[i].name);
    return names;
}

static void
refuse_name(const char *name, GError **error)
{
    g_autoptr(GPtrArray) models = sx_load_gallery_names();
    g_autofree char *hint = sx_usage_nearest(name, models)
                                ? sx_usage_hint(name, models)
                                : g_strdup(_("“separatrix list” shows the gallery"));

    sx_usage_fail(error, _("there is no file or model “%s”; %s"), name, hint);
}

static char *
read_text(const char *name, GError **error)
{
    char *text = is_file(name) ? NULL : sx_gallery_read(name);

    if (text)
        return text;
    if (!strpbrk(name, "./") && !g_file_test(name, G_FILE_TEST_EXISTS)) {
        refuse_name(name, error);
        return NULL;
    }

    g_autoptr(GFile) file = g_file_new_for_path(name);
    g_autoptr(GError) cause = NULL;
    text = sx_file_read_text(file, &cause);
    if (!text)
        sx_usage_fail(error, "%s", cause->message);
    return text;
}

static void
add_place(GError **error, const char *file, const char *text)
{
    g_autofree char *name = g_filename_display_name(file);

    sx_source_error_add_place(error, name, text);
}

static char *
import(const char *file, const char *text, GFile *folder, GError **error)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
    char *imported = sx_foreign_import(text, folder, notes, error);

    if (!imported)
        add_place(error, file, text);
    for (guint i = 0; i < notes->len; i++) {
        GError *note = notes->pdata[i];

        g_prefix_error(&note, "%s", _("warning: "));
        add_place(&note, file, text);
        g_printerr("%s\n", note->message);
    }
    return imported;
}

gboolean
sx_load_revise(SxDocument **document, const char *option, char *text, GError **error)
{
    g_autoptr(GError) cause = NULL;
    SxDocument *revised = sx_document_parse(text, &cause);

    g_free(text);
    if (!revised)
        return sx_usage_fail(error, "%s: %s", option, cause->message);
    sx_document_unref(*document);
    *document = revised;
    return TRUE;
}

static gboolean
apply_preset(SxDocument **document, const char *name, GError **error)
{
    g_autofree const char **names = g_new(const char *, (*document)->n_presets);
    guint preset = 0;

    if (!name)
        return TRUE;
    for (guint i = 0; i < (*document)->n_presets; i++)
        names[i] = (*document)->presets[i].name;
    return sx_usage_read_choice("--preset", name, names, (*document)->n_presets, &preset, error) &&
           sx_load_revise(document, "--preset", sx_edit_apply_preset(*document, preset), error);
}

static gboolean
read_parameter(const char *option, const SxModel *model, const char *name, guint *parameter,
               GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();

    for (guint i = 0; i < model->n_parameters; i++)
        g_ptr_array_add(names, (gpointer)model->parameters[i].name);
    if (g_ptr_array_find_with_equal_func(names, name, g_str_equal, parameter))
        return TRUE;

    g_autofree char *hint = sx_usage_hint(name, names);
    return sx_usage_fail(error, _("%s: “%s” is not a parameter; %s"), option, name, hint);
}

static gboolean
apply_assignments(SxDocument **document, const char *text, GError **error)
{
    g_autoptr(GArray) assignments = sx_usage_read_assignments("--set", text, error);

    if (!assignments)
        return FALSE;
    for (guint i = 0; i < assignments->len; i++) {
        const SxNamedValue *assignment = &g_array_index(assignments, SxNamedValue, i);
        guint parameter = 0;

        if (!read_parameter("--set", &(*document)->model, assignment->name, &parameter, error) ||
            !sx_load_revise(document, "--set",
                            sx_edit_set_parameter(*document, parameter, assignment->value), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
apply_method(SxDocument **document, const SxOptions *options, GError **error)
{
    const char *names[SX_N_SCHEMES];
    guint scheme = (*document)->study.method.scheme;
    double step = options->step > 0 ? options->step : (*document)->study.method.step;

    if (!options->method && options->step == 0)
        return TRUE;
    for (guint i = 0; i < SX_N_SCHEMES; i++)
        names[i] = sx_scheme_name(i);
    if (!sx_usage_read_choice("--method", options->method, names, SX_N_SCHEMES, &scheme, error))
        return FALSE;

    if (scheme == SX_SCHEME_ADAPTIVE && options->step > 0)
        return sx_usage_fail(error, _("--step needs a fixed scheme, such as --method rk4"));
    if (scheme != SX_SCHEME_ADAPTIVE && step == 0)
        return sx_usage_fail(error, _("--method %s needs a step, such as --step 0.01"),
                             names[scheme]);

    SxMethod method = {.scheme = scheme, .step = scheme == SX_SCHEME_ADAPTIVE ? 0 : step};
    return sx_load_revise(document, "--method", sx_edit_set_method(*document, method), error);
}

/* The window would show its guesses about the columns, so here they are told. */
static void
warn_of_guesses(const SxDocument *document, const SxCsv *table, const int *roles, double origin)
{
    for (guint i = 0; i < table->notes->len; i++)
        sx_output_warn("%s", (const char *)table->notes->pdata[i]);
    for (guint i = 0; i < table->n_columns; i++) {
        const char *header = table->columns[i].name;
        const char *name =
            roles[i] >= 0 ? sx_model_coordinate_name(&document->model, roles[i]) : NULL;

        if (roles[i] == SX_DATA_TIME && table->columns[i].dates && document->model.is_map)
            sx_output_warn(_("the dates in column %u count as one step a day; for longer steps, "
                             "number the rows"),
                           i + 1);
        else if (name && g_ascii_strcasecmp(name, header) != 0)
            sx_output_warn(_("column %u (“%s”) is read as %s"), i + 1, header, name);
        else if (roles[i] == SX_DATA_UNUSED && !table->columns[i].is_index)
            sx_output_warn(_("column %u (“%s”) names nothing in the model, and is left out"), i + 1,
                           header);
    }
    if (origin != document->model.start_time)
        sx_output_warn(_("orbits start at the time %s of the observations"),
                       sx_number_format(origin).text);
}

static gboolean
apply_data(SxDocument **document, const char *name, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(name);
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = sx_file_read_text(file, &cause);

    if (!text)
        return sx_usage_fail(error, "%s", cause->message);

    g_autoptr(SxCsv) table = sx_csv_parse(text, error);
    if (!table) {
        add_place(error, name, text);
        return FALSE;
    }

    if (!sx_load_revise(document, "--data", sx_calendar_align((*document)->text, table), error))
        return FALSE;

    g_autofree char *base = g_filename_display_basename(name);
    g_autofree char *label = sx_data_choose_label(table, base);
    g_autofree int *roles = sx_data_guess_roles(*document, table);
    double origin = sx_data_guess_origin(&(*document)->model, table, roles);
    char *edited = sx_edit_add_data(*document, label, table, roles, origin);

    if (!edited)
        return sx_usage_fail(error, _("--data: no column of “%s” names a variable"), base);
    warn_of_guesses(*document, table, roles, origin);
    return sx_load_revise(document, "--data", edited, error);
}

static gboolean
apply_options(SxDocument **document, const SxOptions *options, GError **error)
{
    if (!apply_preset(document, options->preset, error))
        return FALSE;
    for (guint i = 0; options->assignments && options->assignments[i]; i++)
        if (!apply_assignments(document, options->assignments[i], error))
            return FALSE;
    for (guint i = 0; options->data && options->data[i]; i++)
        if (!apply_data(document, options->data[i], error))
            return FALSE;
    if (options->time > 0 &&
        !sx_load_revise(document, "--time", sx_edit_set_time(*document, options->time), error))
        return FALSE;
    if (options->seed_text &&
        !sx_load_revise(document, "--seed", sx_edit_set_seed(*document, options->seed), error))
        return FALSE;
    return apply_method(document, options, error);
}

SxDocument *
sx_load_document(const SxOptions *options, GError **error)
{
    g_autofree char *text = read_text(options->file, error);

    if (text) {
        g_autoptr(GFile) file = g_file_new_for_path(options->file);
        g_autoptr(GFile) folder = g_file_get_parent(file);
        g_autofree char *original = text;

        if (sx_foreign_is_model(options->file, original))
            text = import(options->file, original, folder, error);
        else if (!(text = sx_edit_read_table_files(
                       original, sx_file_is_figure(options->file) ? NULL : folder, error)))
            add_place(error, options->file, original);
    }
    if (!text)
        return NULL;

    g_autoptr(SxDocument) document = sx_document_parse(text, error);
    if (!document) {
        add_place(error, options->file, text);
        return NULL;
    }
    return apply_options(&document, options, error) ? g_steal_pointer(&document) : NULL;
}

void
sx_load_add_place(const SxOptions *options, const SxDocument *document, GError **error)
{
    if (error && (*error)->domain == SX_SOURCE_ERROR)
        add_place(error, options->file, document->text);
}

SxSystem *
sx_load_compile(const SxOptions *options, SxDocument *document, GError **error)
{
    SxSystem *system = sx_document_compile_with_auto_range(document, error);

    if (!system)
        sx_load_add_place(options, document, error);
    return system;
}

SxSystem *
sx_load_system(const SxOptions *options, GError **error)
{
    g_autoptr(SxDocument) document = sx_load_document(options, error);

    return document ? sx_load_compile(options, document, error) : NULL;
}

SxSystem *
sx_load_system_for_orbits(const SxOptions *options, GError **error)
{
    g_autoptr(SxDocument) document = sx_load_document(options, error);
    SxSystem *system = document ? sx_document_compile(document, error) : NULL;

    if (document && !system)
        sx_load_add_place(options, document, error);
    return system;
}

/* A parameter that the document has on one of its @axes keeps the range that it has there. */
static gboolean
read_axis(const char *option, const SxModel *model, const char *name, const SxParameterAxis *axes,
          guint n_axes, SxParameterAxis *axis, GError **error)
{
    guint parameter = 0;

    if (!read_parameter(option, model, name, &parameter, error))
        return FALSE;
    *axis = sx_model_slider_axis(model, parameter);
    for (guint i = 0; i < n_axes; i++)
        if (axes[i].parameter == parameter)
            *axis = axes[i];
    return TRUE;
}

gboolean
sx_load_choose_diagram(SxDocument **document, const char *name, GError **error)
{
    const SxDocument *old = *document;
    SxDiagramPanel choice = *old->diagram;

    if (old->model.n_parameters == 0)
        return sx_usage_fail(error, _("the model has no parameter to vary"));
    if (!name)
        return old->diagram->written || old->model.n_parameters == 1 ||
               sx_usage_fail(error, _("name the parameter to vary, as in --param %s"),
                             old->model.parameters[0].name);
    return read_axis("--param", &old->model, name, &old->diagram->along, 1, &choice.along, error) &&
           sx_load_revise(document, "--param", sx_edit_set_diagram(old, &choice), error);
}

gboolean
sx_load_choose_regimes(SxDocument **document, const char *names, GError **error)
{
    const SxDocument *old = *document;
    g_auto(GStrv) pair = g_strsplit(names ? names : "", ",", -1);
    SxParameterAxis axes[2];

    if (old->model.n_parameters < 2)
        return sx_usage_fail(error, _("the model has fewer than two parameters to vary"));
    if (!names && (old->regimes->written || old->model.n_parameters == 2))
        return TRUE;
    if (g_strv_length(pair) != 2 || g_str_equal(g_strstrip(pair[0]), g_strstrip(pair[1])))
        return sx_usage_fail(error, _("name two parameters to vary, as in --params %s,%s"),
                             old->model.parameters[0].name, old->model.parameters[1].name);
    return read_axis("--params", &old->model, pair[0], old->regimes->axes, 2, &axes[0], error) &&
           read_axis("--params", &old->model, pair[1], old->regimes->axes, 2, &axes[1], error) &&
           sx_load_revise(document, "--params", sx_edit_set_regimes(old, axes), error);
}

static gboolean
read_unknowns(const SxDocument *document, const char *text, SxFitChoice *choice, GError **error)
{
    const SxModel *model = &document->model;
    g_auto(GStrv) words = g_strsplit(text, ",", -1);
    g_autoptr(GPtrArray) names = g_ptr_array_new();

    for (guint i = 0; i < model->n_parameters; i++)
        g_ptr_array_add(names, (gpointer)model->parameters[i].name);
    for (guint i = 0; i < model->n_variables - model->n_delayed; i++)
        g_ptr_array_add(names, (gpointer)model->variables[i].name);
    if (g_strv_length(words) > SX_MAX_UNKNOWNS)
        return sx_usage_fail(error, _("at most %u values can be fitted at once"), SX_MAX_UNKNOWNS);

    choice->n_unknowns = 0;
    for (char **word = words; *word; word++) {
        guint index = 0;

        if (!g_ptr_array_find_with_equal_func(names, g_strstrip(*word), g_str_equal, &index)) {
            g_autofree char *hint = sx_usage_hint(*word, names);

            return sx_usage_fail(error, _("--params: “%s” is no parameter or variable; %s"), *word,
                                 hint);
        }
        choice->unknowns[choice->n_unknowns++] =
            index < model->n_parameters ? (SxUnknown){FALSE, index}
                                        : (SxUnknown){TRUE, index - model->n_parameters};
    }
    return TRUE;
}

gboolean
sx_load_choose_fit(SxDocument **document, const char *names, const char *scale, GError **error)
{
    SxFitChoice choice = (*document)->fit;
    const char *scales[SX_N_MISFITS];
    guint misfit = choice.misfit;

    for (guint i = 0; i < SX_N_MISFITS; i++)
        scales[i] = sx_misfit_name(i);
    if ((names && !read_unknowns(*document, names, &choice, error)) ||
        !sx_usage_read_choice("--scale", scale, scales, SX_N_MISFITS, &misfit, error))
        return FALSE;
    if (choice.n_unknowns == 0)
        return sx_usage_fail(error,
                             _("name the parameters and starts to fit, as in --params a,b,x"));
    choice.misfit = misfit;
    return sx_load_revise(document, "--params", sx_edit_set_fit(*document, &choice), error);
}

SxSearch
sx_load_search(const SxOptions *options, SxSystem *system)
{
    return (SxSearch){
        .system = system,
        .box = sx_system_get_box(system),
        .tolerance = options->tolerance,
        .threads = (guint)options->threads,
    };
}
