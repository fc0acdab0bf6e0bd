#include "io/import/xppaut/tables.h"

#include "base/number.h"
#include "io/import/table.h"
#include "io/import/xppaut/formula.h"
#include "io/import/xppaut/substitution.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_POINTS (SX_MAX_DATA_VALUES / 2)
#define SPACES " \t\n"

/* NaN unless a word that is a number comes next. */
static double
take_number(const char **cursor)
{
    const char *start = *cursor + strspn(*cursor, SPACES);
    double value = g_ascii_strtod(start, (char **)cursor);

    return *cursor > start && strchr(SPACES, **cursor) && isfinite(value) ? value : NAN;
}

/* The number of points and the two ends. */
static gboolean
take_head(const char **cursor, SxXppTable *table)
{
    double count = take_number(cursor);

    table->range.lo = take_number(cursor);
    table->range.hi = take_number(cursor);
    if (!(count >= 2 && 2 * count <= SX_MAX_DATA_VALUES && table->range.lo < table->range.hi))
        return FALSE;
    table->count = (guint)count;
    return TRUE;
}

static void
read_values(SxXppImporter *self, SxXppTable *table, const char *name, const char *text, SxSpan span)
{
    const char *at = text + (*text == 'i' || *text == 's');

    if (*text == 'i')
        table->option = "steps";
    if (*text == 's') {
        table->option = "smooth extended";
        sx_xpp_note(self, span, _("“%s” is interpolated by other cubics than XPPAUT’s"), name);
    }
    if (!take_head(&at, table)) {
        sx_xpp_fail(
            self, SX_SOURCE_ERROR_SYNTAX, span,
            _("“%s” must start with a number of points from 2 to %d, then the lower and the "
              "upper end, each on a line"),
            name, MAX_POINTS);
        return;
    }

    table->values = sx_arena_new(&self->arena, double, table->count);
    for (guint i = 0; i < table->count && !self->error; i++) {
        table->values[i] = take_number(&at);
        if (isnan(table->values[i]) || !strchr("\n", at[strspn(at, " \t")]))
            sx_xpp_fail(self, SX_SOURCE_ERROR_SYNTAX, span,
                        _("“%s” needs %u values, one a line, and value %u is missing or no plain "
                          "number"),
                        name, table->count, i + 1);
    }
}

void
sx_xpp_read_table(SxXppImporter *self, SxXppSymbol *symbol, const SxXppLine *line, const char *rest)
{
    SxSpan span = sx_xpp_span(line, rest, rest + strlen(rest));
    SxXppTable *table = symbol->table = sx_arena_new(&self->arena, SxXppTable, 1);

    table->option = "extended";
    if (*rest == '@') {
        sx_xpp_refuse(self, span, _("tables of two arguments"));
    } else if (*rest == '%') {
        rest++;
        if (take_head(&rest, table))
            symbol->formula = sx_xpp_parse_formula(self, line, rest, rest + strlen(rest));
        else
            sx_xpp_fail(self, SX_SOURCE_ERROR_SYNTAX, span,
                        _("expected a number of points from 2 to %d, two ends and a formula"),
                        MAX_POINTS);
    } else if (!self->error) {
        g_autofree char *name =
            *rest == '"' ? g_strndup(rest + 1, strcspn(rest + 1, "\"")) : g_strdup(rest);
        g_autoptr(GError) cause = NULL;
        g_autofree char *text = sx_table_read_file(self->folder, name, &cause);

        if (text)
            read_values(self, table, name, text, span);
        else
            sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, span, "%s", cause->message);
    }
}

/* Rounded, so that three tenths are 0.3. */
double
sx_xpp_table_knot(const SxXppTable *table, guint index)
{
    double length = table->range.hi - table->range.lo;

    return sx_number_round(table->range.lo + index * (length / (table->count - 1)), 1e-15 * length);
}

double
sx_xpp_table_value(SxXppImporter *self, const SxXppSymbol *symbol, guint index)
{
    if (symbol->table->values)
        return symbol->table->values[index];
    return sx_xpp_evaluate_at(self, symbol->formula, sx_xpp_table_knot(symbol->table, index));
}

void
sx_xpp_print_table(const SxXppSymbol *symbol, GString *out)
{
    const SxXppTable *table = symbol->table;

    g_string_append_printf(out, "table %s(t) %s", symbol->name, table->option);
    if (table->values) {
        g_autofree double *knots = g_new(double, table->count);

        for (guint i = 0; i < table->count; i++)
            knots[i] = sx_xpp_table_knot(table, i);

        /* What this leaves unfinished is refused when the document is checked. */
        sx_table_write_points(out, knots, table->values, table->count, 0, NULL);
        return;
    }
    g_string_append_printf(out, ": %u points", table->count);
    sx_xpp_print_range(table->range, out);
    g_string_append(out, " of ");
    sx_xpp_node_print(symbol->formula, out);
}
