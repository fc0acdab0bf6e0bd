/* R₀, with the matrices that give it and its sensitivities. */
#include "app/panels/topics/phrase.h"
#include "app/panels/topics/topic.h"
#include "figure/math/notation.h"
#include "figure/plots/theory-sketches.h"

#include <glib/gi18n.h>

#define R0 "<i>R</i>" SX_SUBSCRIPT("0")
#define AT_THRESHOLD 1e-9

static guint
count_rows(const SxPortrait *portrait)
{
    const SxReproduction *reproduction = portrait->reproduction;

    if (!reproduction)
        return 0;
    return reproduction->problem || sx_sketch_count_sensitivities(reproduction) == 0 ? 1 : 2;
}

static SxTypeset *
typeset_matrices(const SxPortrait *portrait, guint index, double size, double width)
{
    const SxReproduction *reproduction = portrait->reproduction;
    const SxNamedMatrix matrices[] = {{"F", reproduction->f}, {"V", reproduction->v}};

    return sx_typeset_new_for_matrices(sx_document_of(reproduction->system), matrices, 2, size,
                                       width);
}

static void
sketch_sensitivities(const SxPortrait *portrait, guint index, const SxSketch *sketch)
{
    sx_sketch_sensitivities(sketch, portrait->reproduction);
}

static char *
list_infected(SxSystem *system)
{
    const SxStudy *study = sx_system_get_study(system);
    GString *names = g_string_new(NULL);

    for (guint k = 0; k < MIN(study->n_infected, SX_MAX_SYMBOLIC_ROWS); k++) {
        g_string_append(names, k > 0 ? ", " : "");
        sx_phrase_append(names, sx_phrase_variable(system, study->infected[k]));
    }
    return g_string_free(
        g_string_append(names, study->n_infected > SX_MAX_SYMBOLIC_ROWS ? ", …" : ""), FALSE);
}

static void
describe_value(const SxReproduction *reproduction, SxDescription *description)
{
    g_autofree char *value = sx_notation_number(reproduction->value, SX_BRIEF_DIGITS);
    g_autofree char *state = sx_phrase_state(reproduction->system, reproduction->state);
    g_autofree char *infected = list_infected(reproduction->system);

    g_string_printf(description->title, R0 " = <b>%s</b>: %s", value,
                    fabs(reproduction->value - 1) < AT_THRESHOLD ? _("the threshold")
                    : reproduction->value > 1                    ? _("it spreads")
                                                                 : _("a few cases die out"));
    g_string_printf(description->subtitle,
                    _("at %s\n<i>F</i> has the new infections of %s, and <i>V</i> "
                      "their other changes."),
                    state, infected);
    if (reproduction->unstable)
        g_string_assign(description->warning,
                        _("That state is unstable even without the disease, so the "
                          "invasion rate decides instead."));
    if (reproduction->f.rows <= SX_MAX_SYMBOLIC_ROWS)
        description->typeset = typeset_matrices;
}

static void
describe_row(const SxPortrait *portrait, guint index, SxDescription *description)
{
    const SxReproduction *reproduction = portrait->reproduction;

    if (reproduction->problem) {
        g_autofree char *problem = g_markup_escape_text(reproduction->problem, -1);

        g_string_printf(description->warning, _("%s has no value: %s."), R0, problem);
    } else if (index == 0) {
        describe_value(reproduction, description);
    } else {
        g_string_assign(description->title, _("Sensitivity"));
        /* xgettext:no-c-format */
        g_string_assign(description->subtitle, _("its change in % when a parameter rises by 1%"));
        description->sketch = sketch_sensitivities;
        description->sketch_height =
            SX_SENSITIVITY_ROW_HEIGHT * (int)sx_sketch_count_sensitivities(reproduction);
    }
}

const SxTopic sx_reproduction_topic = {
    .title = N_("Reproduction Number"),
    .meaning = N_("R₀ is the number of new cases that one case causes where all others are "
                  "healthy, so above 1 the disease spreads."),
    .count = count_rows,
    .describe = describe_row,
};
