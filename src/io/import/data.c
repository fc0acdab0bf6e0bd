#include "io/import/data.h"

#include "io/import/header.h"
#include "io/import/table.h"
#include "lang/edit/rewrite.h"

#include <math.h>

static int
match_header(const SxModel *model, const SxCsvColumn *column)
{
    if (column->dates || sx_header_is_time(column->name))
        return SX_DATA_TIME;
    for (guint i = 0; i < model->n_variables + model->n_quantities; i++) {
        if (sx_header_is_like(column->name, sx_model_coordinate_name(model, i)) ||
            sx_header_is_like(column->name, sx_model_coordinate_label(model, i)))
            return (int)i;
    }
    return SX_DATA_UNUSED;
}

/* The first column with @role, or -1. */
static int
find_role(const int *roles, guint n_columns, int role)
{
    for (guint i = 0; i < n_columns; i++) {
        if (roles[i] == role)
            return (int)i;
    }
    return -1;
}

static gboolean
is_increasing(const double *values, guint count)
{
    for (guint i = 1; i < count; i++) {
        if (!(values[i] > values[i - 1]))
            return FALSE;
    }
    return TRUE;
}

/* Whether @values only count the rows, from 0 or from 1. */
static gboolean
counts_rows(const double *values, guint count)
{
    for (guint i = 1; i < count; i++) {
        if (values[i] != values[0] + i)
            return FALSE;
    }
    return values[0] == 0 || values[0] == 1;
}

/* The first column without a role that may hold observations, or -1. */
static int
find_spare(const SxCsv *table, const int *roles)
{
    for (guint i = 0; i < table->n_columns; i++) {
        if (roles[i] == SX_DATA_UNUSED && !table->columns[i].is_index && !table->columns[i].dates)
            return (int)i;
    }
    return -1;
}

/* Where no header names the time, it is an index that does more than count, or the first column. */
static void
guess_time(const SxDocument *document, const SxCsv *table, gboolean any_named, int *roles)
{
    const SxCsvColumn *columns = table->columns;
    guint first = 0;

    while (first + 1 < table->n_columns && columns[first].is_index &&
           counts_rows(columns[first].values, table->n_rows))
        first++;

    gboolean can_be_spared = table->n_columns - first > document->portrait->n_view_axes ||
                             any_named || columns[first].is_index;

    if (roles[first] == SX_DATA_UNUSED && can_be_spared &&
        is_increasing(columns[first].values, table->n_rows))
        roles[first] = SX_DATA_TIME;
}

int *
sx_data_guess_roles(const SxDocument *document, const SxCsv *table)
{
    guint count = table->n_columns;
    int *roles = g_new0(int, count);
    gboolean any_named = FALSE;

    /* A header that is a name exactly goes before one that is like it: x before R's X. */
    for (guint i = 0; i < count; i++) {
        int role = table->columns[i].dates
                       ? -1
                       : sx_document_find_coordinate(document, table->columns[i].name);
        roles[i] = role >= 0 && find_role(roles, i, role) < 0 ? role : SX_DATA_UNUSED;
    }
    for (guint i = 0; i < count; i++) {
        int role = match_header(&document->model, &table->columns[i]);
        if (roles[i] == SX_DATA_UNUSED && find_role(roles, count, role) < 0)
            roles[i] = role;
        any_named |= roles[i] >= 0;
    }
    if (find_role(roles, count, SX_DATA_TIME) < 0)
        guess_time(document, table, any_named, roles);

    for (guint i = 0; i < document->portrait->n_view_axes; i++) {
        int coordinate = (int)document->portrait->view[i].coordinate;
        int spare = find_spare(table, roles);
        if (spare >= 0 && find_role(roles, count, coordinate) < 0)
            roles[spare] = coordinate;
    }
    return roles;
}

double
sx_data_guess_origin(const SxModel *model, const SxCsv *table, const int *roles)
{
    int column = find_role(roles, table->n_columns, SX_DATA_TIME);
    SxRange times = SX_RANGE_EMPTY;
    for (guint i = 0; column >= 0 && i < table->n_rows; i++) {
        times.lo = fmin(times.lo, table->columns[column].values[i]);
        times.hi = fmax(times.hi, table->columns[column].values[i]);
    }
    if (model->start_time != 0)
        return model->start_time;
    return isfinite(times.lo) && !table->columns[column].dates && times.lo > times.hi - times.lo
               ? times.lo
               : 0;
}

char *
sx_data_choose_label(const SxCsv *table, const char *file_name)
{
    const char *ending = strrchr(file_name, '.');

    return table->title
               ? g_strdup(table->title)
               : g_strndup(file_name, ending ? (gsize)(ending - file_name) : strlen(file_name));
}

char *
sx_edit_add_data(const SxDocument *document, const char *label, const SxCsv *table,
                 const int *roles, double origin)
{
    g_autoptr(GString) lines = g_string_new("data ");
    g_autofree guint *used = g_new(guint, table->n_columns);
    guint n_used = 0;

    sx_write_text(lines, label);
    for (guint i = 0; i < table->n_columns; i++) {
        if (roles[i] < SX_DATA_TIME || find_role(roles, i, roles[i]) >= 0)
            continue;
        g_string_append_printf(
            lines, "%s %s", n_used == 0 ? ":" : ",",
            roles[i] == SX_DATA_TIME ? "t" : sx_model_coordinate_name(&document->model, roles[i]));
        if (roles[i] == SX_DATA_TIME && origin != document->model.start_time)
            g_string_append_printf(lines, " from %s", sx_number_format(origin).text);
        used[n_used++] = i;
    }

    for (guint row = 0; row < table->n_rows; row++) {
        for (guint i = 0; i < n_used; i++) {
            double value = table->columns[used[i]].values[row];
            g_string_append_printf(lines, "%s%s", i == 0 ? ";\n    " : ", ",
                                   isnan(value) ? "_" : sx_number_format(value).text);
        }
    }
    return n_used > 0 ? sx_rewrite_append(document, SX_SITE_DATA, lines->str) : NULL;
}

char *
sx_edit_add_inputs(const SxDocument *document, const SxCsv *table, const int *roles, double origin,
                   GPtrArray *names, GError **error)
{
    int time = find_role(roles, table->n_columns, SX_DATA_TIME);
    g_autoptr(GString) lines = g_string_new(NULL);

    g_return_val_if_fail(time >= 0, NULL);
    for (guint i = 0; i < table->n_columns; i++) {
        const SxCsvColumn *column = &table->columns[i];

        if (roles[i] != SX_DATA_INPUT)
            continue;
        g_string_append_printf(lines, "%stable %s(t)", lines->len > 0 ? "\n" : "",
                               sx_table_choose_name(document, column->name, names));
        if (!sx_table_write_points(lines, table->columns[time].values, column->values,
                                   table->n_rows, document->model.start_time - origin, error))
            return NULL;
    }
    return sx_rewrite_append(document, SX_SITE_DATA, lines->str);
}

char *
sx_edit_remove_data(const SxDocument *document, guint set)
{
    g_return_val_if_fail(set < document->n_data_sets, NULL);
    return sx_rewrite_remove(document, SX_SITE_DATA, set);
}
