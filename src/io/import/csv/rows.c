#include "io/import/csv/rows.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_COLUMNS 1024

/* The delimiter is chosen on this many rows. */
#define SAMPLE_ROWS 200

typedef struct {
    const char *text;
    const char *at;
    char delimiter;
    SxArena *arena;
    GError **error;
    SxCsvRow *rows;
    guint n_rows;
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

/* A quote that is never closed is an ordinary character. R's write.table, which puts spaces between
 * cells, has a backslash before a quote inside one. */
static gboolean
read_quoted(Reader *self, GString *contents)
{
    for (const char *at = self->at + 1; *at; at++) {
        if (self->delimiter == ' ' && g_str_has_prefix(at, "\\\"")) {
            at++;
        } else if (*at == '"' && *++at != '"') {
            self->at = at;
            return TRUE;
        }
        g_string_append_c(contents, *at == '\n' ? ' ' : *at);
    }
    g_string_truncate(contents, 0);
    return FALSE;
}

/* Between spaces, a date and its time of day are still one cell. */
static gsize
extend_to_clock(const char *start, gsize length)
{
    const char *next = start + length + (start[length] == ' ');
    gsize longer = next - start + strcspn(next, " \t\n");

    if (next[strspn(next, "0123456789")] != ':')
        return length;

    g_autofree char *both = g_strndup(start, longer);
    return sx_cell_read(both).kind == SX_CELL_DATE ? longer : length;
}

static SxCsvCell
read_cell(Reader *self)
{
    g_autoptr(GString) contents = g_string_new(NULL);
    const char stops[] = {'\n', self->delimiter, self->delimiter == ' ' ? '\t' : '\0', '\0'};

    self->at += strspn(self->at, self->delimiter == '\t' ? " " : " \t");
    SxCsvCell cell = {.span.start = (guint)(self->at - self->text)};
    cell.quoted = *self->at == '"' && read_quoted(self, contents);
    gsize length = strcspn(self->at, stops);
    if (self->delimiter == ' ' && !cell.quoted)
        length = extend_to_clock(self->at, length);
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
opens_summary(const SxCsvCell *cell)
{
    static const char *const words[] = {"total",   "totals", "sum",    "mean",
                                        "average", "somme",  "moyenne"};
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(cell->text, words[i]) == 0)
            return TRUE;
    }
    return FALSE;
}

/* Keeps one cell beyond MOST_COLUMNS, unless that is blank. */
static SxCsvRow
read_row(Reader *self)
{
    SxCsvRow row = {0};
    guint n_read = 0;
    gboolean comment = *self->at == '#' && self->at[1] == ' ';
    self->at += comment;

    for (gboolean more = TRUE; more; n_read++) {
        SxCsvCell cell = read_cell(self);
        more = *self->at && *self->at != '\n';
        self->at += *self->at != '\0';
        if (n_read > MOST_COLUMNS)
            continue;

        comment |= n_read == 0 && opens_summary(&cell);
        if (comment && cell.value.kind != SX_CELL_EMPTY)
            cell.value.kind = SX_CELL_WORDS;
        row.cells = sx_arena_grow(self->arena, row.cells, n_read, sizeof cell);
        row.cells[n_read] = cell;
        if (*cell.text || cell.quoted || (self->delimiter != ' ' && n_read < MOST_COLUMNS))
            row.n_cells = n_read + 1;
        row.n_words += cell.value.kind == SX_CELL_WORDS;
        row.n_values += cell.value.kind >= SX_CELL_NUMBER;
    }
    return row;
}

static gboolean
read_rows(Reader *self, guint most)
{
    while (*self->at && self->n_rows < most) {
        SxCsvRow row = read_row(self);
        if (row.n_cells > MOST_COLUMNS) {
            sx_source_error_set(self->error, SX_SOURCE_ERROR_LIMIT, row.cells[0].span,
                                _("too many columns: the limit is %d"), MOST_COLUMNS);
            return FALSE;
        }
        if (row.n_values + row.n_words > 0) {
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

gboolean
sx_csv_rows_read(SxCsvRows *self, const char *text, SxArena *arena, GError **error)
{
    /* Excel's `sep=;` line says nothing that the rows do not. */
    const char *start = g_str_has_prefix(text, "sep=") ? text + strcspn(text, "\n") : text;
    Reader reader = {text, start, choose_delimiter(start), arena, error};
    gboolean read = read_rows(&reader, G_MAXUINT);

    *self = (SxCsvRows){reader.delimiter, reader.rows, reader.n_rows};
    return read;
}
