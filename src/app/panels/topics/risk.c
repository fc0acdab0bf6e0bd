/* The statistics of many sample paths from the first start: extinctions, early ends and final
 * values. */
#include "app/panels/popovers/layer-guide.h"
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"
#include "figure/plots/theory-sketches.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 3
#define HISTOGRAM_HEIGHT 64

/* The first row is about the paths themselves, the next about the passage if there is one, and
 * each further one about a variable. */
static guint
count_rows(const SxPortrait *portrait)
{
    if (!portrait->risk)
        return 0;

    const SxEnsemble *ensemble = portrait->risk->ensemble;
    return 1 + (ensemble ? (ensemble->has_passage != 0) + ensemble->dimension : 0);
}

static void
warn_of_ends(const SxEnsemble *ensemble, GString *warning)
{
    for (SxEnd end = 0; end < SX_N_ENDS; end++) {
        if (end == SX_END_TIME || ensemble->ends[end] == 0)
            continue;

        g_autofree char *share =
            sx_phrase_percentage((double)ensemble->ends[end] / (double)ensemble->paths);
        /* Translators: as in “In 3% of them the path escapes to infinity” */
        sx_phrase_append_line(
            warning,
            g_markup_printf_escaped(_("In %s of them the path %s, so final values are not known."),
                                    share, sx_end_describe(end)));
    }
}

static void
describe_paths(const SxRisk *risk, SxDescription *description)
{
    if (!risk->ensemble) {
        sx_phrase_append(description->warning, g_markup_escape_text(risk->problem->message, -1));
        return;
    }

    const SxExperiment *experiment = risk->ensemble->experiment;
    guint paths = (guint)risk->ensemble->paths;
    g_autofree char *time = sx_notation_number(experiment->duration, SX_BRIEF_DIGITS);

    g_string_printf(description->subtitle,
                    ngettext("%u path from the first start, up to <i>t</i>\u00a0=\u00a0%s",
                             "%u paths from the first start, up to <i>t</i>\u00a0=\u00a0%s", paths),
                    paths, time);
    if (risk->progress < 1)
        g_string_append(description->subtitle, "…");
    warn_of_ends(risk->ensemble, description->warning);
    if (risk->lacks_levy_areas)
        sx_phrase_append_line(description->warning,
                              g_strdup(_("The noises do not commute, so Milstein’s scheme is no "
                                         "more accurate here than Euler’s.")));
}

static char *
format_spread(const SxMoments *moments)
{
    g_autofree char *mean = sx_notation_number(sx_moments_mean(moments).value, DIGITS);
    g_autofree char *deviation =
        sx_notation_number(sqrt(sx_moments_variance(moments).value), DIGITS - 1);

    return g_strdup_printf(_("final mean %s, deviation %s"), mean, deviation);
}

/* Of a row after the first. */
static SxPassageSummary
summarise_row(const SxEnsemble *ensemble, guint row)
{
    guint first = 1 + (ensemble->has_passage != 0);

    return sx_ensemble_summarise(
        ensemble, row < first ? &ensemble->passage : &ensemble->variables[row - first].extinction);
}

static void
sketch_times(const SxPortrait *portrait, guint row, const SxSketch *sketch)
{
    SxPassageSummary times = summarise_row(portrait->risk->ensemble, row);

    sx_sketch_histogram(sketch, &times);
}

static void
describe_times(const SxPassageSummary *times, SxDescription *description)
{
    g_autofree char *mean = sx_notation_number(times->conditional.value, DIGITS);
    g_autofree char *error = sx_notation_number(times->conditional.error, 1);
    g_autoptr(GString) quantiles = g_string_new(NULL);

    if (times->n_bins == 0)
        return;
    sx_phrase_append_line(description->subtitle,
                          g_strdup_printf(isnan(times->mean.value)
                                              ? _("mean time %s ± %s, where it happens")
                                              : _("mean time %s ± %s"),
                                          mean, error));
    for (guint k = 0; k < SX_N_PASSAGE_QUANTILES && !isnan(times->quantiles[k]); k += 2) {
        g_autofree char *level = sx_phrase_percentage(sx_passage_levels[k]);
        g_autofree char *time = sx_notation_number(times->quantiles[k], DIGITS);

        g_string_append(quantiles, k > 0 ? ", " : "");
        /* Translators: a share of the paths, and the time that they take at most */
        g_string_append_printf(quantiles, _("%s\u00a0by\u00a0%s"), level, time);
    }
    if (quantiles->len > 0)
        sx_phrase_append_line(description->subtitle, g_strdup(quantiles->str));
    description->sketch = sketch_times;
    description->sketch_height = HISTOGRAM_HEIGHT;
}

