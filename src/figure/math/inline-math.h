/* Mathematics within a line of text. */
#pragma once

#include "figure/canvas/text.h"

/* Takes a formula of a model, or the commonest LaTeX: Greek letters, scripts, accents, signs
 * and fractions. An unknown command is shown as it was typed. */
void sx_text_add_formula(SxText *text, const char *formula);

/* Prose with such formulas between dollar signs. As in Pandoc, a sign opens a formula only before a
 * character that is no space, and closes it only after one and before no digit. So prices stay. */
void sx_text_add_with_math(SxText *text, const char *prose);
