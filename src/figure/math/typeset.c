#include "figure/math/typeset.h"

#include "figure/math/notation.h"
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

/* @left, which it takes, with its sign. That starts at @column, or where @left ends. */
static SxMathBox *
begin_row(const SxEquationContext *s, SxMathBox *left, const char *sign, double column)
{
    SxMathBox *first = sx_math_box_new();

    sx_math_box_place(first, left, fmax(0, column - left->width), 0);
    first->width += EQUALS_SPACE * s->size;
    sx_math_box_append(first, sx_math_layout_word(s->layout, sign, s->size));
    first->width += EQUALS_SPACE * s->size;
    return first;
}

/* Takes both boxes. */
static void
end_row(SxTypeset *self, SxEquationContext s, SxMathBox *first, SxMathBox *right, double max_width)
{
    g_autoptr(SxMathBox) times = sx_math_layout_word(s.layout, "× ", s.size);
    double indent = first->width;
    g_autoptr(GPtrArray) lines = sx_math_box_break(right, max_width - indent, times);

    sx_math_box_free(right);
    sx_math_box_append(first, lines->pdata[0]);
    add_line(self, first, EDGE, self->height > EDGE ? EQUATION_GAP : 0, s.size);
    for (guint i = 1; i < lines->len; i++) {
        SxMathBox *line = lines->pdata[i];
        double x = fmax(0, fmin(indent, max_width - line->width));

        add_line(self, line, EDGE + x, LINE_GAP, s.size);
    }
}

static void
add_row(SxTypeset *self, SxEquationContext s, SxStatement statement, double column,
        double max_width)
{
    SxMathBox *first =
        begin_row(&s, statement.kind->left(&s, statement.index), statement.kind->sign, column);

    s.max_width = max_width - first->width;
    end_row(self, s, first, statement.kind->right(&s, statement.index), max_width);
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

static SxMathBox *
set_matrix(SxEquationContext s, SxMatrix matrix, gboolean in_symbols)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new();

    s.max_width = INFINITY;
    for (guint k = 0; k < matrix.rows * matrix.columns; k++) {
        g_autofree char *numeral = sx_notation_number(matrix.values[k], matrix.columns > 2 ? 3 : 4);

        g_ptr_array_add(cells, in_symbols ? sx_equation_set(s, matrix.formulas[k])
                                          : sx_math_layout_numeral(s.layout, numeral, s.size));
    }
    return cells->len == 1 ? cells->pdata[0]
                           : sx_math_layout_matrix(s.layout, cells, matrix.columns, s.size);
}

/* Those that are not 0. */
static void
add_entries(SxTypeset *self, SxEquationContext s, SxNamedMatrix named, double max_width)
{
    SxMatrix matrix = named.matrix;

    for (guint k = 0; k < matrix.rows * matrix.columns; k++) {
        if (matrix.formulas[k]->kind == SX_EXPR_NUMBER && matrix.formulas[k]->number == 0)
            continue;

        g_autofree char *name =
            g_strdup_printf(matrix.columns < 10 ? "%s_%u%u" : "%s_%u_%u", named.name,
                            k / matrix.columns + 1, k % matrix.columns + 1);
        SxMathBox *first = begin_row(&s, sx_math_layout_name(s.layout, name, s.size), "=", 0);
        s.max_width = max_width - first->width;
        end_row(self, s, first, sx_equation_set(s, matrix.formulas[k]), max_width);
    }
}

static gboolean
is_all_numbers(SxMatrix matrix)
{
    gboolean numbers = TRUE;

    for (guint k = 0; matrix.formulas && k < matrix.rows * matrix.columns; k++) {
        const SxExpr *entry = matrix.formulas[k];
        gboolean negated = entry->kind == SX_EXPR_OP && entry->op == SX_OP_NEGATE;

        numbers &= (negated ? entry->operands[0] : entry)->kind == SX_EXPR_NUMBER;
    }
    return numbers;
}

/* The numbers follow the symbols on the same line if they fit. */
static void
add_matrix(SxTypeset *self, SxEquationContext s, SxNamedMatrix named, double max_width)
{
    SxMathBox *line = begin_row(&s, sx_math_layout_name(s.layout, named.name, s.size), "=", 0);
    g_autoptr(SxMathBox) symbols =
        is_all_numbers(named.matrix) ? NULL : set_matrix(s, named.matrix, TRUE);
    SxMathBox *numbers = set_matrix(s, named.matrix, FALSE);
    double indent = line->width;

    if (symbols && indent + symbols->width > max_width) {
        add_entries(self, s, named, max_width);
    } else if (symbols) {
        SxMathBox *equals = begin_row(&s, sx_math_box_new(), "=", 0);

        sx_math_box_append(line, g_steal_pointer(&symbols));
        if (line->width + equals->width + numbers->width > max_width) {
            add_line(self, line, EDGE, self->height > EDGE ? EQUATION_GAP : 0, s.size);
            line = sx_math_box_new();
            line->width = indent - equals->width;
        }
        sx_math_box_append(line, equals);
    }
    sx_math_box_append(line, numbers);
    add_line(self, line, EDGE, self->height > EDGE ? EQUATION_GAP : 0, s.size);
}

SxTypeset *
sx_typeset_new_for_matrices(const SxDocument *document, const SxNamedMatrix *matrices, guint count,
                            double font_size, double max_width)
{
    SxTypeset *self = g_new(SxTypeset, 1);

    *self = (SxTypeset){sx_math_layout_new(), sx_math_box_new(), EDGE};
    for (guint k = 0; k < count; k++)
        add_matrix(
            self,
            (SxEquationContext){self->layout, document, font_size, SMALLEST_SCALE * font_size},
            matrices[k], max_width - 2 * EDGE);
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
