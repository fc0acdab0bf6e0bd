#include "figure/math/compositor.h"

#include <math.h>

/* Shares of the size. The axis is the height of a minus sign and of fraction bars. */
#define AXIS 0.255
#define RULE 0.055
#define CLEARANCE 0.2
#define LETTER_ASCENT 0.68
#define LETTER_DESCENT 0.2

/* The font's own parentheses do for what reaches no further from the axis. */
#define PLAIN_FENCE_REACH 0.72

struct SxCompositor {
    GHashTable *glyphs; /* a key of kind, size and string → SxText */
    guint count;
};

typedef enum {
    WORD,
    NAME,
    NUMERAL,
} GlyphKind;

SxCompositor *
sx_compositor_new(void)
{
    SxCompositor *self = g_new0(SxCompositor, 1);

    self->glyphs =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)sx_text_free);
    return self;
}

void
sx_compositor_free(SxCompositor *self)
{
    g_hash_table_unref(self->glyphs);
    g_free(self);
}

guint
sx_compositor_count(const SxCompositor *self)
{
    return self->count;
}

static SxBox *
compose_glyphs(SxCompositor *self, GlyphKind kind, const char *string, double size)
{
    g_autofree char *key = g_strdup_printf("%d %ld %s", kind, lround(100 * size), string);
    SxText *text = g_hash_table_lookup(self->glyphs, key);

    if (!text) {
        text = sx_text_new_plain(size, kind == WORD ? string : "");
        if (kind == NAME)
            sx_text_add_name(text, string);
        else if (kind == NUMERAL)
            sx_text_add_numeral(text, string);
        g_hash_table_insert(self->glyphs, g_steal_pointer(&key), text);
    }
    self->count++;

    /* Italics lean out of their advance, on either side. */
    SxInk ink = sx_text_ink(text);
    double inset = fmax(0, -ink.left);

    return sx_box_new_mark((SxMark){.text = text,
                                    .inset = inset,
                                    .width = inset + fmax(sx_text_width(text), ink.right),
                                    .ascent = ink.ascent,
                                    .descent = ink.descent});
}

SxBox *
sx_compose_word(SxCompositor *self, const char *word, double size)
{
    return compose_glyphs(self, WORD, word, size);
}

SxBox *
sx_compose_name(SxCompositor *self, const char *name, double size)
{
    return compose_glyphs(self, NAME, name, size);
}

SxBox *
sx_compose_numeral(SxCompositor *self, const char *numeral, double size)
{
    return compose_glyphs(self, NUMERAL, numeral, size);
}

static SxBox *
fence_new(SxMarkKind kind, gboolean closing, double reach, double size)
{
    double width = kind == SX_MARK_BAR ? 0.3 : fmin(0.3 + 0.16 * reach / size, 0.62);

    return sx_box_new_mark((SxMark){kind, .closing = closing, .weight = RULE * size,
                                    .width = width * size, .ascent = reach + AXIS * size,
                                    .descent = reach - AXIS * size});
}

SxBox *
sx_compose_fenced(SxCompositor *self, SxBox *content, SxMarkKind kind, double size)
{
    double reach = fmax(content->ascent - AXIS * size, content->descent + AXIS * size);
    gboolean plain = kind == SX_MARK_PARENTHESIS && reach <= PLAIN_FENCE_REACH * size;
    SxBox *box = sx_box_new();

    reach = fmax(reach + 0.08 * size, 0.5 * size);
    sx_box_append(box,
                  plain ? sx_compose_word(self, "(", size) : fence_new(kind, FALSE, reach, size));
    sx_box_append(box, content);
    sx_box_append(box,
                  plain ? sx_compose_word(self, ")", size) : fence_new(kind, TRUE, reach, size));
    return box;
}

static SxBox *
rule_new(double width, double size)
{
    return sx_box_new_mark((SxMark){SX_MARK_RULE, .weight = RULE * size, .width = width,
                                    .ascent = RULE * size, .descent = RULE * size});
}

SxBox *
sx_compose_fraction(SxBox *numerator, SxBox *denominator, double size)
{
    double margin = 0.1 * size;
    double width = fmax(numerator->width, denominator->width) + 2 * margin;
    double above = fmax(numerator->descent, LETTER_DESCENT * size) + (CLEARANCE - 0.04) * size;
    double below = fmax(denominator->ascent, LETTER_ASCENT * size) + CLEARANCE * size;
    SxBox *box = sx_box_new();

    sx_box_place(box, rule_new(width, size), margin, -AXIS * size);
    sx_box_place(box, numerator, margin + (width - numerator->width) / 2, -AXIS * size - above);
    sx_box_place(box, denominator, margin + (width - denominator->width) / 2, -AXIS * size + below);
    box->width += margin;
    return box;
}

SxBox *
sx_compose_power(SxBox *base, SxBox *exponent, double x, double size)
{
    double rise =
        fmax(fmax(0.4 * size, base->ascent - 0.35 * size), exponent->descent + 0.2 * size);

    sx_box_place(base, exponent, x + 0.04 * size, -rise);
    base->width += 0.03 * size;
    return base;
}

SxBox *
sx_compose_index(SxBox *base, SxBox *index, double size)
{
    sx_box_place(base, index, base->width, (LETTER_DESCENT + 0.05) * size);
    return base;
}

SxBox *
sx_compose_root(SxBox *radicand, double size)
{
    double top = fmax(radicand->ascent, 0.55 * size) + CLEARANCE * size;
    SxBox *box =
        sx_box_new_mark((SxMark){SX_MARK_RADICAL, .weight = RULE * size, .width = 0.68 * size,
                                 .ascent = top, .descent = radicand->descent + 0.1 * size});
    double left = box->width;

    sx_box_place(box, rule_new(radicand->width + 0.18 * size, size), left, -top);
    sx_box_place(box, radicand, left + 0.08 * size, 0);
    return box;
}

/* Puts @line under what @rows has so far, down to @y, and returns the new bottom. */
static double
stack_line(SxBox *rows, SxBox *line, double x, double y, double size)
{
    double baseline = y + fmax(line->ascent, LETTER_ASCENT * size) + CLEARANCE * size;
    double bottom = baseline + fmax(line->descent, LETTER_DESCENT * size) + CLEARANCE * size;

    sx_box_place(rows, line, x, baseline);
    return bottom;
}

SxBox *
sx_compose_cases(GPtrArray *cells, double max_width, double size)
{
    SxBox *rows = sx_box_new();
    double column = 0;
    double y = 0;

    for (guint i = 0; i < cells->len; i += 2)
        column = fmax(column, ((SxBox *)cells->pdata[i])->width + 0.9 * size);
    for (guint i = 0; i < cells->len; i += 2) {
        SxBox *value = cells->pdata[i];
        SxBox *condition = cells->pdata[i + 1];

        if (size + column + condition->width <= max_width) {
            sx_box_place(value, condition, column, 0);
            y = stack_line(rows, value, 0, y, size);
        } else {
            y = stack_line(rows, value, 0, y, size);
            y = stack_line(rows, condition, size, y - CLEARANCE * size, size);
        }
    }
    g_ptr_array_set_size(cells, 0);

    SxBox *box = fence_new(SX_MARK_BRACE, FALSE, y / 2, size);
    sx_box_place(box, rows, box->width + 0.15 * size, -y / 2 - AXIS * size);
    return box;
}
