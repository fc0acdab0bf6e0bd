/* The rows of values are found among titles and notes, and then each column is read in the one
 * convention, decimal point or comma, that fits all of its cells. */
#include "io/import/csv/csv.h"

#include "io/import/csv/date.h"
#include "io/import/csv/rows.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define UNIX_TIME_OF_2000 946684800.0
#define FARTHEST_DATE 3e10 /* seconds from 1970, so that the year has four digits */
#define DURATION "^[-+]?[0-9.,]+(:| ?days?\\b)"
#define DATES_TO_TELL 100

typedef struct {
    char delimiter;
    const SxCsvRow *rows;
    guint n_rows;
    GError **error;
    guint first;            /* row of values */
    const SxCsvRow *header; /* NULL if there is none */
    guint n_unnamed;        /* columns that come before the header's first cell */
} Reader;

static const SxCsvCell *
get_cell(const SxCsvRow *row, guint column)
{
    static const SxCsvCell empty = {.text = "", .value = {SX_CELL_EMPTY, {NAN, NAN}}};
    return column < row->n_cells ? &row->cells[column] : &empty;
}

/* Whether @row has values, and words only where @model has them. */
static gboolean
is_like(const SxCsvRow *row, const SxCsvRow *model)
{
    for (guint i = 0; i < row->n_cells; i++) {
        if (row->cells[i].value.kind == SX_CELL_WORDS &&
            get_cell(model, i)->value.kind != SX_CELL_WORDS)
            return FALSE;
    }
    return row->n_values > 0;
}

static char *
shorten(const char *text)
{
    return g_strdelimit(g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), 40)), "\r\n", ' ');
}

static gboolean
fail_at(const Reader *self, const SxCsvCell *cell, const char *complaint)
{
    g_autofree char *start = shorten(cell->text);
    sx_source_error_set(self->error, SX_SOURCE_ERROR_MEANING, cell->span, _("“%s”: %s"), start,
                        complaint);
    return FALSE;
}

/* Where a row has one value, its words are likely to be the other column, in a form not known. */
static gboolean
refuse_text(const Reader *self)
{
    for (guint i = self->n_rows > 1; i < self->n_rows; i++) {
        const SxCsvRow *row = &self->rows[i];

        for (guint j = 0; row->n_values > 0 && j < row->n_cells; j++) {
            if (row->cells[j].value.kind == SX_CELL_WORDS)
                return fail_at(
                    self, &row->cells[j],
                    _("this is not a number or a date, so there is no table here with two "
                      "columns of them"));
        }
    }
    sx_source_error_set(self->error, SX_SOURCE_ERROR_MEANING, (SxSpan){0, 0},
                        _("there is no table here with two columns of numbers"));
    return FALSE;
}

/* pandas calls columns that have no names 0, 1, 2 and so on. */
static gboolean
numbers_the_columns(const SxCsvRow *row)
{
    for (guint i = 1; i < row->n_cells; i++) {
        if (row->cells[i].value.readings[0] != i - 1)
            return FALSE;
    }
    return !*row->cells[0].text;
}

static gboolean
find_first_row(Reader *self)
{
    while (self->first < self->n_rows && self->rows[self->first].n_values < 2)
        self->first++;
    if (self->first == self->n_rows)
        return refuse_text(self);

    const SxCsvRow *model = &self->rows[self->first];
    while (self->first > 0 && is_like(&self->rows[self->first - 1], model))
        self->first--;
    if (self->first == 0 && self->n_rows > 1 && numbers_the_columns(self->rows))
        self->first++;
    return TRUE;
}

/* What the cells of a column, or of the whole table, say about the convention. */
typedef struct {
    const SxCsvCell *only[SX_N_CONVENTIONS]; /* one that can be read in no other */
    const SxCsvCell *unclear;                /* one that reads differently in the two */
} Evidence;

static void
weigh(Evidence *evidence, const SxCsvCell *cell)
{
    const double *readings = cell->value.readings;
    const SxCsvCell **place = NULL;

    if (isnan(readings[0]) != isnan(readings[1]))
        place = &evidence->only[isnan(readings[0]) != 0];
    else if (!isnan(readings[0]) && readings[0] != readings[1])
        place = &evidence->unclear;
    if (place && !*place)
        *place = cell;
}

static gboolean
choose_convention(const Reader *self, const Evidence *column, const Evidence *table,
                  SxConvention *convention)
{
    const SxCsvCell *unclear = column->unclear;
    if (column->only[0] && column->only[1])
        return fail_at(
            self, column->only[column->only[1]->span.start > column->only[0]->span.start],
            _("this is written in another way than the cells above it; use one way in a column"));

    *convention = column->only[1] != NULL;
    if (!unclear || column->only[*convention])
        return TRUE;
    if (unclear->value.kind == SX_CELL_DATE)
        return fail_at(self, unclear,
                       _("the day or the month may come first; write dates as 2024-02-01"));

    *convention = table->only[1] != NULL;
    if (!table->only[0] != !table->only[1])
        return TRUE;

    /* Spreadsheets use semicolons where the comma marks decimals. */
    *convention = strchr(unclear->text, ',') != NULL;
    return (self->delimiter == ';') == (*convention == SX_CONVENTION_COMMA_OR_DAY) ||
           fail_at(self, unclear,
                   _("this mark may be for thousands or for decimals; save the table without "
                     "thousands separators and with decimal points"));
}

