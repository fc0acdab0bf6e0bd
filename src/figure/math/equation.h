/* Turns an expression into a box, with the brackets and signs that a book would print. */
#pragma once

#include "figure/math/math-layout.h"
#include "lang/document.h"

/* Beyond this many glyphs in a compositor, the rest is an ellipsis. */
#define SX_EQUATION_MAX_GLYPHS 6000

typedef struct {
    SxMathLayout *layout;
    const SxDocument *document;
    double size;
    double smallest_size;
    double max_width; /* a wider fraction is turned into a product, which can break */
    gboolean in_script;
    gboolean in_fraction;
    guint depth;
} SxEquationContext;

SxMathBox *sx_equation_set(SxEquationContext context, const SxExpr *expr);

/* Appends @expr to a sum that may be empty, with its sign, and in brackets if it could not be a
 * factor without. */
void sx_equation_add_term(SxEquationContext context, SxMathBox *sum, const SxExpr *expr);

/* A map's variable with its step as a subscript. @shift, such as "+1", goes after the letter. */
SxMathBox *sx_equation_set_step(SxEquationContext context, const char *name, const char *shift);
