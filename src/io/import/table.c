#include "io/import/table.h"

#include "base/number.h"
#include "io/file.h"
#include "io/import/calendar.h"
#include "io/import/header.h"
#include "lang/edit/edit-model.h"
#include "lang/edit/patch.h"
#include "lang/table-files.h"

#include <glib/gi18n.h>
#include <math.h>

#define HEADERS_LENGTH 150
#define NAME_LENGTH 20

typedef struct {
    double knot;
    double value;
} Point;

static int
compare_points(gconstpointer a, gconstpointer b)
{
    double p = ((const Point *)a)->knot, q = ((const Point *)b)->knot;

    return (p > q) - (p < q);
}

G_GNUC_PRINTF(2, 3)
static gboolean
fail(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error,
                      g_error_new_valist(G_IO_ERROR, G_IO_ERROR_INVALID_DATA, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean
sx_table_write_points(GString *out, const double *knots, const double *values, guint count,
                      double shift, GError **error)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(Point));

    for (guint i = 0; i < count; i++) {
        if (isfinite(knots[i]) && isfinite(values[i]))
            g_array_append_vals(points, &(Point){knots[i], values[i]}, 1);
    }
    if (points->len < 2)
        return fail(error, _("a table needs two rows with values at least"));
    g_array_sort(points, compare_points);

    for (guint i = 0; i < points->len; i++) {
        const Point *point = &g_array_index(points, Point, i);

        if (i > 0 && point->knot == point[-1].knot)
            return fail(error, _("two rows are at %s, and a table has one value at each point"),
                        sx_number_format(point->knot).text);
        g_string_append_printf(out, "%c\n    %s, %s", i == 0 ? ':' : ';',
                               sx_number_format(point->knot + shift).text,
                               sx_number_format(point->value).text);
    }
    return TRUE;
}

char *
sx_table_read_file(GFile *folder, const char *name, GError **error)
{
    g_autoptr(GFile) file = folder ? g_file_resolve_relative_path(folder, name) : NULL;

    if (file && g_file_query_file_type(file, G_FILE_QUERY_INFO_NONE, NULL) == G_FILE_TYPE_REGULAR)
        return sx_file_read_text(file, error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                _("there is no file “%s” beside the model"), name);
    return NULL;
}

/* The first column but @other whose header is @name, exactly or else nearly; or NULL. */
static const SxCsvColumn *
find_named(const SxCsv *csv, const char *name, const SxCsvColumn *other)
{
    const SxCsvColumn *near = NULL;

    for (const SxCsvColumn *column = csv->columns; column < csv->columns + csv->n_columns;
         column++) {
        if (column != other && g_str_equal(column->name, name))
            return column;
        if (column != other && !near && sx_header_is_like(column->name, name))
            near = column;
    }
    return near;
}

/* A column T is more often a temperature than the time, and row names serve only as a last resort.
 */
static const SxCsvColumn *
find_knots(const SxCsv *csv, const SxTableFile *source, const SxCsvColumn *values)
{
    gboolean is_time = g_str_equal(source->argument, "t");
    const SxCsvColumn *named = is_time ? NULL : find_named(csv, source->argument, values);
    const SxCsvColumn *first = csv->columns + (csv->columns->is_index && csv->n_columns > 2);

    for (guint i = 0; is_time && !named && i < csv->n_columns; i++) {
        const SxCsvColumn *column = &csv->columns[i];

        if (column != values &&
            (column->dates || (sx_header_is_time(column->name) &&
                               !g_regex_match_simple("^T\\b", column->name, 0, 0))))
            named = column;
    }
    if (named)
        return named;
    return first != values ? first : first == csv->columns ? first + 1 : csv->columns;
}

static gboolean
refuse_columns(const SxCsv *csv, const SxTableFile *source, GError **error)
{
    g_autoptr(GString) headers = g_string_new(NULL);

    for (guint i = 0; i < csv->n_columns && headers->len < HEADERS_LENGTH; i++) {
        if (*csv->columns[i].name)
            g_string_append_printf(headers, "%s“%s”", headers->len > 0 ? ", " : "",
                                   csv->columns[i].name);
    }
    if (headers->len == 0)
        return fail(error, _("it has several columns, and no header to choose one by"));
    return fail(error, _("it has no column “%s”; after its name, write “column” and one of %s"),
                source->column ? source->column : source->name, headers->str);
}