/* The kind that most of its cells have, if that is a kind of value. */
static SxCellKind
find_column_kind(const Reader *self, guint column)
{
    guint counts[SX_CELL_DATE + 1] = {0};
    for (guint i = self->first; i < self->n_rows; i++)
        counts[get_cell(&self->rows[i], column)->value.kind] += self->rows[i].n_values > 0;

    SxCellKind kind = counts[SX_CELL_DATE] > counts[SX_CELL_NUMBER] ? SX_CELL_DATE : SX_CELL_NUMBER;
    return counts[kind] > 0 && counts[kind] >= counts[SX_CELL_WORDS] ? kind : SX_CELL_WORDS;
}

static gboolean
read_column(const Reader *self, guint index, const Evidence *table, SxCsvColumn *column)
{
    Evidence evidence = {0};
    for (guint i = self->first; i < self->n_rows; i++) {
        const SxCsvCell *cell = get_cell(&self->rows[i], index);
        if (self->rows[i].n_values == 0 || cell->value.kind == SX_CELL_EMPTY)
            continue;
        if (cell->value.kind != (column->dates ? SX_CELL_DATE : SX_CELL_NUMBER))
            return fail_at(self, cell,
                           column->dates ? _("this is not a date; mend or empty the cell")
                                         : _("this is not a number; mend or empty the cell"));
        weigh(&evidence, cell);
        if (column->dates && !column->has_calendar && i < self->first + DATES_TO_TELL)
            column->has_calendar = !g_regex_match_simple(DURATION, cell->text, 0, 0);
    }

    SxConvention convention = SX_CONVENTION_POINT_OR_MONTH;
    if (!choose_convention(self, &evidence, table, &convention))
        return FALSE;

    guint count = 0;
    double earliest = INFINITY;
    for (guint i = self->first; i < self->n_rows; i++) {
        if (self->rows[i].n_values > 0) {
            column->values[count] = get_cell(&self->rows[i], index)->value.readings[convention];
            earliest = fmin(earliest, column->values[count++]);
        }
    }
    column->earliest = earliest + UNIX_TIME_OF_2000;
    column->has_calendar &= fabs(column->earliest) < FARTHEST_DATE;
    while (column->dates && count-- > 0)
        column->values[count] = (column->values[count] - earliest) / SX_SECONDS_A_DAY;
    return TRUE;
}

static gboolean
holds_only_units(const SxCsvRow *row)
{
    for (guint i = 0; i < row->n_cells; i++) {
        if (!strchr("([", row->cells[i].text[0]))
            return FALSE;
    }
    return TRUE;
}

/* The nearest row above the values, or above their units, if it has several cells, or one after a
 * blank as for a series of pandas. */
static const SxCsvRow *
find_header(const Reader *self)
{
    guint below = self->first - (self->first > 1 && holds_only_units(&self->rows[self->first - 1]));
    const SxCsvRow *header = below > 0 ? &self->rows[below - 1] : NULL;
    gboolean of_series = header && header->n_cells == 2 && !*header->cells[0].text;
    return of_series || (header && header->n_words + header->n_values >= 2) ? header : NULL;
}

/* Whether each row of values has one cell more than the header, and not just a blank one. */
static gboolean
is_header_short(const Reader *self)
{
    gboolean filled = FALSE;

    for (guint i = self->first; self->header && i < self->n_rows; i++) {
        const SxCsvRow *row = &self->rows[i];

        if (row->n_values > 0 && row->n_cells != self->header->n_cells + 1)
            return FALSE;
        filled |= row->n_values > 0 && *row->cells[row->n_cells - 1].text;
    }
    return filled;
}

/* R's write.table gives the row names no cell in the header. They are quoted, or else words or the
 * numbers from 1. */
static gboolean
align_header(Reader *self)
{
    gboolean quoted = TRUE;
    gboolean counted = TRUE;

    if (!is_header_short(self))
        return TRUE;
    for (guint i = self->first, count = 0; i < self->n_rows; i++) {
        const SxCsvRow *row = &self->rows[i];

        quoted &= row->n_values == 0 || row->cells[0].quoted;
        counted &= row->n_values == 0 || row->cells[0].value.readings[0] == ++count;
    }

    gboolean worded = find_column_kind(self, 0) == SX_CELL_WORDS;
    gboolean may_end_in_remarks =
        self->delimiter == ',' && find_column_kind(self, self->header->n_cells) == SX_CELL_WORDS;
    self->n_unnamed = quoted || (!may_end_in_remarks && (worded || counted));
    return self->n_unnamed > 0 ||
           fail_at(self, self->header->cells,
                   _("the header has one cell fewer than the rows, so either the first or the last "
                     "column has no name; give each column one"));
}

static const char *
name_column(const Reader *self, guint column)
{
    return self->header && column >= self->n_unnamed
               ? get_cell(self->header, column - self->n_unnamed)->text
               : "";
}

