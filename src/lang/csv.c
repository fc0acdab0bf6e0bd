/* The text is cut into cells, the rows of values are found among titles and notes, and then each
 * column is read in the one habit, decimal point or comma, that fits all of its cells. */
#include "lang/csv.h"

#include "lang/arena.h"
#include "lang/capacity.h"
#include "lang/csv-cell.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MOST_COLUMNS 1024

/* The delimiter is chosen on this many rows. */
#define SAMPLE_ROWS 200

typedef struct {
    SxSpan span;
    const char *text;
    SxCellValue value;
} Cell;

typedef struct {
    Cell *cells;
    guint n_cells;
    guint n_values; /* numbers and dates */
    guint n_words;
} Row;

typedef struct {
    const char *text;
    const char *at;
    char delimiter; /* a space stands for any run of blanks */
    SxArena *arena;
    GError **error;
    Row *rows; /* without the empty ones */
    guint n_rows;
    guint first; /* row of values */
} Reader;

static void
trim(GString *text)
{
    const char *start = text->str;
    const char *end = start + text->len;
    while (start < end && g_unichar_isspace(g_utf8_get_char(start)))
        start = g_utf8_next_char(start);
    while (start < end && g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);

    gssize skipped = start - text->str;
    g_string_erase(g_string_truncate(text, end - text->str), 0, skipped);
}

/* A quote that is never closed is an ordinary character. */
static void
read_quoted(Reader *self, GString *contents)
{
    for (const char *at = self->at + 1; *at; at++) {
        if (*at == '"' && *++at != '"') {
            self->at = at;
            return;
        }
        g_string_append_c(contents, *at == '\n' ? ' ' : *at);
    }
    g_string_truncate(contents, 0);
}

static Cell
read_cell(Reader *self)
{
    g_autoptr(GString) contents = g_string_new(NULL);
    const char stops[] = {'\n', self->delimiter, self->delimiter == ' ' ? '\t' : '\0', '\0'};

    self->at += strspn(self->at, self->delimiter == '\t' ? " " : " \t");
    Cell cell = {.span.start = (guint)(self->at - self->text)};
    if (*self->at == '"')
        read_quoted(self, contents);
    gsize length = strcspn(self->at, stops);
    g_string_append_len(contents, self->at, (gssize)length);
    self->at += length;
    cell.span.end = (guint)(self->at - self->text);

    trim(contents);
    cell.text = sx_arena_copy_text(self->arena, contents->str, contents->len);
    cell.value = sx_cell_read(cell.text);
    return cell;
}

/* Such a row sums up the others, and is no observation. */
static gboolean
opens_summary(const Cell *cell)
{
    static const char *const words[] = {"total",   "totals", "sum",    "mean",
                                        "average", "somme",  "moyenne"};
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(cell->text, words[i]) == 0)
            return TRUE;
    }
    return FALSE;
}

/* Empty cells at the end, and columns beyond MOST_COLUMNS, are only counted. */
static Row
read_row(Reader *self)
{
    Row row = {0};
    guint n_read = 0;
    gboolean comment = *self->at == '#' && self->at[1] == ' ';
    self->at += comment;

    for (gboolean more = TRUE; more; n_read++) {
        Cell cell = read_cell(self);
        more = *self->at && *self->at != '\n';
        self->at += *self->at != '\0';
        if (n_read > MOST_COLUMNS)
            continue;

        comment |= n_read == 0 && opens_summary(&cell);
        if (comment && cell.value.kind != SX_CELL_EMPTY)
            cell.value.kind = SX_CELL_WORDS;
        row.cells = sx_arena_grow(self->arena, row.cells, n_read, sizeof cell);
        row.cells[n_read] = cell;
        row.n_cells = cell.value.kind == SX_CELL_EMPTY ? row.n_cells : n_read + 1;
        row.n_words += cell.value.kind == SX_CELL_WORDS;
        row.n_values += cell.value.kind >= SX_CELL_NUMBER;
    }
    return row;
}

