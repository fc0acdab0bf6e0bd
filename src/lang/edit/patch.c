#include "lang/edit/patch.h"

#include "lang/parser/lexer.h"

#include <string.h>

typedef struct {
    SxSpan span;
    char *replacement;
    gboolean starts_line;
} Change;

struct SxPatch {
    const char *text;
    GArray *changes;
};

static void
clear_change(gpointer change)
{
    g_free(((Change *)change)->replacement);
}

SxPatch *
sx_patch_new(const char *text)
{
    SxPatch *self = g_new(SxPatch, 1);
    self->text = text;
    self->changes = g_array_new(FALSE, FALSE, sizeof(Change));
    g_array_set_clear_func(self->changes, clear_change);
    return self;
}

void
sx_patch_replace(SxPatch *self, SxSpan span, const char *replacement)
{
    Change change = {span, g_strdup(replacement)};
    g_array_append_val(self->changes, change);
}

static guint
line_start(const char *text, guint offset)
{
    while (offset > 0 && text[offset - 1] != '\n')
        offset--;
    return offset;
}

static guint
next_line_start(const char *text, guint offset)
{
    offset += (guint)strcspn(text + offset, "\n");
    return offset + (text[offset] == '\n');
}

void
sx_patch_remove_statement(SxPatch *self, SxSpan span)
{
    span.end += (guint)strcspn(self->text + span.end, "#\n");
    if (self->text[span.end] != '#')
        span = (SxSpan){line_start(self->text, span.start), next_line_start(self->text, span.end)};
    sx_patch_replace(self, span, "");
}

#define PUNCTUATION " \t,;."

gboolean
sx_span_is_alone(const char *text, SxSpan span)
{
    guint start = line_start(text, span.start);

    return start + strspn(text + start, " \t") == span.start &&
           strchr("#\n", text[span.end + strspn(text + span.end, PUNCTUATION "\r")]);
}

void
sx_patch_remove_piece(SxPatch *self, SxSpan span)
{
    if (sx_span_is_alone(self->text, span))
        sx_patch_remove_statement(self, span);
    else
        sx_patch_replace(
            self,
            (SxSpan){span.start, span.end + (guint)strspn(self->text + span.end, PUNCTUATION)}, "");
}

static void
add_lines(SxPatch *self, guint offset, const char *lines)
{
    Change change = {{offset, offset}, g_strconcat(lines, "\n", NULL), TRUE};
    g_array_append_val(self->changes, change);
}

void
sx_patch_add_below(SxPatch *self, guint offset, const char *lines)
{
    add_lines(self, next_line_start(self->text, offset), lines);
}

static gboolean
is_comment_line(const char *line)
{
    return line[strspn(line, " \t")] == '#';
}

void
sx_patch_add_above(SxPatch *self, guint offset, const char *lines)
{
    offset = line_start(self->text, offset);
    while (offset > 0 && is_comment_line(self->text + line_start(self->text, offset - 1)))
        offset = line_start(self->text, offset - 1);
    add_lines(self, offset, lines);
}

/* At one place, what extends a line comes first, then new lines, then what is replaced. */
static int
compare_changes(gconstpointer first, gconstpointer second)
{
    const Change *a = first;
    const Change *b = second;
    if (a->span.start != b->span.start)
        return a->span.start < b->span.start ? -1 : 1;
    if (a->span.end != b->span.end)
        return a->span.end < b->span.end ? -1 : 1;
    return a->starts_line - b->starts_line;
}

/* A comment is what the lexer skips before a line's end; a # may also stand in a quoted text. */
static void
rescue_comments(GString *result, const char *text, SxSpan span)
{
    if (!memchr(text + span.start, '#', span.end - span.start))
        return;

    g_auto(SxArena) arena = {0};
    SxLexer lexer = {text, text + span.start, &arena};
    while (lexer.at < text + span.end) {
        const char *gap = lexer.at;
        SxToken token = sx_lexer_next(&lexer);
        const char *comment = memchr(gap, '#', text + token.span.start - gap);
        if (comment && token.span.end <= span.end)
            g_string_insert_len(result, line_start(result->str, (guint)result->len), comment,
                                lexer.at - comment);
    }
}

char *
sx_patch_finish(SxPatch *self)
{
    GString *result = g_string_new(NULL);
    guint copied = 0;

    g_array_sort(self->changes, compare_changes);
    for (guint i = 0; i < self->changes->len; i++) {
        const Change *change = &g_array_index(self->changes, Change, i);
        g_assert(change->span.start >= copied);

        g_string_append_len(result, self->text + copied, change->span.start - copied);
        rescue_comments(result, self->text, change->span);
        if (change->starts_line && result->len > 0 && result->str[result->len - 1] != '\n')
            g_string_append_c(result, '\n');
        g_string_append(result, change->replacement);
        copied = change->span.end;
    }
    g_string_append(result, self->text + copied);

    g_array_unref(self->changes);
    g_free(self);
    return g_string_free(result, FALSE);
}

/* The end of @line if it has no comment. */
static char *
find_comment(char *line)
{
    g_auto(SxArena) arena = {0};
    SxLexer lexer = {line, line, &arena};
    char *mark = line + strcspn(line, "#");

    while (*mark && lexer.at < mark) {
        SxToken token = sx_lexer_next(&lexer);

        if (token.kind == SX_TOKEN_STRING && lexer.at > mark)
            mark = line + token.span.end + strcspn(lexer.at, "#");
    }
    return mark;
}

char *
sx_span_flatten(const char *text, SxSpan span)
{
    g_autofree char *whole = g_strndup(text + span.start, span.end - span.start);
    g_auto(GStrv) lines = g_strsplit(whole, "\n", -1);
    GString *flat = g_string_new(NULL);

    for (char **line = lines; *line; line++) {
        *find_comment(*line) = '\0';
        if (*g_strstrip(*line))
            g_string_append_printf(flat, "%s%s", flat->len > 0 ? " " : "", *line);
    }
    return g_string_free(flat, FALSE);
}

char *
sx_formula_flatten(const char *typed)
{
    return sx_span_flatten(typed, (SxSpan){0, (guint)strlen(typed)});
}
