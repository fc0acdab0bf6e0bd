/* The statistics of many sample paths from the first start: extinctions, early ends and final
 * values. */
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 3

/* The first row is about the paths themselves, and each further one about a variable. */
static guint
count_rows(const SxPortrait *portrait)
{
    if (!portrait->risk)
        return 0;
    return 1 + (portrait->risk->ensemble ? portrait->risk->ensemble->dimension : 0);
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
        g_autofree char *low = sx_phrase_percentage(extinct.low);
        g_autofree char *high = sx_phrase_percentage(extinct.high);
        g_autofree char *share =
            isnan(extinct.value) ? g_strdup(_("not known")) : sx_phrase_percentage(extinct.value);

        g_string_printf(description->title, _("Risk that %s dies out: <b>%s</b>"), name, share);
        g_string_printf(description->subtitle, _("95%% interval: %s to %s"), low, high);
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
    if (index == 0)
        describe_paths(portrait->risk, description);
    else
        describe_variable(portrait, index - 1, description);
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

const SxTopic sx_risk_topic = {
    .title = N_("Many Paths"),
    .layers.has[SX_LAYER_SURVIVAL] = TRUE,
    .count = count_rows,
    .describe = describe_row,
    .explain_empty = explain_no_paths,
};