static gboolean
read_rows(Reader *self, guint most)
{
    while (*self->at && self->n_rows < most) {
        Row row = read_row(self);
        if (row.n_cells > MOST_COLUMNS) {
            sx_source_error_set(self->error, SX_SOURCE_ERROR_LIMIT, row.cells[0].span,
                                _("too many columns: the limit is %d"), MOST_COLUMNS);
            return FALSE;
        }
        if (row.n_cells > 0) {
            self->rows = sx_arena_grow(self->arena, self->rows, self->n_rows, sizeof row);
            self->rows[self->n_rows++] = row;
        }
    }
    return TRUE;
}

/* The one that gives most rows of nothing but values, else most rows with two values at least. */
static char
choose_delimiter(const char *text)
{
    char best = ',';
    guint best_score = 0;

    for (const char *delimiter = "\t;,| "; *delimiter; delimiter++) {
        g_auto(SxArena) arena = {0};
        Reader sample = {text, text, *delimiter, &arena};
        read_rows(&sample, SAMPLE_ROWS);

        guint score = 0;
        for (guint i = 0; i < sample.n_rows; i++) {
            if (sample.rows[i].n_values >= 2)
                score += SAMPLE_ROWS + (sample.rows[i].n_words == 0);
        }
        if (score > best_score) {
            best = *delimiter;
            best_score = score;
        }
    }
    return best;
}

static const Cell *
get_cell(const Row *row, guint column)
{
    static const Cell empty = {.text = "", .value = {SX_CELL_EMPTY, {NAN, NAN}}};
    return column < row->n_cells ? &row->cells[column] : &empty;
}

/* Whether @row has values, and words only where @model has them. */
static gboolean
is_like(const Row *row, const Row *model)
{
    for (guint i = 0; i < row->n_cells; i++) {
        if (row->cells[i].value.kind == SX_CELL_WORDS &&
            get_cell(model, i)->value.kind != SX_CELL_WORDS)
            return FALSE;
    }
    return row->n_values > 0;
}

static gboolean
find_first_row(Reader *self)
{
    while (self->first < self->n_rows && self->rows[self->first].n_values < 2)
        self->first++;
    if (self->first == self->n_rows) {
        sx_source_error_set(self->error, SX_SOURCE_ERROR_MEANING, (SxSpan){0, 0},
                            _("there is no table here with two columns of numbers"));
        return FALSE;
    }

    const Row *model = &self->rows[self->first];
    while (self->first > 0 && is_like(&self->rows[self->first - 1], model))
        self->first--;
    return TRUE;
}

/* What the cells of a column, or of the whole table, say about the habit. */
typedef struct {
    const Cell *only[SX_N_HABITS]; /* one that can be read in no other */
    const Cell *unclear;           /* one that reads differently in the two */
} Evidence;

static void
weigh(Evidence *evidence, const Cell *cell)
{
    const double *readings = cell->value.readings;
    const Cell **place = NULL;

    if (isnan(readings[0]) != isnan(readings[1]))
        place = &evidence->only[isnan(readings[0]) != 0];
    else if (!isnan(readings[0]) && readings[0] != readings[1])
        place = &evidence->unclear;
    if (place && !*place)
        *place = cell;
}

static gboolean
fail_at(const Reader *self, const Cell *cell, const char *complaint)
{
    g_autofree char *start =
        g_utf8_substring(cell->text, 0, MIN(g_utf8_strlen(cell->text, -1), 40));
    sx_source_error_set(self->error, SX_SOURCE_ERROR_MEANING, cell->span, _("“%s”: %s"),
                        g_strdelimit(start, "\r\n", ' '), complaint);
    return FALSE;
}