static gboolean
write_columns(GString *out, const SxCsv *csv, const SxTableFile *source, GError **error)
{
    const SxCsvColumn *values =
        find_named(csv, source->column ? source->column : source->name, NULL);
    const SxCsvColumn *knots = find_knots(csv, source, values);
    guint n_spare = 0;

    /* A column that could not be read may be the one that was meant. */
    if (csv->notes->len > 0 && (!values || !(knots->dates || sx_header_is_time(knots->name))))
        return fail(error, "%s", (char *)csv->notes->pdata[0]);
    for (guint i = 0; !values && i < csv->n_columns; i++)
        n_spare += &csv->columns[i] != knots && !csv->columns[i].is_index;
    if (!values && (source->column || n_spare != 1))
        return refuse_columns(csv, source, error);
    for (guint i = 0; !values; i++) {
        if (&csv->columns[i] != knots && !csv->columns[i].is_index)
            values = &csv->columns[i];
    }
    return sx_table_write_points(out, knots->values, values->values, csv->n_rows, 0, error);
}

/* Replaces @calendar, a text that holds the document's calendar. */
static gboolean
read_table(SxPatch *patch, const SxTableFile *source, GFile *folder, char **calendar,
           GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = sx_table_read_file(folder, source->file, &cause);
    g_autoptr(SxCsv) csv = text ? sx_csv_parse(text, &cause) : NULL;
    g_autoptr(GString) points = g_string_new(NULL);

    if (csv) {
        g_autofree char *old = *calendar;

        *calendar = sx_calendar_align(old, csv);
    }
    if (csv && write_columns(points, csv, source, &cause))
        sx_patch_replace(patch, source->values, points->str);
    if (!cause || (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) &&
                   source->values.end > source->values.start))
        return TRUE;

    if (text)
        sx_source_error_add_place(&cause, source->file, text);
    sx_source_error_set(error, text ? SX_SOURCE_ERROR_MEANING : SX_SOURCE_ERROR_FILE,
                        source->file_span, "%s", cause->message);
    return FALSE;
}

char *
sx_edit_read_table_files(const char *text, GFile *folder, GError **error)
{
    g_auto(SxArena) arena = {0};
    g_autoptr(GArray) sources = sx_table_files_find(text, &arena);
    SxPatch *patch = sx_patch_new(text);
    g_autofree char *dated = g_strdup(text);
    gboolean read = TRUE;

    for (guint i = 0; read && i < sources->len; i++)
        read = read_table(patch, &g_array_index(sources, SxTableFile, i), folder, &dated, error);

    /* A new calendar has been appended. */
    g_autofree char *filled = sx_patch_finish(patch);
    return read ? g_strconcat(filled, g_str_has_prefix(dated, text) ? dated + strlen(text) : "",
                              NULL)
                : NULL;
}

static gboolean
is_free(const SxDocument *document, const char *name, GPtrArray *taken)
{
    static const char *const words[] = {"t",    "e",   "pi", "if",  "then",
                                        "else", "and", "or", "not", NULL};

    return !g_strv_contains(words, name) && !sx_document_has_name(document, name) &&
           !g_ptr_array_find_with_equal_func(taken, name, g_str_equal, NULL);
}

const char *
sx_table_choose_name(const SxDocument *document, const char *header, GPtrArray *taken)
{
    g_autofree char *words = g_strndup(header, strcspn(header, "(["));
    g_autofree char *ascii = g_str_to_ascii(g_strstrip(words), "C");
    g_autofree char *stem = g_strndup(g_ascii_isalpha(*ascii) ? ascii : "input", NAME_LENGTH);
    GString *name = g_string_new(g_strcanon(stem, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS, '_'));

    for (guint number = 2; !is_free(document, name->str, taken); number++)
        g_string_printf(name, "%s_%u", stem, number);
    g_ptr_array_add(taken, g_string_free(name, FALSE));
    return taken->pdata[taken->len - 1];
}
