/* The report of a fit, as JSON. */
#pragma once

#include "analysis/fit/fit-report.h"

char *sx_fit_report_format_json(const SxFitReport *report);