/* Returns the share for a title, and writes its interval. */
static char *
describe_share(SxShare share, SxDescription *description)
{
    g_autofree char *low = sx_phrase_percentage(share.low);
    g_autofree char *high = sx_phrase_percentage(share.high);

    g_string_printf(description->subtitle, _("95%% interval: %s to %s"), low, high);
    return isnan(share.value) ? g_strdup(_("not known")) : sx_phrase_percentage(share.value);
}

static void
describe_passage(const SxEnsemble *ensemble, SxShare reached, SxDescription *description)
{
    g_autofree char *typed = sx_edit_get_passage(sx_document_of(ensemble->experiment->system));
    g_autofree char *condition = g_markup_escape_text(typed, -1);
    g_autofree char *share = describe_share(reached, description);

    g_string_printf(description->title, _("Paths that reach %s: <b>%s</b>"), condition, share);
}

static void
describe_variable(const SxPortrait *portrait, guint variable, SxDescription *description)
{
    const SxEnsemble *ensemble = portrait->risk->ensemble;
    SxMoments final = sx_ensemble_get_final(ensemble, variable);
    SxShare extinct = sx_ensemble_get_extinct(ensemble, variable, SX_SURVIVAL_INTERVALS);
    g_autofree char *name = sx_phrase_variable(portrait->system, variable);
    gboolean at_risk =
        sx_system_get_model(portrait->system)->variables[variable].threshold || extinct.low > 0;

    g_string_assign(description->title, name);
    if (at_risk) {
        g_autofree char *share = describe_share(extinct, description);

        g_string_printf(description->title, _("Risk that %s dies out: <b>%s</b>"), name, share);
    }
    if (sx_ensemble_count_lost(ensemble) > 0)
        sx_phrase_append_line(description->subtitle, g_strdup(_("final mean not known")));
    if (final.count > 1)
        sx_phrase_append_line(description->subtitle, format_spread(&final));
    if (sx_moments_are_heavy_tailed(&final))
        sx_phrase_append_line(description->subtitle, g_strdup(_("both rest on a few paths")));
}

static void
describe_row(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxEnsemble *ensemble = portrait->risk->ensemble;

    if (index == 0) {
        describe_paths(portrait->risk, description);
        return;
    }

    SxPassageSummary times = summarise_row(ensemble, index);
    if (index == 1 && ensemble->has_passage)
        describe_passage(ensemble, times.share, description);
    else
        describe_variable(portrait, index - 1 - (ensemble->has_passage != 0), description);
    describe_times(&times, description);
}

static const char *
explain_no_paths(const SxPortrait *portrait)
{
    const SxModel *model = sx_system_get_model(portrait->system);
    const SxStudy *study = sx_system_get_study(portrait->system);

    if (!sx_model_is_noisy(model))
        return NULL;
    return study->n_starts > 0 ? _("Looking…") : _("They will begin where the first orbit does.");
}

static char *
format_scope(const SxPortrait *portrait)
{
    return portrait->risk->ensemble &&
                   sx_layer_guide_has_threshold(sx_system_get_model(portrait->system))
               ? g_strdup(_("These count both the noise and the extinction threshold."))
               : NULL;
}

const SxTopic sx_risk_topic = {
    .title = N_("Many Paths"),
    .meaning = N_("The model is run many times from the first start, with the noise and any "
                  "extinction threshold, and the outcomes are counted."),
    .layers.has[SX_LAYER_SURVIVAL] = TRUE,
    .count = count_rows,
    .describe = describe_row,
    .explain_empty = explain_no_paths,
    .footnote = format_scope,
};
