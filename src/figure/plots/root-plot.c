#include "figure/plots/root-plot.h"

#include "base/range.h"

#define INSET 8.0
#define DOT_RADIUS 2.8
#define TICK 3.0

/* Each half of the plane gets at least this share of what the other needs. */
#define LEAST_SIDE 0.3

typedef struct {
    const SxSketch *sketch;
    SxRange reals;
    double reach; /* of the imaginary parts */
} Plot;

static SxPoint
place(const Plot *self, double complex value)
{
    double share = (creal(value) - self->reals.lo) / (self->reals.hi - self->reals.lo);

    return (SxPoint){self->sketch->area.x + INSET + share * (self->sketch->area.width - 2 * INSET),
                     self->sketch->area.y + self->sketch->area.height / 2 -
                         cimag(value) / self->reach * (self->sketch->area.height / 2 - INSET)};
}

static SxText *
name_part(const char *part)
{
    SxText *text = sx_text_new_plain(SX_SKETCH_TEXT_SIZE, part);

    sx_text_add(text, SX_TEXT_ITALIC, "λ");
    return text;
}

static void
draw_axes(const Plot *self)
{
    SxRect area = self->sketch->area;
    SxPoint origin = place(self, 0), left = place(self, self->reals.lo);
    SxPoint top = place(self, CMPLX(0, self->reach));
    double x = sx_canvas_snap(self->sketch->canvas, origin.x),
           y = sx_canvas_snap(self->sketch->canvas, origin.y);

    sx_canvas_rectangle(self->sketch->canvas,
                        (SxRect){x, area.y, area.x + area.width - x, area.height});
    sx_canvas_fill(self->sketch->canvas, sx_color_fade(self->sketch->theme->alert, 0.08));
    sx_canvas_line(self->sketch->canvas, (SxPoint){area.x, y}, (SxPoint){area.x + area.width, y});
    sx_canvas_line(self->sketch->canvas, (SxPoint){x, area.y}, (SxPoint){x, area.y + area.height});
    sx_canvas_line(self->sketch->canvas, (SxPoint){left.x, y}, (SxPoint){left.x, y + TICK});
    sx_canvas_line(self->sketch->canvas, (SxPoint){x, top.y}, (SxPoint){x + TICK, top.y});
    sx_canvas_stroke(self->sketch->canvas, (SxStroke){self->sketch->theme->faint_ink,
                                                      sx_canvas_hairline(self->sketch->canvas)});
    sx_sketch_write_number(self->sketch, self->reals.lo, 2,
                           (SxPoint){area.x, y + TICK + SX_SKETCH_TEXT_SIZE}, 0);
    sx_sketch_write_number(self->sketch, self->reach, 2,
                           (SxPoint){x + 2 * TICK, top.y + SX_SKETCH_TEXT_SIZE / 3}, 0);
    sx_sketch_write(self->sketch, name_part("Re "),
                    (SxPoint){area.x + area.width - 2, y + TICK + SX_SKETCH_TEXT_SIZE}, 1);
    sx_sketch_write(self->sketch, name_part("Im "),
                    (SxPoint){x + TICK, area.y + area.height - TICK}, 0);
}

void
sx_root_plot_draw(const SxEquilibrium *equilibrium, const SxSketch *sketch)
{
    Plot self = {sketch, {0, 0}};
    SxCanvas *canvas = sketch->canvas;
    const SxTheme *theme = sketch->theme;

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
