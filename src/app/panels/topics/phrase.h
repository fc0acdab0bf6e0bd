/* Pieces of Pango markup that several topics need. */
#pragma once

#include "analysis/equilibria/equilibria.h"
#include "integrate/record/summary.h"

/* Significant digits in a row's summary, and in its details. */
#define SX_BRIEF_DIGITS 4
#define SX_FULL_DIGITS 7

/* Rows name this many variables, and details this many. */
#define SX_BRIEF_VARIABLES 4
#define SX_FULL_VARIABLES 24

/* These take and free @markup. */
void sx_phrase_append(GString *phrase, char *markup);
void sx_phrase_append_line(GString *phrase, char *markup);

char *sx_phrase_percentage(double share);

char *sx_phrase_variable(const SxSystem *system, guint variable);

/* x = 0.35, y = 0.45 */
char *sx_phrase_state(const SxSystem *system, const double *state);

/* −0.5 + 1.2i, or with @pair −0.5 ± 1.2i */
char *sx_phrase_complex(double complex value, gboolean pair, int digits);

/* The least value, even if it is too small for a double. */
char *sx_phrase_minimum(const SxVariableSummary *summary, int digits);

/* min x */
char *sx_phrase_minimum_key(const SxSystem *system, guint variable);

/* min x 0.0261, min y 0.161 */
char *sx_phrase_minima(const SxSystem *system, const SxSummary *summary);

/* The variables that are worth telling: delayed values and lags only repeat them. */
guint sx_phrase_count_variables(const SxSystem *system);
