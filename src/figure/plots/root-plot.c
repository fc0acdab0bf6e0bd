#include "figure/plots/root-plot.h"

#include "base/range.h"

#define TEXT_SIZE 11.0
#define INSET 8.0
#define DOT_RADIUS 2.8
#define TICK 3.0

/* Each half of the plane gets at least this share of what the other needs. */
#define LEAST_SIDE 0.3

typedef struct {
    SxCanvas *canvas;
    const SxTheme *theme;
    SxRect area;
    SxRange reals;
    double reach; /* of the imaginary parts */
} Plot;

static SxPoint
place(const Plot *self, double complex value)
{
    double share = (creal(value) - self->reals.lo) / (self->reals.hi - self->reals.lo);

    return (SxPoint){self->area.x + INSET + share * (self->area.width - 2 * INSET),
                     self->area.y + self->area.height / 2 -
                         cimag(value) / self->reach * (self->area.height / 2 - INSET)};
}

/* Takes over @text. */
static void
write_text(const Plot *self, SxText *text, SxPoint at, double align)
{
    sx_canvas_text(self->canvas, text, (SxAnchor){at, align}, self->theme->faint_ink);
    sx_text_free(text);
}

static SxText *
name_part(const char *part)
{
    SxText *text = sx_text_new_plain(TEXT_SIZE, part);

    sx_text_add(text, SX_TEXT_ITALIC, "λ");
    return text;
}

static SxText *
name_number(double value)
{
    SxText *text = sx_text_new(TEXT_SIZE);

    sx_text_add_number(text, value, 2);
    return text;
}

static void
draw_axes(const Plot *self)
{
    SxRect area = self->area;
    SxPoint origin = place(self, 0), left = place(self, self->reals.lo);
    SxPoint top = place(self, CMPLX(0, self->reach));
    double x = sx_canvas_snap(self->canvas, origin.x), y = sx_canvas_snap(self->canvas, origin.y);

    sx_canvas_rectangle(self->canvas, (SxRect){x, area.y, area.x + area.width - x, area.height});
    sx_canvas_fill(self->canvas, sx_color_fade(self->theme->alert, 0.08));
    sx_canvas_line(self->canvas, (SxPoint){area.x, y}, (SxPoint){area.x + area.width, y});
    sx_canvas_line(self->canvas, (SxPoint){x, area.y}, (SxPoint){x, area.y + area.height});
    sx_canvas_line(self->canvas, (SxPoint){left.x, y}, (SxPoint){left.x, y + TICK});
    sx_canvas_line(self->canvas, (SxPoint){x, top.y}, (SxPoint){x + TICK, top.y});
    sx_canvas_stroke(self->canvas,
                     (SxStroke){self->theme->faint_ink, sx_canvas_hairline(self->canvas)});
    write_text(self, name_number(self->reals.lo), (SxPoint){area.x, y + TICK + TEXT_SIZE}, 0);
    write_text(self, name_number(self->reach), (SxPoint){x + 2 * TICK, top.y + TEXT_SIZE / 3}, 0);
    write_text(self, name_part("Re "), (SxPoint){area.x + area.width - 2, y + TICK + TEXT_SIZE}, 1);
    write_text(self, name_part("Im "), (SxPoint){x + TICK, area.y + area.height - TICK}, 0);
}

void
sx_root_plot_draw(const SxEquilibrium *equilibrium, SxCanvas *canvas, SxRect area,
                  const SxTheme *theme)
{
    Plot self = {canvas, theme, area, {0, 0}};

    for (guint k = 0; k < equilibrium->n_eigenvalues; k++) {
        double complex root = equilibrium->eigenvalues[k];

        self.reals = sx_range_hull(self.reals, (SxRange){creal(root), creal(root)});
        self.reach = fmax(self.reach, cimag(root));
    }

    double size = sx_range_magnitude(self.reals) > 0 ? sx_range_magnitude(self.reals) : 1;
    self.reals = (SxRange){-sx_round_up(fmax(-self.reals.lo, LEAST_SIDE * size)),
                           fmax(self.reals.hi, LEAST_SIDE * sx_round_up(size))};
    self.reach = sx_round_up(self.reach > 0 ? self.reach : size);
    draw_axes(&self);
    for (guint k = 0; k < equilibrium->n_eigenvalues; k++) {
        double complex root = equilibrium->eigenvalues[k];

        sx_canvas_disc(canvas, place(&self, root), DOT_RADIUS, 4);
        sx_canvas_fill(canvas, creal(root) > 0 ? theme->alert : theme->ink);
    }
}
