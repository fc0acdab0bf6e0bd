#include "figure/typeset.h"

#include "figure/equation.h"

#include <math.h>

/* Shares of the font size. */
#define EQUALS_SPACE 0.3
#define LINE_GAP 0.35
#define EQUATION_GAP 0.6
#define LEAST_ASCENT 0.72
#define LEAST_DESCENT 0.22
#define SMALLEST_SCALE 0.6

/* A left side wider than this share of the width does not push the other equals signs along. */
#define WIDEST_ALIGNED_SHARE 0.34

/* Leaves room for ink that rounding moves. */
#define EDGE 1.0

struct SxTypeset {
    SxCompositor *compositor;
    SxBox *page; /* its baseline is its top */
    double height;
};

typedef struct {
    SxBox *left;
    const SxExpr *right;
} Row;

static SxBox *
differential(const SxSetting *s, const char *name)
{
    SxBox *box = sx_compose_word(s->compositor, "d", s->size);

    sx_box_append(box, sx_compose_name(s->compositor, name, s->size));
    return box;
}

static SxBox *
definition_head(const SxSetting *s, const SxDefinition *definition)
{
    SxBox *box = sx_compose_name(s->compositor, definition->name, s->size);

    for (guint i = 0; i < definition->n_arguments; i++) {
        sx_box_append(box, sx_compose_word(s->compositor, i == 0 ? "(" : ", ", s->size));
        sx_box_append(box, sx_compose_name(s->compositor, definition->arguments[i], s->size));
    }
    if (definition->n_arguments > 0)
        sx_box_append(box, sx_compose_word(s->compositor, ")", s->size));
    return box;
}

static void
add_definitions(GArray *rows, const SxSetting *s, const SxDefinition *definitions, guint count)
{
    for (guint i = 0; i < count && sx_compositor_count(s->compositor) < SX_EQUATION_MAX_GLYPHS / 2;
         i++) {
        Row row = {definition_head(s, &definitions[i]), definitions[i].body};
        g_array_append_val(rows, row);
    }
}

static GArray *
collect_rows(const SxSetting *s)
{
    const SxDocument *document = s->document;
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Row));

    for (guint i = 0; i < document->n_variables; i++) {
        const SxVariable *variable = &document->variables[i];
        Row row = {
            sx_compose_fraction(differential(s, variable->name), differential(s, "t"), s->size),
            variable->rate};

        g_array_append_val(rows, row);
    }
    add_definitions(rows, s, document->quantities, document->n_quantities);
    add_definitions(rows, s, document->functions, document->n_functions);
    return rows;
}

static void
add_line(SxTypeset *self, SxBox *line, double x, double gap, double size)
{
    double baseline = ceil(self->height + gap * size + fmax(line->ascent, LEAST_ASCENT * size));

    self->height = baseline + fmax(line->descent, LEAST_DESCENT * size);
    sx_box_place(self->page, line, x, baseline);
}

static void
add_row(SxTypeset *self, SxSetting s, const Row *row, double column, double max_width)
{
    g_autoptr(SxBox) times = sx_compose_word(s.compositor, "× ", s.size);
    SxBox *first = sx_box_new();

    sx_box_place(first, row->left, fmax(0, column - row->left->width), 0);
    first->width += EQUALS_SPACE * s.size;
    sx_box_append(first, sx_compose_word(s.compositor, "=", s.size));
    first->width += EQUALS_SPACE * s.size;

    double indent = first->width;
    s.max_width = max_width - indent;

    g_autoptr(SxBox) right = sx_equation_set(s, row->right);
    g_autoptr(GPtrArray) lines = sx_box_break(right, s.max_width, times);

    sx_box_append(first, lines->pdata[0]);
    add_line(self, first, EDGE, self->height > EDGE ? EQUATION_GAP : 0, s.size);
    for (guint i = 1; i < lines->len; i++) {
        SxBox *line = lines->pdata[i];
        double x = fmax(0, fmin(indent, max_width - line->width));

        add_line(self, line, EDGE + x, LINE_GAP, s.size);
    }
}

SxTypeset *
sx_typeset_new(const SxDocument *document, double font_size, double max_width)
{
    SxTypeset *self = g_new(SxTypeset, 1);

    *self = (SxTypeset){sx_compositor_new(), sx_box_new(), EDGE};

    SxSetting setting = {self->compositor, document, font_size, SMALLEST_SCALE * font_size};
    g_autoptr(GArray) rows = collect_rows(&setting);
    double column = 0;

    for (guint i = 0; i < rows->len; i++) {
        double width = g_array_index(rows, Row, i).left->width;

        if (width <= WIDEST_ALIGNED_SHARE * max_width)
            column = fmax(column, width);
    }
    for (guint i = 0; i < rows->len; i++)
        add_row(self, setting, &g_array_index(rows, Row, i), column, max_width - 2 * EDGE);
    return self;
}

void
sx_typeset_free(SxTypeset *self)
{
    sx_box_free(self->page);
    sx_compositor_free(self->compositor);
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

    sx_box_draw(self->page, canvas, color);
}
