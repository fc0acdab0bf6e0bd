#include "model/structure/totals.h"
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_TERMS 12

static guint
count_totals(const SxPortrait *portrait)
{
    const SxTotals *totals = sx_system_get_totals(portrait->system);

    return totals ? sx_totals_count(totals) : 0;
}

static void
describe_total(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxTotal *total = sx_totals_get(sx_system_get_totals(portrait->system), index);
    GString *sum = description->title;

    for (guint i = 0, terms = 0; i < sx_system_get_dimension(portrait->system); i++) {
        double coefficient = total->coefficients[i];

        if (coefficient == 0)
            continue;
        if (terms++ > 0)
            g_string_append(sum, coefficient < 0 ? " − " : " + ");
        if (terms > MAX_TERMS) {
            g_string_append(sum, "…");
            break;
        }
        if (fabs(coefficient) != 1) {
            sx_phrase_append(sum, sx_notation_number(fabs(coefficient), SX_BRIEF_DIGITS));
            g_string_append(sum, "\u2009");
        }
        sx_phrase_append(sum, sx_phrase_variable(portrait->system, i));
    }
    if (isfinite(total->value)) {
        g_string_append(sum, " = ");
        sx_phrase_append(sum, sx_notation_number(total->value, SX_FULL_DIGITS));
    }
}

static char *
explain_totals(const SxPortrait *portrait)
{
    if (sx_totals_are_held(sx_system_get_totals(portrait->system)))
        return g_strdup(_("Equilibria, cycles and diagrams keep the first orbit’s total."));
    if (sx_system_get_study(portrait->system)->n_starts == 0)
        return g_strdup(_("Start an orbit to give the total a value."));
    return NULL;
}

const SxTopic sx_totals_topic = {
    .title = N_("Conserved"),
    .meaning = N_("This sum never changes along an orbit, so the start sets its value for ever."),
    .kind = SX_ITEM_NONE,
    .count = count_totals,
    .describe = describe_total,
    .footnote = explain_totals,
};
