#include "io/import/xppaut/lines.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>

#define MAX_INDEX_DIGITS 6
#define MAX_INTEGRAL_LINE 10000 /* so that looking back stays quick; XPPAUT reads 1024 bytes */

typedef struct {
    GString *text;
    GArray *offsets;
} Builder;

typedef struct {
    long first;
    long last;
} Range;

static Builder
builder_new(void)
{
    return (Builder){g_string_new(NULL), g_array_new(FALSE, FALSE, sizeof(guint))};
}

static void
builder_add(Builder *self, char byte, guint offset)
{
    g_string_append_c(self->text, byte);
    g_array_append_val(self->offsets, offset);
}

/* Frees the builder. @end is the place of a line that is empty. */
static SxXppLine *
builder_finish(Builder *self, SxXppImporter *importer, guint end)
{
    SxXppLine *line = sx_arena_new(&importer->arena, SxXppLine, 1);
    gsize length = strlen(g_strchomp(self->text->str));
    guint *offsets = sx_arena_new(&importer->arena, guint, length + 1);

    for (gsize i = 0; i < length; i++)
        offsets[i] = g_array_index(self->offsets, guint, i);
    offsets[length] = length > 0 ? offsets[length - 1] + 1 : end;
    line->text = sx_arena_copy_text(&importer->arena, self->text->str, length);
    line->offsets = offsets;
    g_string_free(self->text, TRUE);
    g_array_unref(self->offsets);

    importer->n_line_bytes += length + sizeof *line;
    if (importer->n_line_bytes > 2 * SX_MAX_TEXT_BYTES)
        sx_xpp_fail(importer, SX_SOURCE_ERROR_LIMIT, sx_xpp_line_span(line),
                    _("written out, the model is too large: the limit is %d MB"),
                    SX_MAX_TEXT_MEGABYTES);
    return line;
}

/* In int{…}, a # is the sign of a convolution. */
static gboolean
is_in_integral(const GString *line)
{
    const char *brace = strrchr(line->str, '{');

    return brace && !strchr(brace, '}') && brace > line->str + 2 &&
           (brace[-1] == ']' || g_ascii_strncasecmp(brace - 3, "int", 3) == 0);
}

static gboolean
starts_comment(const char *at, const GString *line)
{
    if (*at == '#')
        return line->len > MAX_INTEGRAL_LINE || !is_in_integral(line);
    return (line->len == 0 && (*at == '"' || (*at == '%' && at[1] != '[')));
}

/* Reads the line at @cursor and moves on to the next. The comment keeps its mark. */
static SxXppLine *
read_line(SxXppImporter *self, const char **cursor)
{
    Builder builder = builder_new();
    const char *at = *cursor + strspn(*cursor, " \t");

    while (*at && *at != '\n' && !starts_comment(at, builder.text)) {
        const char *next = *at == '\\' ? at + 1 + strspn(at + 1, " \t") : at;

        if (*at == '\\' && (*next == '\n' || !*next)) {
            at = next + (*next == '\n');
        } else {
            builder_add(&builder, g_ascii_isspace(*at) ? ' ' : *at, (guint)(at - self->text));
            at++;
        }
    }

    SxXppLine *line = builder_finish(&builder, self, (guint)(at - self->text));
    gsize rest = strcspn(at, "\n");
    if (rest > 0)
        line->comment = g_strchomp(sx_arena_copy_text(&self->arena, at, rest));
    *cursor = at + rest + (at[rest] == '\n');
    return line;
}

static gboolean
read_whole_number(const char **cursor, long *value)
{
    const char *at = *cursor + strspn(*cursor, " ");
    gsize digits = strspn(at, "0123456789");

    if (digits == 0 || digits > MAX_INDEX_DIGITS)
        return FALSE;
    *value = (long)g_ascii_strtoll(at, NULL, 10);
    *cursor = at + digits + strspn(at + digits, " ");
    return TRUE;
}

/* Whether "[1..9]" stands at @at. */
static gboolean
read_range(const char *at, Range *range)
{
    at++;
    if (!read_whole_number(&at, &range->first) || !g_str_has_prefix(at, ".."))
        return FALSE;
    at += 2;
    return read_whole_number(&at, &range->last) && *at == ']';
}

/* The value of "[j]", "[j+1]", "[j-1]", "[j*2]" or "[7]". XPPAUT makes nonsense of anything else.
 */
