#include "figure/math/typeset.h"

#include "figure/math/statement.h"

#include <math.h>

/* Shares of the font size. */
#define EQUALS_SPACE 0.3
#define LINE_GAP 0.35
#define EQUATION_GAP 0.6
#define MIN_ASCENT 0.72
#define MIN_DESCENT 0.22
#define SMALLEST_SCALE 0.6

/* A left side wider than this share of the width does not push the other equals signs along. */
#define WIDEST_ALIGNED_SHARE 0.34

/* Further rows are left to the text. */
#define MAX_ROWS 100

/* Leaves room for ink that rounding moves. */
#define EDGE 1.0

struct SxTypeset {
    SxMathLayout *layout;
    SxMathBox *page; /* its baseline is its top */
    double height;
};

static void
add_line(SxTypeset *self, SxMathBox *line, double x, double gap, double size)
{
    double baseline = ceil(self->height + gap * size + fmax(line->ascent, MIN_ASCENT * size));

    self->height = baseline + fmax(line->descent, MIN_DESCENT * size);
    sx_math_box_place(self->page, line, x, baseline);
}

static void
add_row(SxTypeset *self, SxEquationContext s, SxStatement statement, double column,
        double max_width)
{
    g_autoptr(SxMathBox) times = sx_math_layout_word(s.layout, "× ", s.size);
    SxMathBox *left = statement.kind->left(&s, statement.index);
    SxMathBox *first = sx_math_box_new();

    sx_math_box_place(first, left, fmax(0, column - left->width), 0);
    first->width += EQUALS_SPACE * s.size;
    sx_math_box_append(first, sx_math_layout_word(s.layout, statement.kind->sign, s.size));
    first->width += EQUALS_SPACE * s.size;

    double indent = first->width;
    s.max_width = max_width - indent;

    g_autoptr(SxMathBox) right = statement.kind->right(&s, statement.index);
    g_autoptr(GPtrArray) lines = sx_math_box_break(right, s.max_width, times);

    sx_math_box_append(first, lines->pdata[0]);
    add_line(self, first, EDGE, self->height > EDGE ? EQUATION_GAP : 0, s.size);
    for (guint i = 1; i < lines->len; i++) {
        SxMathBox *line = lines->pdata[i];
        double x = fmax(0, fmin(indent, max_width - line->width));

        add_line(self, line, EDGE + x, LINE_GAP, s.size);
    }
}

SxTypeset *
sx_typeset_new(const SxDocument *document, double font_size, double max_width)
{
    SxTypeset *self = g_new(SxTypeset, 1);

    *self = (SxTypeset){sx_math_layout_new(), sx_math_box_new(), EDGE};

    SxEquationContext context = {self->layout, document, font_size, SMALLEST_SCALE * font_size};
    g_autoptr(GArray) statements = sx_statements_list(&document->model);
    const SxStatement *rows = (const SxStatement *)statements->data;
    guint count = MIN(statements->len, MAX_ROWS);
    double column = 0;

    for (guint i = 0; i < count; i++) {
        g_autoptr(SxMathBox) left = rows[i].kind->left(&context, rows[i].index);

        if (left->width <= WIDEST_ALIGNED_SHARE * max_width)
            column = fmax(column, left->width);
    }
    for (guint i = 0; i < count; i++)
        add_row(self, context, rows[i], column, max_width - 2 * EDGE);
    if (count < statements->len)
        add_line(self, sx_math_layout_word(self->layout, "…", font_size), column, LINE_GAP,
                 font_size);
    return self;
}

void
sx_typeset_free(SxTypeset *self)
{
    sx_math_box_free(self->page);
    sx_math_layout_free(self->layout);
    g_free(self);
}

void
sx_typeset_get_size(const SxTypeset *self, double *width, double *height)
{
    *width = self->page->width + EDGE;
    *height = self->height + EDGE;
}

void
sx_typeset_draw(const SxTypeset *self, cairo_t *cr, SxColor color)
{
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(cr);

    sx_math_box_draw(self->page, canvas, color);
}
