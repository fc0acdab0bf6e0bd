#include "figure/plots/sketch.h"

void
sx_sketch_write(const SxSketch *self, SxText *text, SxPoint at, double align)
{
    sx_canvas_text(self->canvas, text, (SxAnchor){at, align}, self->theme->faint_ink);
    sx_text_free(text);
}

void
sx_sketch_write_plain(const SxSketch *self, const char *string, SxPoint at, double align)
{
    sx_sketch_write(self, sx_text_new_plain(SX_SKETCH_TEXT_SIZE, string), at, align);
}

void
sx_sketch_write_number(const SxSketch *self, double value, int digits, SxPoint at, double align)
{
    SxText *text = sx_text_new(SX_SKETCH_TEXT_SIZE);

    sx_text_add_number(text, value, digits);
    sx_sketch_write(self, text, at, align);
}

void
sx_sketch_rule(const SxSketch *self, const SxFrame *frame, gboolean upright, double level)
{
    sx_frame_rule(frame, self->canvas, upright, level,
                  (SxStroke){self->theme->faint_ink, sx_canvas_hairline(self->canvas)});
}
