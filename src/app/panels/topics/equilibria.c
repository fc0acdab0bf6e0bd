#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"
#include "figure/plots/root-plot.h"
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
sketch_roots(const SxPortrait *portrait, guint index, SxCanvas *canvas, SxRect area,
             const SxTheme *theme)
{
    sx_root_plot_draw(portrait->equilibria->pdata[index], canvas, area, theme);
}

static const char *
get_title(const SxEquilibrium *equilibrium)
{
    if (!sx_equilibrium_is_hopf_point(equilibrium))
        return sx_equilibrium_type_title(equilibrium->type);
    if (equilibrium->type == SX_EQUILIBRIUM_STABLE_FOCUS)
        return _("Hopf point, weakly stable");
    return equilibrium->type == SX_EQUILIBRIUM_UNSTABLE_FOCUS &&
                   sx_equilibrium_n_growing(equilibrium, 1) == 0
               ? _("Hopf point, weakly unstable")
               : _("Hopf point");
}

static void
describe_equilibrium(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxEquilibrium *equilibrium = portrait->equilibria->pdata[index];
    g_autofree char *state = sx_phrase_state(portrait->system, equilibrium->state);

    sx_phrase_append(description->title, g_markup_escape_text(get_title(equilibrium), -1));
    if (equilibrium->type == SX_EQUILIBRIUM_NON_ISOLATED)
        g_string_printf(description->subtitle, _("through %s"), state);
    else
        g_string_assign(description->subtitle, state);
    if (!description->details)
        return;

    const SxModel *model = sx_system_get_model(portrait->system);
    for (guint i = 0; i < MIN(sx_phrase_count_variables(portrait->system), SX_FULL_VARIABLES); i++)
        sx_description_add_detail(description, sx_phrase_variable(portrait->system, i),
                                  sx_notation_number(equilibrium->state[i], SX_FULL_DIGITS));
    add_spectrum(equilibrium, sx_model_has_delays(model), description);
    if (sx_model_has_delays(model) && !isnan(creal(equilibrium->eigenvalues[0])))
        description->sketch = sketch_roots;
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
    .kind = SX_ITEM_EQUILIBRIUM,
    .layers.has[SX_LAYER_EQUILIBRIA] = TRUE,
    .count = count_equilibria,
    .describe = describe_equilibrium,
    .explain_empty = explain_no_equilibria,
    .footnote = format_completeness,
};
