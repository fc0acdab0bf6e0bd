/* The parts of a report, for fit-report.c. Each needs the covariance. */
#pragma once

#include "analysis/fit/fit-report.h"

/* fit-profiles.c */
void sx_fit_report_add_intervals(SxFitReport *self, SxObjective *objective);

/* fit-bands.c */
void sx_fit_report_add_bands(SxFitReport *self, GCancellable *cancellable);

/* fit-remarks.c: needs the intervals too. @best may be NULL. */
void sx_fit_report_add_remarks(SxFitReport *self, const SxBestFit *best);
