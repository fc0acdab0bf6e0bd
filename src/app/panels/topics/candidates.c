/* The verdicts on a Lyapunov and a Dulac candidate. */
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>

static guint
count_candidates(const SxPortrait *portrait)
{
    return sx_count(portrait->candidates);
}

static char *
describe_place(const SxPortrait *portrait, SxWitness witness)
{
    g_autofree char *state = sx_phrase_state(portrait->system, witness.state);
    g_autofree char *time = sx_notation_time(sx_system_get_model(portrait->system)->start_time,
                                             witness.time, SX_BRIEF_DIGITS);

    if (sx_system_is_autonomous(portrait->system))
        return g_steal_pointer(&state);
    return g_strdup_printf("%s, <i>t</i>\u00a0=\u00a0%s", state, time);
}

static void
describe_failure(const SxPortrait *portrait, const SxCandidate *candidate, GString *warning)
{
    g_autofree char *positive = describe_place(portrait, candidate->positive);

    if (candidate->kind == SX_CANDIDATE_LYAPUNOV) {
        g_string_printf(warning, _("It fails: <i>V</i> rises at %s."), positive);
        return;
    }

    g_autofree char *negative = describe_place(portrait, candidate->negative);
    g_string_printf(warning, _("It fails: div(<i>B f</i>) is positive at %s, and negative at %s."),
                    positive, negative);
}

static const char *
state_claim(const SxCandidate *candidate)
{
    if (candidate->kind == SX_CANDIDATE_LYAPUNOV)
        return candidate->vanishes ? _("<i>V</i> is constant: it is a first integral.")
                                   : _("<i>V</i> never rises.");
    if (candidate->vanishes)
        return _("div(<i>B f</i>) is zero: <i>B</i> is an integrating factor.");
    return candidate->positive.state ? _("div(<i>B f</i>) is never negative. There is no closed "
                                         "orbit, unless round a place "
                                         "where <i>B f</i> is not smooth.")
                                     : _("div(<i>B f</i>) is never positive. There is no closed "
                                         "orbit, unless round a place "
                                         "where <i>B f</i> is not smooth.");
}

static char *
state_evidence(const SxCandidate *candidate, guint dimension)
{
    guint n_unbounded = 0;

    for (guint i = 0; i < dimension; i++)
        n_unbounded += isinf(candidate->box[i].hi) != 0;
    if (!candidate->proved)
        return g_strdup_printf(ngettext("Tested at %u point, but not proved.",
                                        "Tested at %u points, but not proved.",
                                        candidate->n_tested),
                               candidate->n_tested);
    return g_strdup(n_unbounded == dimension ? _("Proved at all sizes.")
                    : n_unbounded > 0        ? _("Proved within the ranges that are given.")
                                             : _("Proved in the box."));
}

static void
describe_candidate(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxCandidate *candidate = portrait->candidates->pdata[index];

    g_string_assign(description->title, candidate->kind == SX_CANDIDATE_LYAPUNOV
                                            ? _("Lyapunov candidate")
                                            : _("Dulac candidate"));
    if (candidate->problem) {
        g_string_printf(description->subtitle, _("No verdict: %s."), candidate->problem);
    } else if (candidate->holds || candidate->vanishes) {
        g_string_assign(description->subtitle, state_claim(candidate));
        sx_phrase_append_line(description->subtitle,
                              state_evidence(candidate, sx_system_get_dimension(portrait->system)));
    } else {
        describe_failure(portrait, candidate, description->warning);
    }
}

static SxStyle
candidate_style(const SxPortrait *portrait, guint index, const SxTheme *theme)
{
    const SxCandidate *candidate = portrait->candidates->pdata[index];

    return sx_style_sign(theme, candidate->kind, candidate->positive.state != NULL);
}

static const char *
explain_no_verdicts(const SxPortrait *portrait)
{
    const SxStudy *study = sx_system_get_study(portrait->system);

    return study->lyapunov || study->dulac ? _("Looking…") : NULL;
}

const SxTopic sx_candidates_topic = {
    .title = N_("Candidates"),
    .meaning = N_("A Lyapunov function that never rises shows where orbits go, and a Dulac "
                  "function can rule out cycles."),
    .only_listed = TRUE,
    .count = count_candidates,
    .describe = describe_candidate,
    .style = candidate_style,
    .explain_empty = explain_no_verdicts,
};
