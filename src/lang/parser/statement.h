/* The statements of the language, for the table in statement.c. Private to this folder.
 *
 * Each function starts after the keyword, if there is one. A `declare` runs in the first pass. */
#pragma once

#include "lang/parser/parser.h"

/* statement-model.c: what the model is */

/* Whether it is a name such as dx. */
gboolean sx_token_starts_with_d(const SxToken *token);

/* The variable whose rate the statement gives; NULL if it is no equation. */
const char *sx_equation_variable(const SxToken *first);

/* The length in tokens of `a =` or `f(u, v) =`, or 0. */
guint sx_measure_definition_head(const SxToken *first);

gboolean sx_declare_variable(SxParser *self, const char *name, SxSpan span);
gboolean sx_declare_equation(SxParser *self);
gboolean sx_declare_quantity(SxParser *self, const SxToken *name);
gboolean sx_declare_function(SxParser *self);
gboolean sx_read_equation(SxParser *self);
gboolean sx_declare_definition(SxParser *self);
gboolean sx_read_definition(SxParser *self);
gboolean sx_declare_parameters(SxParser *self);
gboolean sx_read_parameters(SxParser *self);
gboolean sx_read_variables(SxParser *self);
gboolean sx_read_reset(SxParser *self);
gboolean sx_read_threshold(SxParser *self);
gboolean sx_read_start_time(SxParser *self);

/* statement-table.c and statement-solve.c */

gboolean sx_declare_table(SxParser *self);
gboolean sx_read_table(SxParser *self);

/* Once all is read: refuses f(t) for a table of calendar years or the like, while orbits start at
 * 0. */
gboolean sx_check_table_call(SxParser *self, const SxExpr *call);

gboolean sx_declare_unknowns(SxParser *self);
gboolean sx_read_constraint(SxParser *self);

/* convolution.c */

/* Adds the variables of the definition under the cursor, if that is a convolution. All else must
 * have been declared, but for the shifts. */
gboolean sx_declare_convolution(SxParser *self);
gboolean sx_read_signal(SxParser *self, const SxDefinition *quantity);

/* statement-figure.c: what is shown, and how it is followed */

/* These note the statement that runs up to the cursor; the second is for a kind that stands once.
 */
SxSite *sx_add_site(SxParser *self, SxSiteKind kind, const SxToken *first);
gboolean sx_add_only_site(SxParser *self, SxSiteKind kind, const SxToken *keyword);

/* `a = 1, b = 2`, for variables or for parameters. Fills the values of @site. */
gboolean sx_parse_values(SxParser *self, SxExprKind names, SxSite *site);

const char *sx_parse_text(SxParser *self);

/* The parts of a preset, a ghost or a panel. */
gboolean sx_read_variant(SxParser *self, int preset);

gboolean sx_read_version(SxParser *self);
gboolean sx_read_title(SxParser *self);
gboolean sx_read_about(SxParser *self);
gboolean sx_read_view(SxParser *self);
gboolean sx_read_camera(SxParser *self);
gboolean sx_read_orbit(SxParser *self);
gboolean sx_read_time(SxParser *self);
gboolean sx_read_method(SxParser *self);
gboolean sx_read_contour(SxParser *self);
gboolean sx_read_region(SxParser *self);
gboolean sx_read_show(SxParser *self);
gboolean sx_read_hide(SxParser *self);
gboolean sx_read_preset(SxParser *self);
gboolean sx_read_preset_values(SxParser *self);

/* statement-appearance.c */

gboolean sx_read_note(SxParser *self);
gboolean sx_read_style(SxParser *self);
gboolean sx_read_limits(SxParser *self);
gboolean sx_read_scales(SxParser *self);
gboolean sx_read_graph(SxParser *self);
gboolean sx_read_figure(SxParser *self);
gboolean sx_read_panel(SxParser *self);

/* statement-noise.c */

gboolean sx_declare_switch(SxParser *self);
gboolean sx_read_switch(SxParser *self);
gboolean sx_check_noise(SxParser *self);
gboolean sx_declare_jump(SxParser *self);
gboolean sx_read_jump(SxParser *self);
gboolean sx_read_seed(SxParser *self);

/* statement-analysis.c */

gboolean sx_read_period(SxParser *self);
gboolean sx_read_individuals(SxParser *self);
gboolean sx_read_horizon(SxParser *self);
gboolean sx_read_moment(SxParser *self);
gboolean sx_read_slice(SxParser *self);
gboolean sx_read_section(SxParser *self);
gboolean sx_read_lyapunov(SxParser *self);
gboolean sx_read_dulac(SxParser *self);
gboolean sx_read_infected(SxParser *self);
gboolean sx_read_passage(SxParser *self);
gboolean sx_read_series(SxParser *self);
gboolean sx_read_returns(SxParser *self);
gboolean sx_read_transient(SxParser *self);
gboolean sx_read_diagram(SxParser *self);
gboolean sx_read_regimes(SxParser *self);

/* statement-comparison.c */

gboolean sx_read_data(SxParser *self);
gboolean sx_read_calendar(SxParser *self);
gboolean sx_read_fit(SxParser *self);
gboolean sx_read_ghost(SxParser *self);
gboolean sx_read_overlay(SxParser *self);

/* statement-initial.c */

gboolean sx_is_initial_value(const SxToken *first);
gboolean sx_read_initial_value(SxParser *self);

/* implicit.c: the first reads both sides, and the second gives the rates once all are read */

gboolean sx_read_implicit(SxParser *self, guint variable);
gboolean sx_solve_implicit(SxParser *self);

/* lists.c, derivatives.c and letter-runs.c; each replaces the tokens */

gboolean sx_expand_lists(SxParser *parser);
gboolean sx_reduce_derivatives(SxParser *parser);
void sx_part_letter_runs(SxParser *parser);

/* family.c */

/* Makes x3 of x, and A1_2 of A1. */
void sx_name_add_index(GString *name, int index);

/* Replaces the tokens by ones without indices. */
gboolean sx_expand_families(SxParser *parser);

/* time-arguments.c */

/* Replaces the tokens by ones without time arguments, and notes whether the model is a map. */
gboolean sx_rewrite_time_arguments(SxParser *parser);

/* shifts.c */

/* Does nothing if one of that name is known. */
void sx_parser_add_shift(SxParser *self, SxShift shift);

/* These follow the passes of those names over the statements. */
gboolean sx_declare_shifts(SxParser *self);
gboolean sx_read_shifts(SxParser *self);

gboolean sx_read_history(SxParser *self);

/* Once the model is measured: checks the histories, and gives the starts their pasts. */
gboolean sx_complete_starts(SxParser *self);

/* statement.c */

/* Reads one of the parts between a preset's semicolons. */
gboolean sx_read_preset_part(SxParser *self);

typedef struct {
    const char *keyword;
    const char *summary; /* untranslated */
    gboolean in_presets;
} SxStatementInfo;

/* FALSE after the last statement. */
gboolean sx_statement_get_info(guint index, SxStatementInfo *info);
