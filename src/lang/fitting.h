/* From a document's `fit` and `data` statements to a problem, and from its answer back to text. */
#pragma once

#include "lang/document.h"

/* Whether it has observations with times, to which an orbit could be fitted. */
gboolean sx_document_can_fit(const SxDocument *document);

/* All observations with times, against the first orbit. Without an orbit, the observations at its
 * start must give every variable. @system is a document's. Fails with a G_IO_ERROR. */
SxFitProblem *sx_document_make_fit_problem(SxSystem *system, GError **error);

/* With no unknowns, this removes the statement. */
char *sx_edit_set_fit(const SxDocument *document, const SxFitChoice *choice);

/* Writes @values of the problem's unknowns, rounded, into its document. The time grows if it ends
 * before the observations do. NULL if the text would have an error. */
char *sx_edit_apply_fit(const SxFitProblem *problem, const double *values);
