#include "analysis/theory/centre-manifold.h"
#include "app/help/glossary.h"
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"
#include "figure/plots/root-plot.h"
#include "figure/plots/theory-sketches.h"
#include "model/quantities.h"
#include "model/structure/lattice.h"
#include "portrait/parts/findings.h"

#include <glib/gi18n.h>
#include <math.h>

/* Beyond this many variables an eigenvector is too long to read. */
#define MAX_VECTOR_LENGTH 6

#define MAX_LISTED_ROOTS 4 /* the plot shows the rest */

static guint
count_equilibria(const SxPortrait *portrait)
{
    return portrait->equilibria && !portrait->environments ? portrait->equilibria->len : 0;
}

static char *
vector_phrase(const double complex *vector, guint dimension)
{
    GString *phrase = g_string_new("(");

    for (guint i = 0; i < dimension; i++) {
        g_string_append(phrase, i > 0 ? ", " : "");
        sx_phrase_append(phrase, sx_phrase_complex(vector[i], FALSE, SX_BRIEF_DIGITS - 1));
    }
    g_string_append_c(phrase, ')');
    return g_string_free(phrase, FALSE);
}

/* A conjugate pair gets one line. */
static void
add_spectrum(const SxEquilibrium *equilibrium, gboolean has_delays, SxDescription *description)
{
    guint n = equilibrium->dimension;

    for (guint i = 0;
         i < MIN(equilibrium->n_eigenvalues, has_delays ? MAX_LISTED_ROOTS : SX_FULL_VARIABLES);
         i++) {
        double complex value = equilibrium->eigenvalues[i];
        gboolean pair = cimag(value) != 0 && i + 1 < equilibrium->n_eigenvalues &&
                        equilibrium->eigenvalues[i + 1] == conj(value);

        if (sx_equilibrium_is_imaginary(equilibrium, i))
            value = CMPLX(0, cimag(value));
        if (isnan(creal(value))) {
            sx_description_add_detail(
                description, g_strdup("<i>λ</i>"),
                g_strdup(has_delays ? _("the roots could not be computed")
                                    : _("undefined: the field has no derivative here")));
            return;
        }
        sx_description_add_detail(
            description,
            pair ? g_strdup_printf("<i>λ</i>" SX_SUBSCRIPT("%u,%u"), i + 1, i + 2)
                 : g_strdup_printf("<i>λ</i>" SX_SUBSCRIPT("%u"), i + 1),
            sx_phrase_complex(value, pair, SX_BRIEF_DIGITS + 1));
        if (n > 1 && n <= MAX_VECTOR_LENGTH && !has_delays)
            sx_description_add_detail(description,
                                      g_strdup_printf("<i>v</i>" SX_SUBSCRIPT("%u"), i + 1),
                                      vector_phrase(&equilibrium->eigenvectors[i * n], n));
        if (equilibrium->of_map && pair)
            sx_description_add_detail(description, g_strdup("|<i>λ</i>|"),
                                      sx_notation_number(cabs(value), SX_BRIEF_DIGITS + 1));
        i += pair;
    }
}

static void
sketch_roots(const SxPortrait *portrait, guint index, const SxSketch *sketch)
{
    sx_root_plot_draw(portrait->equilibria->pdata[index], sketch);
}

static void
sketch_invariants(const SxPortrait *portrait, guint index, const SxSketch *sketch)
{
    const SxModel *model = sx_system_get_model(portrait->system);

    sx_sketch_trace_determinant(
        sketch, sx_jacobian_get_invariants(model, portrait->equilibria->pdata[index]),
        model->is_map);
}

static void
sketch_modes(const SxPortrait *portrait, guint index, const SxSketch *sketch)
{
    g_autofree SxDispersion *dispersion =
        sx_dispersion_find(portrait->system, portrait->equilibria->pdata[index]);

    sx_sketch_dispersion(sketch, dispersion);
}

static SxTypeset *
typeset_jacobian(const SxPortrait *portrait, guint index, double size, double width)
{
    g_auto(SxArena) arena = {0};
    SxNamedMatrix jacobian = {
        "J", sx_jacobian_find(portrait->system, portrait->equilibria->pdata[index], TRUE, &arena)};

    return sx_typeset_new_for_matrices(sx_document_of(portrait->system), &jacobian, 1, size, width);
}

static void
add_number(SxDescription *description, const char *key, double value)
{
    if (!isnan(value))
        sx_description_add_detail(description, g_strdup(key),
                                  sx_notation_number(value, SX_BRIEF_DIGITS + 1));
}

