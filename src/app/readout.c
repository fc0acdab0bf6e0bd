#include "app/readout.h"

#include "app/picking.h"
#include "figure/notation.h"
#include "lang/number.h"

#include <float.h>
#include <math.h>

#define STATE_DIGITS 4
#define MOST_VARIABLES 4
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
append_coordinate(GString *markup, const SxDocument *document, const SxAxis *axis, double pixels,
                  double value)
{
    const char *name = axis->coordinate == SX_COORDINATE_TIME
                           ? "t"
                           : sx_document_coordinate_name(document, axis->coordinate);
    double pixel = (axis->range.hi - axis->range.lo) / pixels;

    if (axis->log) {
        int digits = (int)ceil(-log10(pixel * G_LN10)) + 1;
        append_value(markup, name, sx_notation_power(value, CLAMP(digits, 1, DBL_DIG)));
    } else {
        double last_digit = pow(10, floor(log10(pixel)));
        append_value(markup, name, sx_notation_number(sx_number_round(value, last_digit), DBL_DIG));
    }
}

char *
sx_readout_point(const SxDocument *document, const SxPlane *axes, SxPoint point)
{
    GString *markup = g_string_new(NULL);

    append_coordinate(markup, document, &axes->x, axes->width, point.x);
    append_coordinate(markup, document, &axes->y, axes->height, point.y);
    return g_string_free(markup, FALSE);
}

char *
sx_readout_moment(const SxPortrait *portrait, SxItem item, double time)
{
    const SxDocument *document = sx_system_get_document(portrait->system);
    g_autofree double *state = g_new(double, document->n_variables);
    g_autofree double *logs = g_new(double, document->n_variables);
    GString *markup = g_string_new(NULL);

    append_value(markup, "t", sx_notation_number(time, STATE_DIGITS));
    if (!sx_picking_state_at(portrait, item, time, state, logs))
        return g_string_free(markup, FALSE);

    for (guint i = 0; i < MIN(document->n_variables, MOST_VARIABLES); i++) {
        gboolean underflows = state[i] < DBL_MIN && isfinite(logs[i]);
        append_value(markup, document->variables[i].name,
                     underflows ? sx_notation_power(logs[i] / G_LN10, STATE_DIGITS)
                                : sx_notation_number(state[i], STATE_DIGITS));
    }
    return g_string_free(markup, FALSE);
}
