/* What the small plots in the findings share: a frame with no room round it, and faint labels. */
#pragma once

#include "figure/page/frame.h"

#define SX_SKETCH_TEXT_SIZE 11.5

typedef struct {
    SxCanvas *canvas;
    const SxTheme *theme;
    SxRect area;
} SxSketch;

/* @at is on the canvas, and @align as in SxAnchor. The first takes over @text. */
void sx_sketch_write(const SxSketch *self, SxText *text, SxPoint at, double align);
void sx_sketch_write_plain(const SxSketch *self, const char *string, SxPoint at, double align);
void sx_sketch_write_number(const SxSketch *self, double value, int digits, SxPoint at,
                            double align);

/* A thin line across @frame, as sx_frame_rule() draws it. */
void sx_sketch_rule(const SxSketch *self, const SxFrame *frame, gboolean upright, double level);
