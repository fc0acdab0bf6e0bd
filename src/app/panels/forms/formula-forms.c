#include "app/panels/forms/formula-forms.h"

#include "analysis/theory/infection.h"
#include "app/panels/forms/noise-tools.h"
#include "app/panels/popovers/layer-guide.h"
#include "app/signals.h"
#include "figure/math/notation.h"
#include "lang/edit/edit-model.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

/* Whether there are few variables, and @get lets a form change one of them. */
static gboolean
is_editable(const SxSystem *system, char *(*get)(const SxDocument *document, guint variable))
{
    const SxDocument *document = sx_document_of(system);

    for (guint i = 0;
         i < document->model.n_variables && document->model.n_variables <= SX_FORM_MAX_VARIABLES;
         i++) {
        g_autofree char *formula = get(document, i);
        if (formula)
            return TRUE;
    }
    return FALSE;
}

static char *
label_threshold(const SxDocument *document, guint variable)
{
    g_autofree char *name = sx_notation_name_markup(document->model.variables[variable].name);

    /* Translators: the level below which a population is extinct follows */
    return g_strdup_printf(_("%s below"), name);
}

static gboolean
takes_threshold(const SxSystem *system)
{
    gboolean mortal = sx_layer_guide_has_threshold(sx_system_get_model(system));

    for (guint i = 0; i < sx_system_get_dimension(system); i++)
        mortal |= sx_system_is_population(system, i);
    return mortal && is_editable(system, sx_edit_get_threshold);
}

static const SxFormulaKind threshold = {sx_edit_get_threshold, sx_edit_set_threshold,
                                        label_threshold, .layers = sx_layer_guide_for_extinction,
                                        N_("such as 1e-9")};

const SxFormSpec sx_extinction_form = {
    .title = N_("Extinction Threshold"),
    .hint = N_("A population that falls to this level is gone for good."),
    .applies = takes_threshold,
    .per_variable = &threshold,
};

static char *
label_noise(const SxDocument *document, guint variable)
{
    g_autofree char *name = sx_notation_name_markup(document->model.variables[variable].name);

    return g_strdup_printf("<i>g</i>" SX_SUBSCRIPT("%s") " =", name);
}

static gboolean
takes_noise(const SxSystem *system)
{
    return is_editable(system, sx_edit_get_noise);
}

static const SxFormulaKind noise = {sx_edit_get_noise, sx_edit_set_noise, label_noise,
                                    .layers = sx_layer_guide_for_extinction, N_("no noise")};

const SxFormSpec sx_noise_form = {
    .title = N_("Noise"),
    .hint = N_("Adds <i>g</i> d<i>W</i> to each equation, in Itô’s sense."),
    .applies = takes_noise,
    .per_variable = &noise,
    .new_tools = sx_noise_menu_new,
};

static SxLayerSet
candidate_layers(const SxDocument *document)
{
    return (SxLayerSet){.has[SX_LAYER_CANDIDATES] = TRUE};
}

static gboolean
takes_candidates(const SxSystem *system)
{
    return !sx_model_has_delays(sx_system_get_model(system)) &&
           sx_system_get_dimension(system) <= SX_FORM_MAX_VARIABLES;
}

static const SxFormulaKind lyapunov = {
    .get_single = sx_edit_get_lyapunov,
    .set_single = sx_edit_set_lyapunov,
    .single_label = "<i>V</i> =",
    .layers = candidate_layers,
    .placeholder = N_("a Lyapunov candidate"),
};
static const SxFormulaKind dulac = {
    .get_single = sx_edit_get_dulac,
    .set_single = sx_edit_set_dulac,
    .single_label = "<i>B</i> =",
    .layers = candidate_layers,
    .placeholder = N_("a Dulac candidate"),
};

const SxFormSpec sx_candidates_form = {
    .title = N_("Lyapunov and Dulac Tests"),
    .hint = N_(
        "Tests that <i>V</i> never rises, and in the plane that div(<i>B f</i>) keeps one sign."),
    .applies = takes_candidates,
    .singles = {&lyapunov, &dulac},
};

static gboolean
may_be_epidemic(const SxSystem *system)
{
    gboolean has_population = FALSE;

    for (guint i = 0; i < sx_system_get_dimension(system); i++)
        has_population |= sx_system_is_population(system, i) || sx_system_is_absorbing(system, i);
    return sx_system_get_study(system)->n_infected > 0 ||
           (has_population && sx_system_is_autonomous(system) &&
            sx_system_get_model(system)->n_states == 0);
}

static void
suggest_infected(SxSession *session)
{
    SxSystem *system = sx_session_get_system(session);
    g_autoptr(GArray) suggested = sx_infection_suggest(system, FALSE);
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint k = 0; k < suggested->len; k++)
        g_string_append_printf(
            names, "%s%s", k > 0 ? ", " : "",
            sx_system_get_model(system)->variables[g_array_index(suggested, guint, k)].name);
    if (suggested->len > 0)
        sx_session_apply(session, sx_edit_set_infected(sx_document_of(system), names->str));
    else
        sx_session_show_message(session,
                                _("No variables stay at 0 together and gain by infection"));
}

static GtkWidget *
suggest_button_new(SxSession *session)
{
    GtkWidget *button = gtk_button_new_with_label(_("Suggest Them"));

    sx_signal_connect(button, "clicked", suggest_infected, session);
    return button;
}

static const SxFormulaKind infected = {
    .get_single = sx_edit_get_infected,
    .set_single = sx_edit_set_infected,
    .single_label = N_("Infected"),
    .placeholder = N_("such as E, I"),
};

const SxFormSpec sx_reproduction_form = {
    .title = N_("Reproduction Number"),
    .hint = N_("Name the variables that carry the disease."),
    .applies = may_be_epidemic,
    .singles = {&infected},
    .stays_collapsed = TRUE,
    .new_tools = suggest_button_new,
};

static gboolean
is_noisy(const SxSystem *system)
{
    return sx_model_is_noisy(sx_system_get_model(system));
}

static const SxFormulaKind passage = {
    .get_single = sx_edit_get_passage,
    .set_single = sx_edit_set_passage,
    .single_label = N_("Until"),
    .placeholder = N_("such as x > 2"),
};

const SxFormSpec sx_passage_form = {
    .title = N_("First Passage"),
    .hint = N_("Measures how long the paths take to meet a condition."),
    .applies = is_noisy,
    .singles = {&passage},
};

static char *
label_variable(const SxDocument *document, guint variable)
{
    return sx_notation_name_markup(document->model.variables[variable].name);
}

static gboolean
takes_labels(const SxSystem *system)
{
    return is_editable(system, sx_edit_get_label);
}

static const SxFormulaKind title = {
    .get_single = sx_edit_get_title,
    .set_single = sx_edit_set_title,
    .single_label = N_("Title"),
    .placeholder = N_("of the figure"),
};
static const SxFormulaKind label = {sx_edit_get_label, sx_edit_set_label, label_variable,
                                    .placeholder = N_("its name on the axis")};

const SxFormSpec sx_labels_form = {
    .title = N_("Title and Labels"),
    .applies = takes_labels,
    .singles = {&title},
    .per_variable = &label,
    .stays_collapsed = TRUE,
};
