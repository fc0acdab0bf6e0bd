#include "app/panels/topics/troughs.h"

#include "app/panels/topics/phrase.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>

#define SUSPECT_DECADES 9 /* below the top of the box */
#define DIGITS 2

/* The log10 of the least density if the population rises again from it; else NaN. */
static double
trough(const SxSystem *system, const SxSummary *summary, guint variable, gboolean periodic)
{
    const SxVariableSummary *own = &summary->variables[variable];
    gboolean recovers = periodic || (own->time_of_min > 0 && own->time_of_min < summary->time);

    if (!sx_system_is_population(system, variable) || !isfinite(own->log10_min) || !recovers)
        return NAN;
    return own->log10_min;
}

void
sx_troughs_warn(const SxSystem *system, const SxSummary *summary, gboolean periodic,
                GString *warning)
{
    double individuals = sx_system_get_model(system)->individuals;
    guint told = 0;

    for (guint i = 0;
         individuals > 0 && i < sx_phrase_count_variables(system) && told < SX_BRIEF_VARIABLES;
         i++) {
        double density = trough(system, summary, i, periodic);
        if (!(density + log10(individuals) < 0))
            continue;

        g_autofree char *name = sx_phrase_variable(system, i);
        g_autofree char *left = sx_notation_power(density + log10(individuals), DIGITS);
        g_autofree char *needed = sx_notation_power(-density, DIGITS);
        sx_phrase_append_line(warning,
                              g_strdup_printf(_("%s falls to %s of an individual. For one to "
                                                "survive, a unit would have to hold %s."),
                                              name, left, needed));
        told++;
    }
}

gboolean
sx_troughs_are_suspect(const SxSystem *system, const SxSummary *summary, gboolean periodic)
{
    const SxRange *box = sx_system_get_box(system);

    for (guint i = 0; i < sx_phrase_count_variables(system); i++) {
        if (trough(system, summary, i, periodic) < log10(box[i].hi) - SUSPECT_DECADES)
            return TRUE;
    }
    return FALSE;
}
