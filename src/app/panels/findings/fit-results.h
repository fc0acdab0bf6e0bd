/* The report on the fit at the document's present values: estimates, residuals and remarks. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_FIT_RESULTS (sx_fit_results_get_type())
G_DECLARE_FINAL_TYPE(SxFitResults, sx_fit_results, SX, FIT_RESULTS, GtkBox)

GtkWidget *sx_fit_results_new(SxSession *session);

/* Pango markup: a parameter's name, or x(0) for a start. */
char *sx_fit_results_name_unknown(SxUnknown unknown, const SxModel *model);
