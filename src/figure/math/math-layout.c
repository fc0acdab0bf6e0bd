#include "figure/math/math-layout.h"

#include <math.h>

/* Shares of the size. The axis is the height of a minus sign and of fraction bars. */
#define AXIS 0.255
#define RULE 0.055
#define CLEARANCE 0.2
#define LETTER_ASCENT 0.68
#define LETTER_DESCENT 0.2

/* The font's own parentheses do for what reaches no further from the axis. */
#define PLAIN_FENCE_REACH 0.72

struct SxMathLayout {
    GHashTable *glyphs; /* a key of kind, size and string → SxText */
    guint count;
};

typedef enum {
    WORD,
    NAME,
    NUMERAL,
} GlyphKind;

SxMathLayout *
sx_math_layout_new(void)
{
    SxMathLayout *self = g_new0(SxMathLayout, 1);

    self->glyphs =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)sx_text_free);
    return self;
}

void
sx_math_layout_free(SxMathLayout *self)
{
    g_hash_table_unref(self->glyphs);
    g_free(self);
}

guint
sx_math_layout_count(const SxMathLayout *self)
{
    return self->count;
}

static SxMathBox *
compose_glyphs(SxMathLayout *self, GlyphKind kind, const char *string, double size)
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

    return sx_math_box_new_mark((SxMark){.text = text,
                                         .inset = inset,
                                         .width = inset + fmax(sx_text_width(text), ink.right),
                                         .ascent = ink.ascent,
                                         .descent = ink.descent});
}

SxMathBox *
sx_math_layout_word(SxMathLayout *self, const char *word, double size)
{
    return compose_glyphs(self, WORD, word, size);
}

SxMathBox *
sx_math_layout_name(SxMathLayout *self, const char *name, double size)
{
    return compose_glyphs(self, NAME, name, size);
}

SxMathBox *
sx_math_layout_numeral(SxMathLayout *self, const char *numeral, double size)
{
    return compose_glyphs(self, NUMERAL, numeral, size);
}

static SxMathBox *
fence_new(SxMarkKind kind, gboolean closing, double reach, double size)
{
    double width = kind == SX_MARK_BAR ? 0.3 : fmin(0.3 + 0.16 * reach / size, 0.62);

    return sx_math_box_new_mark((SxMark){kind, .closing = closing, .weight = RULE * size,
                                         .width = width * size, .ascent = reach + AXIS * size,
                                         .descent = reach - AXIS * size});
}

SxMathBox *
sx_math_layout_fenced(SxMathLayout *self, SxMathBox *content, SxMarkKind kind, double size)
{
    double reach = fmax(content->ascent - AXIS * size, content->descent + AXIS * size);
    gboolean plain = kind == SX_MARK_PARENTHESIS && reach <= PLAIN_FENCE_REACH * size;
    SxMathBox *box = sx_math_box_new();

    reach = fmax(reach + 0.08 * size, 0.5 * size);
    sx_math_box_append(box, plain ? sx_math_layout_word(self, "(", size)
                                  : fence_new(kind, FALSE, reach, size));
    sx_math_box_append(box, content);
    sx_math_box_append(box, plain ? sx_math_layout_word(self, ")", size)
                                  : fence_new(kind, TRUE, reach, size));
    return box;
}

static SxMathBox *
rule_new(double width, double size)
{
    return sx_math_box_new_mark((SxMark){SX_MARK_RULE, .weight = RULE * size, .width = width,
                                         .ascent = RULE * size, .descent = RULE * size});
}

SxMathBox *
sx_math_layout_fraction(SxMathBox *numerator, SxMathBox *denominator, double size)
{
    double margin = 0.1 * size;
    double width = fmax(numerator->width, denominator->width) + 2 * margin;
    double above = fmax(numerator->descent, LETTER_DESCENT * size) + (CLEARANCE - 0.04) * size;
    double below = fmax(denominator->ascent, LETTER_ASCENT * size) + CLEARANCE * size;
    SxMathBox *box = sx_math_box_new();

    sx_math_box_place(box, rule_new(width, size), margin, -AXIS * size);
    sx_math_box_place(box, numerator, margin + (width - numerator->width) / 2,
                      -AXIS * size - above);
    sx_math_box_place(box, denominator, margin + (width - denominator->width) / 2,
                      -AXIS * size + below);
    box->width += margin;
    return box;
}