static void
add_quantities(SxSystem *system, const double *state, SxDescription *description)
{
    g_autoptr(GArray) values = sx_quantities_list(system, state);

    for (guint k = 0; k < MIN(values->len, SX_FULL_VARIABLES); k++) {
        SxNamedValue named = g_array_index(values, SxNamedValue, k);

        sx_description_add_detail(description, sx_notation_name_markup(named.definition->name),
                                  sx_notation_number(named.value, SX_FULL_DIGITS));
    }
}

static void
add_linear_part(const SxModel *model, const SxEquilibrium *equilibrium, SxLocalType local,
                SxDescription *description)
{
    SxInvariants invariants = sx_jacobian_get_invariants(model, equilibrium);

    add_spectrum(equilibrium, sx_model_has_delays(model), description);
    if (equilibrium->n_eigenvalues > 1) {
        add_number(description, _("trace"), invariants.trace);
        add_number(description, _("det"), invariants.determinant);
    }
    add_number(description, _("index"), local.index);
    if (!isnan(local.order))
        sx_description_add_detail(description, g_strdup(_("order")),
                                  g_strdup_printf(_("%.3g, on the centre manifold"), local.order));
    if (model->n_variables - (model->is_map ? 0 : model->n_delayed) <= SX_MAX_SYMBOLIC_ROWS &&
        model->n_variables <= 2 * SX_MAX_SYMBOLIC_ROWS &&
        equilibrium->type < SX_EQUILIBRIUM_STABLE_PSEUDO)
        description->typeset = typeset_jacobian;
    if (sx_model_has_delays(model) && !isnan(creal(equilibrium->eigenvalues[0])))
        description->sketch = sketch_roots;
    else if (equilibrium->n_eigenvalues == 2 && isfinite(invariants.trace * invariants.determinant))
        description->sketch = sketch_invariants;
}

/* A uniform state has one value for each field, and modes in place of its many eigenvalues. */
static void
add_modes(SxSystem *system, const SxEquilibrium *equilibrium, const SxDispersion *dispersion,
          SxDescription *description)
{
    g_autoptr(SxLattice) lattice = sx_lattice_find(sx_system_get_model(system));
    SxWaveMode fastest = dispersion->modes[dispersion->fastest];
    guint n_growing = 0;

    for (guint i = 0; i < equilibrium->dimension; i++) {
        int field = sx_lattice_find_field(lattice, i);

        if (field < 0 || sx_lattice_member(lattice, (guint)field, 0) == i)
            sx_description_add_detail(description,
                                      field < 0 ? sx_phrase_variable(system, i)
                                                : sx_notation_name_markup(lattice->names[field]),
                                      sx_notation_number(equilibrium->state[i], SX_FULL_DIGITS));
    }
    for (guint k = 0; k < dispersion->count; k++)
        n_growing += dispersion->modes[k].rate > 0;
    sx_description_add_detail(
        description, g_strdup(_("modes")),
        g_strdup_printf(ngettext("%u of %u grows", "%u of %u grow", n_growing), n_growing,
                        dispersion->count));
    sx_description_add_detail(
        description, g_strdup(_("leading")),
        dispersion->is_grid
            ? g_strdup_printf(_("mode (%u, %u)"), fastest.numbers[1], fastest.numbers[0])
            : g_strdup_printf(_("mode %u"), fastest.numbers[0]));
    add_number(description, _("its rate"), fastest.rate);
    add_number(description, _("frequency"), fastest.frequency > 0 ? fastest.frequency : NAN);
    description->sketch = sketch_modes;
}

static const char *
get_title(const SxEquilibrium *equilibrium, SxDegenerateKind kind)
{
    if (!sx_equilibrium_is_hopf_point(equilibrium))
        return sx_degenerate_kind_title(kind, equilibrium);
    if (equilibrium->type == SX_EQUILIBRIUM_STABLE_FOCUS)
        return _("Hopf point, weakly stable");
    return equilibrium->type == SX_EQUILIBRIUM_UNSTABLE_FOCUS &&
                   sx_equilibrium_n_growing(equilibrium, 1) == 0
               ? _("Hopf point, weakly unstable")
               : _("Hopf point");
}

/* A uniform state of a lattice is told by its fields. */
static char *
describe_state(SxSystem *system, const double *state)
{
    g_autoptr(SxLattice) lattice = sx_lattice_find(sx_system_get_model(system));
    g_autoptr(GString) fields = g_string_new(NULL);

    if (!lattice || !sx_lattice_is_uniform(lattice, sx_system_get_box(system), state))
        return sx_phrase_state(system, state);
    for (guint f = 0; f < MIN(lattice->n_fields, SX_BRIEF_VARIABLES); f++) {
        g_string_append(fields, f > 0 ? ", " : "");
        sx_phrase_append(fields, sx_notation_name_markup(lattice->names[f]));
        g_string_append(fields, "\u00a0=\u00a0");
        sx_phrase_append(
            fields, sx_notation_number(state[sx_lattice_member(lattice, f, 0)], SX_BRIEF_DIGITS));
    }
    return g_strdup_printf(_("%s at all sites"), fields->str);
}

