/* The typography of mathematics: glyphs, fractions, scripts, roots and fences as boxes.
 * Functions take over the boxes that they are given. Lengths go by @size, the size of the type. */
#pragma once

#include "figure/math/box.h"

/* Owns the shaped glyphs, so it must outlive its boxes. */
typedef struct SxCompositor SxCompositor;

SxCompositor *sx_compositor_new(void);
void sx_compositor_free(SxCompositor *self);

/* How many glyphs it has set, for callers that bound their work. */
guint sx_compositor_count(const SxCompositor *self);

SxBox *sx_compose_word(SxCompositor *self, const char *word, double size);
SxBox *sx_compose_name(SxCompositor *self, const char *name, double size);
SxBox *sx_compose_numeral(SxCompositor *self, const char *numeral, double size);

/* @kind is that of a fence. */
SxBox *sx_compose_fenced(SxCompositor *self, SxBox *content, SxMarkKind kind, double size);

SxBox *sx_compose_fraction(SxBox *numerator, SxBox *denominator, double size);
SxBox *sx_compose_root(SxBox *radicand, double size);

/* The exponent starts at @x, so that it can stand over a subscript. */
SxBox *sx_compose_power(SxBox *base, SxBox *exponent, double x, double size);
SxBox *sx_compose_index(SxBox *base, SxBox *index, double size);

/* @cells holds a value and its condition for each row, and is emptied. A condition that would
 * reach beyond @max_width goes under its value. */
SxBox *sx_compose_cases(GPtrArray *cells, double max_width, double size);