SxMathBox *
sx_math_layout_power(SxMathBox *base, SxMathBox *exponent, double x, double size)
{
    double rise =
        fmax(fmax(0.4 * size, base->ascent - 0.35 * size), exponent->descent + 0.2 * size);

    sx_math_box_place(base, exponent, x + 0.04 * size, -rise);
    base->width += 0.03 * size;
    return base;
}

SxMathBox *
sx_math_layout_index(SxMathBox *base, SxMathBox *index, double size)
{
    sx_math_box_place(base, index, base->width, (LETTER_DESCENT + 0.05) * size);
    return base;
}

SxMathBox *
sx_math_layout_root(SxMathBox *radicand, double size)
{
    double top = fmax(radicand->ascent, 0.55 * size) + CLEARANCE * size;
    SxMathBox *box =
        sx_math_box_new_mark((SxMark){SX_MARK_RADICAL, .weight = RULE * size, .width = 0.68 * size,
                                      .ascent = top, .descent = radicand->descent + 0.1 * size});
    double left = box->width;

    sx_math_box_place(box, rule_new(radicand->width + 0.18 * size, size), left, -top);
    sx_math_box_place(box, radicand, left + 0.08 * size, 0);
    return box;
}

/* Puts @line under what @rows has so far, down to @y, and returns the new bottom. */
static double
stack_line(SxMathBox *rows, SxMathBox *line, double x, double y, double size)
{
    double baseline = y + fmax(line->ascent, LETTER_ASCENT * size) + CLEARANCE * size;
    double bottom = baseline + fmax(line->descent, LETTER_DESCENT * size) + CLEARANCE * size;

    sx_math_box_place(rows, line, x, baseline);
    return bottom;
}

SxMathBox *
sx_math_layout_matrix(SxMathLayout *self, GPtrArray *cells, guint columns, double size)
{
    g_autofree double *widths = g_new0(double, columns);
    SxMathBox *rows = sx_math_box_new(), *centred = sx_math_box_new();
    double y = 0;

    for (guint k = 0; k < cells->len; k++)
        widths[k % columns] = fmax(widths[k % columns], ((SxMathBox *)cells->pdata[k])->width);
    for (guint first = 0; first < cells->len; first += columns) {
        SxMathBox *line = sx_math_box_new();
        double x = 0;

        for (guint j = 0; j < columns; x += widths[j++] + 0.8 * size) {
            SxMathBox *cell = cells->pdata[first + j];

            sx_math_box_place(line, cell, x + (widths[j] - cell->width) / 2, 0);
        }
        y = stack_line(rows, line, 0, y, size);
    }
    g_ptr_array_set_size(cells, 0);
    sx_math_box_place(centred, rows, 0.1 * size, -y / 2 - AXIS * size);
    centred->width += 0.1 * size;
    return sx_math_layout_fenced(self, centred, SX_MARK_PARENTHESIS, size);
}

SxMathBox *
sx_math_layout_cases(GPtrArray *cells, double max_width, double size)
{
    SxMathBox *rows = sx_math_box_new();
    double column = 0;
    double y = 0;

    for (guint i = 0; i < cells->len; i += 2)
        column = fmax(column, ((SxMathBox *)cells->pdata[i])->width + 0.9 * size);
    for (guint i = 0; i < cells->len; i += 2) {
        SxMathBox *value = cells->pdata[i];
        SxMathBox *condition = cells->pdata[i + 1];

        if (size + column + condition->width <= max_width) {
            sx_math_box_place(value, condition, column, 0);
            y = stack_line(rows, value, 0, y, size);
        } else {
            y = stack_line(rows, value, 0, y, size);
            y = stack_line(rows, condition, size, y - CLEARANCE * size, size);
        }
    }
    g_ptr_array_set_size(cells, 0);

    SxMathBox *box = fence_new(SX_MARK_BRACE, FALSE, y / 2, size);
    sx_math_box_place(box, rows, box->width + 0.15 * size, -y / 2 - AXIS * size);
    return box;
}