static void
describe_equilibrium(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxEquilibrium *equilibrium = portrait->equilibria->pdata[index];
    g_autofree char *state = describe_state(portrait->system, equilibrium->state);
    SxLocalType local = sx_local_type_find(portrait->system, equilibrium);

    sx_phrase_append(description->title,
                     g_markup_escape_text(get_title(equilibrium, local.kind), -1));
    description->meaning =
        sx_equilibrium_is_hopf_point(equilibrium)
            ? _("Oscillations round it are on the edge between dying away and growing.")
            : sx_glossary_equilibrium(equilibrium->type, local.kind);
    if (equilibrium->type == SX_EQUILIBRIUM_NON_ISOLATED)
        g_string_printf(description->subtitle, _("through %s"), state);
    else
        g_string_assign(description->subtitle, state);
    if (!description->details)
        return;

    g_autofree SxDispersion *dispersion = sx_dispersion_find(portrait->system, equilibrium);
    if (dispersion && !dispersion->problem) {
        add_modes(portrait->system, equilibrium, dispersion, description);
        add_quantities(portrait->system, equilibrium->state, description);
        return;
    }
    for (guint i = 0; i < MIN(sx_phrase_count_variables(portrait->system), SX_FULL_VARIABLES); i++)
        sx_description_add_detail(description, sx_phrase_variable(portrait->system, i),
                                  sx_notation_number(equilibrium->state[i], SX_FULL_DIGITS));
    add_quantities(portrait->system, equilibrium->state, description);
    add_linear_part(sx_system_get_model(portrait->system), equilibrium, local, description);
    if (dispersion)
        sx_description_add_detail(description, g_strdup(_("modes")), g_strdup(dispersion->problem));
}

static const char *
explain_no_equilibria(const SxPortrait *portrait)
{
    if (portrait->environments)
        return NULL;
    if (!sx_system_is_autonomous(portrait->system))
        return _("Not sought, since the equations depend on time.");
    if (!portrait->equilibria)
        return _("Looking…");

    const SxVerifiedEquilibria *verified = sx_findings_get_verified(portrait);
    return verified && verified->complete ? _("There are none in the box. This is proved.")
                                          : _("None found.");
}

/* The size up to which every variable was covered, if that is far beyond the box; or 0. */
static double
measure_proof(const SxPortrait *portrait, const SxVerifiedEquilibria *verified)
{
    const SxRange *box = sx_system_get_box(portrait->system);
    double size = INFINITY;

    for (guint i = 0; i < sx_system_get_dimension(portrait->system); i++) {
        if (!sx_system_get_model(portrait->system)->variables[i].is_angle)
            size = verified->box[i].hi > box[i].hi ? fmin(size, verified->box[i].hi) : 0;
    }
    return isfinite(size) ? size : 0;
}

static char *
format_completeness(const SxPortrait *portrait)
{
    const SxVerifiedEquilibria *verified = sx_findings_get_verified(portrait);

    if (!verified)
        return g_strdup(_("Looking for others…"));
    if (!verified->complete)
        return g_strdup(_("Not proved to be all."));
    if (measure_proof(portrait, verified) == 0)
        return g_strdup(_("Proved to be all in the box."));

    g_autofree char *size = sx_notation_number(measure_proof(portrait, verified), 1);
    guint n = sx_system_get_dimension(portrait->system), n_amounts = 0;

    for (guint i = 0; i < n; i++)
        n_amounts += verified->box[i].lo >= 0;
    /* Translators: the equilibria, whose variables are at most this large. */
    return g_strdup_printf(n_amounts == n ? _("Proved to be all from 0 to %s.")
                           : n_amounts > 0
                               ? _("Proved to be all within ±%s, negative amounts aside.")
                               : _("Proved to be all within ±%s."),
                           size);
}

const SxTopic sx_equilibria_topic = {
    .title = N_("Equilibria"),
    .meaning = N_("An equilibrium is a state at which nothing changes."),
    .kind = SX_ITEM_EQUILIBRIUM,
    .layers.has[SX_LAYER_EQUILIBRIA] = TRUE,
    .count = count_equilibria,
    .describe = describe_equilibrium,
    .explain_empty = explain_no_equilibria,
    .footnote = format_completeness,
};