/* R and pandas leave an index column's header blank, and make one up when they read it back. */
static gboolean
is_index(const Reader *self, guint column)
{
    const char *name = name_column(self, column);

    gboolean counts = g_str_equal(name, "X");

    for (guint i = self->first; counts && i < self->n_rows; i++)
        counts = get_cell(&self->rows[i], column)->value.readings[0] == i - self->first + 1;
    return self->header && column <= 1 &&
           ((column == 0 && !*name) || counts || g_str_equal(name, "Unnamed: 0"));
}

/* Says what of a column of this @kind is not read. */
static void
add_note(const Reader *self, guint column, SxCellKind kind, GPtrArray *notes)
{
    const char *name = name_column(self, column);
    const SxCsvCell *words = NULL;
    guint n_infinite = 0;

    for (guint i = self->first; i < self->n_rows; i++) {
        const SxCsvCell *cell = get_cell(&self->rows[i], column);

        n_infinite += cell->value.infinite;
        if (!words && self->rows[i].n_values > 0 && cell->value.kind == SX_CELL_WORDS)
            words = cell;
    }

    g_autofree char *title = *name ? shorten(name) : g_strdup_printf(_("Column %u"), column + 1);
    g_autofree char *sample = words ? shorten(words->text) : NULL;
    if (words)
        g_ptr_array_add(
            notes,
            g_strdup_printf(_("“%s” is left out: “%s” is not a number or a date."), title, sample));
    else if (kind == SX_CELL_WORDS && (*name || n_infinite > 0))
        g_ptr_array_add(notes,
                        g_strdup_printf(_("“%s” is left out: it has no finite value."), title));
    else if (n_infinite > 0)
        g_ptr_array_add(
            notes, g_strdup_printf(ngettext("“%s” has %u infinite value, which counts as missing.",
                                            "“%s” has %u infinite values, which count as missing.",
                                            n_infinite),
                                   title, n_infinite));
}

static gboolean
read_columns(const Reader *self, SxCsv *csv)
{
    Evidence table = {0};
    guint width = self->header ? self->header->n_cells : 0;
    for (guint i = self->first; i < self->n_rows; i++) {
        const SxCsvRow *row = &self->rows[i];
        csv->n_rows += row->n_values > 0;
        width = MAX(width, row->n_values > 0 ? row->n_cells : 0);
        for (guint j = 0; j < row->n_cells; j++) {
            if (row->cells[j].value.kind == SX_CELL_NUMBER)
                weigh(&table, &row->cells[j]);
        }
    }
    if ((gsize)width * (self->n_rows - self->first) > SX_MAX_TEXT_BYTES) {
        sx_source_error_set(self->error, SX_SOURCE_ERROR_LIMIT, (SxSpan){0, 0},
                            _("the table has too many cells"));
        return FALSE;
    }

    if (self->first > 0 && self->header != self->rows)
        csv->title = g_strdup(self->rows[0].cells[0].text);
    csv->columns = g_new0(SxCsvColumn, width);
    for (guint i = 0; i < width; i++) {
        SxCellKind kind = find_column_kind(self, i);
        add_note(self, i, kind, csv->notes);
        if (kind == SX_CELL_WORDS)
            continue;
        SxCsvColumn *column = &csv->columns[csv->n_columns++];
        *column = (SxCsvColumn){g_strdup(name_column(self, i)), kind == SX_CELL_DATE,
                                g_new0(double, csv->n_rows), is_index(self, i)};
        if (!read_column(self, i, &table, column))
            return FALSE;
    }
    return csv->n_columns >= 2 || fail_at(self, self->rows[self->first].cells,
                                          _("from here on, fewer than two columns hold numbers"));
}

SxCsv *
sx_csv_parse(const char *text, GError **error)
{
    g_return_val_if_fail(g_utf8_validate(text, -1, NULL), NULL);

    if (strlen(text) > SX_MAX_TEXT_BYTES) {
        sx_source_error_set(error, SX_SOURCE_ERROR_LIMIT, (SxSpan){0, 0},
                            _("the text is too long: the limit is %d MB"), SX_MAX_TEXT_MEGABYTES);
        return NULL;
    }

    g_auto(SxArena) arena = {0};
    SxCsvRows rows;
    if (!sx_csv_rows_read(&rows, text, &arena, error))
        return NULL;

    Reader reader = {rows.delimiter, rows.rows, rows.n_rows, error};
    if (!find_first_row(&reader))
        return NULL;
    reader.header = find_header(&reader);

    g_autoptr(SxCsv) self = g_new0(SxCsv, 1);
    self->notes = g_ptr_array_new_with_free_func(g_free);
    return align_header(&reader) && read_columns(&reader, self) ? g_steal_pointer(&self) : NULL;
}

void
sx_csv_free(SxCsv *self)
{
    for (guint i = 0; i < self->n_columns; i++) {
        g_free(self->columns[i].name);
        g_free(self->columns[i].values);
    }
    g_free(self->columns);
    g_ptr_array_unref(self->notes);
    g_free(self->title);
    g_free(self);
}
