/* Changes to a document. Each returns the new text, with comments and layout as they were.
 * Numbers are written in their shortest exact form, so round them first. */
#pragma once

#include "lang/document.h"

char *sx_edit_set_parameter(const SxDocument *document, guint parameter, double value);
char *sx_edit_set_parameter_range(const SxDocument *document, guint parameter, SxRange range,
                                  gboolean log);

/* Whether the two texts differ in nothing but the value of @parameter. */
gboolean sx_edit_only_sets_parameter(const SxDocument *before, const SxDocument *after,
                                     guint parameter);

/* @states holds @count starts, one after another. */
char *sx_edit_add_orbits(const SxDocument *document, const double *states, guint count);
char *sx_edit_move_orbit(const SxDocument *document, guint orbit, const double *state);
char *sx_edit_remove_orbit(const SxDocument *document, guint orbit);
char *sx_edit_clear_orbits(const SxDocument *document);

char *sx_edit_set_view(const SxDocument *document, const SxViewAxis *axes, guint n_axes);
char *sx_edit_set_camera(const SxDocument *document, SxCamera camera);
char *sx_edit_set_time(const SxDocument *document, double time);

/* A fixed scheme that is `interpolated` stays so. */
char *sx_edit_set_method(const SxDocument *document, SxMethod method);

char *sx_edit_set_layers(const SxDocument *document, SxLayerSet layers);
char *sx_edit_show_layer(const SxDocument *document, SxLayer layer, gboolean shown);

char *sx_edit_set_horizon(const SxDocument *document, double horizon);
char *sx_edit_set_moment(const SxDocument *document, double moment);
char *sx_edit_set_series(const SxDocument *document, const SxSeriesPanel *series);

/* 0 or NULL removes the statement. */
char *sx_edit_set_seed(const SxDocument *document, guint64 seed);
char *sx_edit_set_period(const SxDocument *document, double period);
char *sx_edit_set_individuals(const SxDocument *document, double individuals);
char *sx_edit_set_slice(const SxDocument *document, const double *slice);
char *sx_edit_set_section(const SxDocument *document, const SxPoincareSection *section);
char *sx_edit_set_returns(const SxDocument *document, const SxViewAxis *value);
char *sx_edit_set_transient(const SxDocument *document, double transient);
char *sx_edit_set_diagram(const SxDocument *document, const SxDiagramPanel *diagram);
char *sx_edit_set_regimes(const SxDocument *document, const SxParameterAxis *axes);

/* The candidates as the user types them; "" for none. The new text may fail to parse. */
char *sx_edit_get_lyapunov(const SxDocument *document);
char *sx_edit_get_dulac(const SxDocument *document);
char *sx_edit_set_lyapunov(const SxDocument *document, const char *formula);
char *sx_edit_set_dulac(const SxDocument *document, const char *formula);

/* Likewise the infected variables, and the condition of the first passage. */
char *sx_edit_get_infected(const SxDocument *document);
char *sx_edit_get_passage(const SxDocument *document);
char *sx_edit_set_infected(const SxDocument *document, const char *names);
char *sx_edit_set_passage(const SxDocument *document, const char *condition);

/* Writes the preset's values and statements over the document's own. */
char *sx_edit_apply_preset(const SxDocument *document, guint preset);

/* Takes back from @original all that a preset can replace, as far as its names still exist. */
char *sx_edit_restore_settings(const SxDocument *document, const SxDocument *original);

/* The text as it is saved: with its `separatrix` line. */
char *sx_edit_stamp_version(const SxDocument *document);
