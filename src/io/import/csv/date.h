/* Dates, times of day and durations as tables have them. Private to this folder. */
#pragma once

#include "io/import/csv/convention.h"

#define SX_SECONDS_A_DAY 86400.0

/* These give seconds, for a date since the start of 2000, or NaN. */

/* @text is ASCII: "2020-03-01T14:30:00Z", "3/1/20 2:30 PM", "2020-03", "2020Q1" or "2 days". */
double sx_date_read(const char *text, SxConvention convention);

/* "1 Mar 2020", "March 1, 2020 14:30", "01-mars-20", "Mar 2020" or "Mar-20". */
double sx_date_read_worded(const char *text);
