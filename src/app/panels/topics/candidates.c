/* What the signs of a Lyapunov or a Dulac candidate say. */
#include "app/panels/topics/topic.h"

#include <glib/gi18n.h>

typedef enum {
    SIGN_NEGATIVE,
    SIGN_POSITIVE,
    SIGN_MIXED,
    SIGN_ZERO,
    SIGN_UNDEFINED,
    N_SIGNS,
} Sign;

static const struct {
    const char *title;
    const char *verdicts[N_SIGNS];
} candidates[] = {
    {
        N_("Lyapunov candidate"),
        {
            N_("<i>V</i> falls along the flow all over the view."),
            N_("<i>V</i> rises along the flow all over the view."),
            N_("<i>V</i> falls in part of the view, and rises in another."),
            N_("<i>V</i> is constant along the flow: it is a first integral."),
            N_("<i>V</i> has no value in this view."),
        },
    },
    {
        N_("Dulac candidate"),
        {
            N_("div(<i>B f</i>) is negative all over the view. No closed orbit lies in it, unless "
               "round a place where <i>B f</i> is not smooth."),
            N_("div(<i>B f</i>) is positive all over the view. No closed orbit lies in it, unless "
               "round a place where <i>B f</i> is not smooth."),
            N_("div(<i>B f</i>) changes sign. A closed orbit would have to enclose both signs."),
            N_("div(<i>B f</i>) is zero: <i>B</i> is an integrating factor."),
            N_("<i>B</i> has no value in this view."),
        },
    },
};

static guint
count_candidates(const SxPortrait *portrait)
{
    return (portrait->lyapunov != NULL) + (portrait->dulac != NULL);
}

static guint
candidate_of_row(const SxPortrait *portrait, guint row)
{
    return portrait->lyapunov ? row : 1;
}

static Sign
sign_of(const SxPortrait *portrait, guint candidate)
{
    const SxSigns *signs = candidate == 0 ? portrait->lyapunov : portrait->dulac;

    if (signs->vanishes)
        return SIGN_ZERO;
    if (signs->negative.outline->len > 0)
        return signs->positive.outline->len > 0 ? SIGN_MIXED : SIGN_NEGATIVE;
    return signs->positive.outline->len > 0 ? SIGN_POSITIVE : SIGN_UNDEFINED;
}

static void
describe_candidate(const SxPortrait *portrait, guint index, SxDescription *description)
{
    guint candidate = candidate_of_row(portrait, index);

    g_string_assign(description->title, _(candidates[candidate].title));
    g_string_assign(description->subtitle,
                    _(candidates[candidate].verdicts[sign_of(portrait, candidate)]));
}

static SxStyle
candidate_style(const SxPortrait *portrait, guint index, const SxTheme *theme)
{
    guint candidate = candidate_of_row(portrait, index);

    return sx_style_sign(theme, candidate, sign_of(portrait, candidate) == SIGN_POSITIVE);
}

const SxTopic sx_candidates_topic = {
    .title = N_("Candidates"),
    .layers.has[SX_LAYER_CANDIDATES] = TRUE,
    .count = count_candidates,
    .describe = describe_candidate,
    .style = candidate_style,
};
