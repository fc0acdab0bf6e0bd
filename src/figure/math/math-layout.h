/* The typography of mathematics: glyphs, fractions, scripts, roots and fences as boxes.
 * Functions take over the boxes that they are given. Lengths go by @size, the size of the type. */
#pragma once

#include "figure/math/math-box.h"

/* Owns the shaped glyphs, so it must outlive its boxes. */
typedef struct SxMathLayout SxMathLayout;

SxMathLayout *sx_math_layout_new(void);
void sx_math_layout_free(SxMathLayout *self);

/* How many glyphs it has set, for callers that bound their work. */
guint sx_math_layout_count(const SxMathLayout *self);

SxMathBox *sx_math_layout_word(SxMathLayout *self, const char *word, double size);
SxMathBox *sx_math_layout_name(SxMathLayout *self, const char *name, double size);
SxMathBox *sx_math_layout_numeral(SxMathLayout *self, const char *numeral, double size);

/* @kind is that of a fence. */
SxMathBox *sx_math_layout_fenced(SxMathLayout *self, SxMathBox *content, SxMarkKind kind,
                                 double size);

SxMathBox *sx_math_layout_fraction(SxMathBox *numerator, SxMathBox *denominator, double size);
SxMathBox *sx_math_layout_root(SxMathBox *radicand, double size);

/* The exponent starts at @x, so that it can stand over a subscript. */
SxMathBox *sx_math_layout_power(SxMathBox *base, SxMathBox *exponent, double x, double size);
SxMathBox *sx_math_layout_index(SxMathBox *base, SxMathBox *index, double size);

/* @cells, which go row by row, are emptied. */
SxMathBox *sx_math_layout_matrix(SxMathLayout *self, GPtrArray *cells, guint columns, double size);

/* @cells holds a value and its condition for each row, and is emptied. A condition that would
 * reach beyond @max_width goes under its value. */
SxMathBox *sx_math_layout_cases(GPtrArray *cells, double max_width, double size);