static gboolean
choose_habit(const Reader *self, const Evidence *column, const Evidence *table, SxHabit *habit)
{
    const Cell *unclear = column->unclear;
    if (column->only[0] && column->only[1])
        return fail_at(
            self, column->only[column->only[1]->span.start > column->only[0]->span.start],
            _("this is written in another way than the cells above it; use one way in a column"));

    *habit = column->only[1] != NULL;
    if (!unclear || column->only[*habit])
        return TRUE;
    if (unclear->value.kind == SX_CELL_DATE)
        return fail_at(self, unclear,
                       _("the day or the month may come first; write dates as 2024-02-01"));

    *habit = table->only[1] != NULL;
    if (!table->only[0] != !table->only[1])
        return TRUE;

    /* Spreadsheets use semicolons where the comma marks decimals. */
    *habit = strchr(unclear->text, ',') != NULL;
    return (self->delimiter == ';') == (*habit == SX_HABIT_COMMA_OR_DAY) ||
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
        const Cell *cell = get_cell(&self->rows[i], index);
        if (self->rows[i].n_values == 0 || cell->value.kind == SX_CELL_EMPTY)
            continue;
        if (cell->value.kind != (column->dates ? SX_CELL_DATE : SX_CELL_NUMBER))
            return fail_at(self, cell,
                           column->dates ? _("this is not a date; mend or empty the cell")
                                         : _("this is not a number; mend or empty the cell"));
        weigh(&evidence, cell);
    }

    SxHabit habit = SX_HABIT_POINT_OR_MONTH;
    if (!choose_habit(self, &evidence, table, &habit))
        return FALSE;

    guint count = 0;
    double earliest = INFINITY;
    for (guint i = self->first; i < self->n_rows; i++) {
        if (self->rows[i].n_values > 0) {
            column->values[count] = get_cell(&self->rows[i], index)->value.readings[habit];
            earliest = fmin(earliest, column->values[count++]);
        }
    }
    while (column->dates && count-- > 0)
        column->values[count] -= earliest;
    return TRUE;
}

static gboolean
holds_only_units(const Row *row)
{
    for (guint i = 0; i < row->n_cells; i++) {
        if (!strchr("([", row->cells[i].text[0]))
            return FALSE;
    }
    return TRUE;
}

/* The nearest row above the values, or above their units, if it has several cells. */
static const Row *
find_header(const Reader *self)
{
    guint below = self->first - (self->first > 1 && holds_only_units(&self->rows[self->first - 1]));
    const Row *header = below > 0 ? &self->rows[below - 1] : NULL;
    return header && header->n_words + header->n_values >= 2 ? header : NULL;
}

static gboolean
read_columns(const Reader *self, SxCsv *csv)
{
    Evidence table = {0};
    guint width = 0;
    for (guint i = self->first; i < self->n_rows; i++) {
        const Row *row = &self->rows[i];
        csv->n_rows += row->n_values > 0;
        width = MAX(width, row->n_values > 0 ? row->n_cells : 0);
        for (guint j = 0; j < row->n_cells; j++) {
            if (row->cells[j].value.kind == SX_CELL_NUMBER)
                weigh(&table, &row->cells[j]);
        }
    }
    if ((gsize)width * csv->n_rows > SX_MAX_TEXT_BYTES) {
        sx_source_error_set(self->error, SX_SOURCE_ERROR_LIMIT, (SxSpan){0, 0},
                            _("the table has too many cells"));
        return FALSE;
    }

    const Row *header = find_header(self);
    if (self->first > 0 && header != self->rows)
        csv->title = g_strdup(self->rows[0].cells[0].text);
    csv->columns = g_new0(SxCsvColumn, width);
    for (guint i = 0; i < width; i++) {
        SxCellKind kind = find_column_kind(self, i);
        if (kind == SX_CELL_WORDS)
            continue;
        SxCsvColumn *column = &csv->columns[csv->n_columns++];
        *column = (SxCsvColumn){g_strdup(header ? get_cell(header, i)->text : ""),
                                kind == SX_CELL_DATE, g_new0(double, csv->n_rows)};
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

    /* Excel's `sep=;` line says nothing that the rows do not. */
    const char *start = g_str_has_prefix(text, "sep=") ? text + strcspn(text, "\n") : text;
    g_auto(SxArena) arena = {0};
    Reader reader = {text, start, choose_delimiter(start), &arena, error};
    g_autoptr(SxCsv) self = g_new0(SxCsv, 1);

    if (!read_rows(&reader, G_MAXUINT) || !find_first_row(&reader) || !read_columns(&reader, self))
        return NULL;
    return g_steal_pointer(&self);
}

void
sx_csv_free(SxCsv *self)
{
    for (guint i = 0; i < self->n_columns; i++) {
        g_free(self->columns[i].name);
        g_free(self->columns[i].values);
    }
    g_free(self->columns);
    g_free(self->title);
    g_free(self);
}