static gboolean
read_index(const char *at, long j, long *value)
{
    at += 1 + strspn(at + 1, " ");
    if (g_ascii_tolower(*at) != 'j')
        return read_whole_number(&at, value) && *at == ']';

    at += 1 + strspn(at + 1, " ");
    char op = *at;
    long operand = 0;
    if (op == '+' || op == '-' || op == '*') {
        at++;
        if (!read_whole_number(&at, &operand))
            return FALSE;
    }
    *value = op == '*' ? j * operand : op == '-' ? j - operand : j + operand;
    return *at == ']';
}

static void
refuse_index(SxXppImporter *self, const SxXppLine *line, const char *start, const char *end)
{
    if (g_strstr_len(line->text, -1, "int["))
        sx_xpp_refuse(self, sx_xpp_span(line, start, end),
                      _("Volterra integrals with singular kernels"));
    sx_xpp_fail(self, SX_SOURCE_ERROR_SYNTAX, sx_xpp_span(line, start, end),
                _("an index must be like [j], [j+1], [j-1] or [j*2], after one range like [1..9]"));
}

/* Adds @line with each index written out. @range is where its own range stands, or NULL. */
static void
add_instance(SxXppImporter *self, const SxXppLine *line, const char *range, long j)
{
    Builder builder = builder_new();

    for (const char *at = line->text; *at; at++) {
        guint offset = line->offsets[at - line->text];
        if (*at != '[') {
            builder_add(&builder, *at, offset);
            continue;
        }

        const char *end = at + strcspn(at, "]");
        long value = j;
        char digits[32];
        if (at != range && !read_index(at, j, &value))
            refuse_index(self, line, at, end);
        g_snprintf(digits, sizeof digits, "%ld", value);
        for (const char *digit = digits; *digit; digit++)
            builder_add(&builder, *digit, offset);
        at = *end ? end : end - 1;
    }

    SxXppLine *instance = builder_finish(&builder, self, line->offsets[0]);
    instance->is_array = TRUE;
    g_ptr_array_add(self->lines, instance);
}

static void
add_array(SxXppImporter *self, SxXppLine **lines, guint count, const char *own_range, Range range)
{
    for (long j = MIN(range.first, range.last); j <= MAX(range.first, range.last); j++) {
        for (guint i = 0; i < count; i++) {
            if (self->error)
                return;
            add_instance(self, lines[i], own_range, j);
        }
    }
}

static void
add_line(SxXppImporter *self, SxXppLine *line)
{
    const char *bracket = strchr(line->text, '[');
    const char *comment = line->comment;
    guint first = self->lines->len;
    Range range;

    if (!bracket)
        g_ptr_array_add(self->lines, line);
    else if (read_range(bracket, &range))
        add_array(self, &line, 1, bracket, range);
    else
        add_instance(self, line, NULL, 0);

    if (self->lines->len > first)
        ((SxXppLine *)self->lines->pdata[first])->comment = comment;
}

/* The lines from "%[1..9]" to the next that starts with %. */
static void
add_block(SxXppImporter *self, const SxXppLine *opening, const char **cursor)
{
    g_autoptr(GPtrArray) body = g_ptr_array_new();
    Range range;

    if (!read_range(opening->text + 1, &range)) {
        sx_xpp_fail(self, SX_SOURCE_ERROR_SYNTAX, sx_xpp_line_span(opening),
                    _("expected a range such as %s"), "%[1..9]");
        return;
    }

    while (**cursor && !self->error) {
        SxXppLine *line = read_line(self, cursor);

        if (!*line->text && line->comment && *line->comment == '%') {
            add_array(self, (SxXppLine **)body->pdata, body->len, NULL, range);
            return;
        }
        if (*line->text)
            g_ptr_array_add(body, line);
    }
    sx_xpp_fail(self, SX_SOURCE_ERROR_SYNTAX, sx_xpp_line_span(opening),
                _("this block needs a line “%s” at its end"), "%");
}

/* XPPAUT takes any line that starts with d, and is not an equation, for `done`. */
static gboolean
is_done(const SxXppLine *line)
{
    return g_ascii_tolower(*line->text) == 'd' && !strchr(line->text, '=');
}

void
sx_xpp_read_lines(SxXppImporter *self)
{
    const char *cursor = self->text;

    while (*cursor && !self->error) {
        SxXppLine *line = read_line(self, &cursor);

        if (is_done(line))
            return;
        if (!*line->text && line->comment && g_str_has_prefix(line->comment, "#include"))
            sx_xpp_refuse(self, sx_xpp_line_span(line), _("included files"));
        else if (*line->text == '%')
            add_block(self, line, &cursor);
        else
            add_line(self, line);
    }
}
