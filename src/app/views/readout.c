#include "app/views/readout.h"

#include "app/views/picking.h"
#include "base/number.h"
#include "figure/math/notation.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#define STATE_DIGITS 4
#define PARAMETER_DIGITS 8
#define MAX_VARIABLES 4
#define EM_SPACE "\u2003"

/* Takes @number. */
static void
append_value(GString *markup, const char *name, char *number)
{
    g_autofree char *value = number;
    g_autofree char *symbol = sx_notation_name_markup(name);

    g_string_append_printf(markup, "%s%s = %s", markup->len > 0 ? EM_SPACE : "", symbol, value);
}

static void
append_position(GString *markup, const char *name, const SxAxis *axis, double pixels, double value)
{
    double pixel = (axis->range.hi - axis->range.lo) / pixels;

    if (axis->log) {
        int digits = (int)ceil(-log10(pixel * G_LN10)) + 1;
        append_value(markup, name, sx_notation_power(value, CLAMP(digits, 1, DBL_DIG)));
    } else {
        double last_digit = pow(10, floor(log10(pixel)));
        append_value(markup, name, sx_notation_number(sx_number_round(value, last_digit), DBL_DIG));
    }
}

static const char *
name_axis(const SxModel *model, const SxAxis *axis)
{
    return axis->coordinate == SX_COORDINATE_TIME
               ? "t"
               : sx_model_coordinate_name(model, axis->coordinate);
}

static void
append_words(GString *markup, const char *words)
{
    g_autofree char *escaped = g_markup_escape_text(words, -1);

    g_string_append_printf(markup, "%s%s", markup->len > 0 ? EM_SPACE : "", escaped);
}

char *
sx_readout_point(const SxModel *model, const SxPlane *axes, SxPoint point)
{
    GString *markup = g_string_new(NULL);
    g_autofree char *next =
        sx_plane_is_cobweb(axes, model)
            ? g_strdup_printf("%s(%s + 1)", model->variables->name, model->step_letter)
            : NULL;

    if (axes->x.coordinate == SX_COORDINATE_TIME && !axes->x.log)
        point.x += model->start_time;
    append_position(markup, name_axis(model, &axes->x), &axes->x, axes->width, point.x);
    append_position(markup, next ? next : name_axis(model, &axes->y), &axes->y, axes->height,
                    point.y);
    return g_string_free(markup, FALSE);
}

char *
sx_readout_moment(const SxPortrait *portrait, SxItem item, double time)
{
    const SxModel *model = sx_system_get_model(portrait->system);
    g_autofree double *state = g_new(double, model->n_variables);
    g_autofree double *logs = g_new(double, model->n_variables);
    GString *markup = g_string_new(NULL);

    time = model->is_map ? round(time) : time;
    append_value(markup, "t", sx_notation_time(model->start_time, time, STATE_DIGITS));
    if (!sx_picking_state_at(portrait, item, time, state, logs))
        return g_string_free(markup, FALSE);

    for (guint i = 0; i < MIN(model->n_variables - model->n_delayed, MAX_VARIABLES); i++) {
        gboolean underflows = state[i] < DBL_MIN && isfinite(logs[i]);
        append_value(markup, model->variables[i].name,
                     underflows ? sx_notation_power(logs[i] / G_LN10, STATE_DIGITS)
                                : sx_notation_number(state[i], STATE_DIGITS));
    }
    return g_string_free(markup, FALSE);
}

char *
sx_readout_parameters(const SxModel *model, const SxPlane *axes, SxPoint point, const char *regime)
{
    GString *markup = g_string_new(NULL);

    append_position(markup, model->parameters[axes->x.coordinate].name, &axes->x, axes->width,
                    point.x);
    if (regime) {
        append_position(markup, model->parameters[axes->y.coordinate].name, &axes->y, axes->height,
                        point.y);
        append_words(markup, regime);
    }
    return g_string_free(markup, FALSE);
}

static GString *
begin_at_value(const SxDiagram *diagram, double value, int digits)
{
    const SxModel *model = sx_system_get_model(diagram->system);
    GString *markup = g_string_new(NULL);

    append_value(markup, model->parameters[diagram->sweep.parameter].name,
                 sx_notation_number(value, digits));
    return markup;
}

char *
sx_readout_bifurcation(const SxDiagram *diagram, const SxBifurcation *bifurcation)
{
    GString *markup = begin_at_value(diagram, bifurcation->value, PARAMETER_DIGITS);

    append_words(markup, sx_bifurcation_get_title(bifurcation));
    if (bifurcation->coefficient != 0)
        append_value(markup, "l1", sx_notation_number(bifurcation->coefficient, STATE_DIGITS));
    return g_string_free(markup, FALSE);
}

char *
sx_readout_solution(const SxDiagram *diagram, const SxSolution *solution)
{
    const char *const kinds[][2] = {
        [SX_STABLE] = {_("Stable equilibrium"), _("Stable cycle")},
        [SX_UNSTABLE] = {_("Unstable equilibrium"), _("Unstable cycle")},
        [SX_NEUTRAL] = {_("Neutral equilibrium"), _("Neutral cycle")},
    };
    gboolean cycle = solution->period > 0;
    GString *markup =
        begin_at_value(diagram, solution->value, cycle ? PARAMETER_DIGITS : STATE_DIGITS);

    append_words(markup, kinds[solution->stability][cycle]);
    if (cycle) {
        g_autofree char *number = sx_notation_number(solution->period, STATE_DIGITS);
        g_autofree char *period = g_strdup_printf(_("period %s"), number);
        append_words(markup, period);
    }
    return g_string_free(markup, FALSE);
}

char *
sx_readout_diagram_notes(const SxDiagram *diagram)
{
    GString *markup = g_string_new(NULL);
    const SxModel *model = sx_system_get_model(diagram->system);
    guint told = 0;

    if (model->n_states > 0) {
        g_autofree char *note =
            g_strdup_printf(_("While the environment is “%s”"), model->states[0]);
        append_words(markup, note);
    }
    for (guint i = 0; i < 2 * diagram->branches->len; i++) {
        const SxBranch *branch = diagram->branches->pdata[i / 2];
        SxBranchEnd end = branch->ends[i % 2];

        if (sx_branch_is_cut_short(branch, i % 2) && !(told & 1U << end)) {
            g_autofree char *note =
                g_strdup_printf(_("A branch ends: %s"), sx_branch_end_describe(end));
            append_words(markup, note);
            told |= 1U << end;
        }
    }
    for (guint note = 1; note <= diagram->notes; note <<= 1) {
        if (diagram->notes & note)
            append_words(markup, sx_diagram_note_describe(note));
    }
    return g_string_free(markup, FALSE);
}
