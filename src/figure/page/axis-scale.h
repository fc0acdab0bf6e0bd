/* The lines, ticks and titles round a frame. */
#pragma once

#include "figure/page/frame.h"
#include "figure/page/ticks.h"

#define SX_AXIS_TITLE_SIZE 16

/* Cairo 1.16 puts each glyph on a whole pixel, so digits are even only if they are 7 wide. */
#define SX_TICK_LABEL_SIZE 14.0

typedef enum {
    SX_SIDE_BOTTOM,
    SX_SIDE_LEFT,
    SX_SIDE_RIGHT,
    SX_N_SIDES,
} SxSide;

typedef struct {
    SxRange range; /* log10 of the ends on a log scale */
    gboolean log;
    SxText *title;       /* NULL if this side has no scale */
    gboolean unlabelled; /* it has only ticks, since a neighbour has the same scale */
    gboolean
        keeps_depth; /* its title does not move up to its labels, so that it lines up with others */
} SxAxisScale;

gboolean sx_axis_scale_equal(const SxAxisScale *a, const SxAxisScale *b);

/* Its label and name, as in "prey, x". */
void sx_text_add_coordinate(SxText *text, const SxModel *model, guint coordinate);

/* A phrase in which the variables, and parameters that are given a value, are set as names. */
void sx_text_add_prose(SxText *text, const SxDocument *document, const char *prose);

/* A scale titled so. The caller frees the title. */
SxAxisScale sx_axis_scale_for_axis(const SxModel *model, const SxAxis *axis);
SxAxisScale sx_axis_scale_for_parameter(const SxModel *model, const SxAxis *axis);

/* The room that a scale takes beside the frame: for any range, or just for its own. */
double sx_axis_scale_greatest_depth(SxSide side);
double sx_axis_scale_depth(const SxAxisScale *self, SxSide side, double length);

/* The title keeps within @depth. With a @depth of 0 its name alone stands among a bottom scale's
 * labels, which saves a line in a low pane. */
void sx_axis_scale_draw(const SxAxisScale *self, SxCanvas *canvas, SxRect area, SxSide side,
                        double depth, const SxTheme *theme);

/* The title, with what @ticks have taken out of their labels, cut to @length. */
SxText *sx_axis_scale_title(const SxAxisScale *self, const SxTicks *ticks, double length);

void sx_axes_draw_box(SxCanvas *canvas, SxRect area, const SxTheme *theme);

/* A range of values that hardly differ becomes one round them. */
SxRange sx_range_widen(SxRange covered);

/* The range of a scale for such values. A population's starts at 0 if it comes anywhere near. */
SxRange sx_range_pad(SxRange covered, gboolean log);
