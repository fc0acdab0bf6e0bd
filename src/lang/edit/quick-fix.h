/* Fixes that take one click, for a text that failed to parse with an unknown name or an ambiguity.
 * sx_source_error_get_names() tells which apply. Each returns the new text, or NULL if it doesn't.
 */
#pragma once

#include "base/source.h"

/* Declares the unknown name as a parameter. */
char *sx_quick_fix_add_slider(const char *text, const GError *error);

/* Puts what was probably meant in its place. */
char *sx_quick_fix_use_guess(const char *text, const GError *error);

/* Puts the first or the second reading in place of what is ambiguous. */
char *sx_quick_fix_choose_reading(const char *text, const GError *error, guint which);

/* Fixes equations copied from paper: splits products such as xy into their factors, and gives each
 * unknown name a slider. NULL unless there is such a product, something more to fix, and no other
 * error. */
char *sx_quick_fix_all(const char *text);
