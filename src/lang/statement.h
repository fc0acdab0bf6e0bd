/* The statements of the language, for the table in statement.c. Private to this folder.
 *
 * Each function starts after the keyword, if there is one. A `declare` runs in the first pass. */
#pragma once

#include "lang/parser.h"

/* statement-model.c: what the model is */

/* Whether the statement under the cursor has that form; not having it is no error. */
gboolean sx_at_equation(const SxParser *self);
gboolean sx_at_definition(const SxParser *self);

gboolean sx_declare_equation(SxParser *self);
gboolean sx_read_equation(SxParser *self);
gboolean sx_declare_definition(SxParser *self);
gboolean sx_read_definition(SxParser *self);
gboolean sx_declare_parameters(SxParser *self);
gboolean sx_read_parameters(SxParser *self);
gboolean sx_read_variables(SxParser *self);
gboolean sx_read_reset(SxParser *self);
gboolean sx_read_threshold(SxParser *self);

/* statement-figure.c: what is shown, and how it is followed */

gboolean sx_declare_version(SxParser *self);
gboolean sx_read_title(SxParser *self);
gboolean sx_read_about(SxParser *self);
gboolean sx_read_view(SxParser *self);
gboolean sx_read_orbit(SxParser *self);
gboolean sx_read_time(SxParser *self);
gboolean sx_read_method(SxParser *self);
gboolean sx_read_contour(SxParser *self);
gboolean sx_read_region(SxParser *self);
gboolean sx_read_show(SxParser *self);
gboolean sx_read_hide(SxParser *self);
gboolean sx_read_preset(SxParser *self);
gboolean sx_read_preset_values(SxParser *self);

/* statement.c */

/* Reads one of the parts between a preset's semicolons. */
gboolean sx_read_preset_part(SxParser *self);

/* Says that @word belongs to the language, but not to this version of the program. */
gboolean sx_refuse_unsupported(SxParser *self, const SxToken *word, const char *feature);
