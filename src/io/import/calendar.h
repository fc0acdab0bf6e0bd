/* One count of days for all the dated files of a document, from its `calendar` statement. */
#pragma once

#include "io/import/csv/csv.h"

/* Makes the dates in @table count from the calendar of @text. If that has none, or nothing left
 * that used it, the table's own first date becomes the calendar. Gives the text, with any change.
 */
char *sx_calendar_align(const char *text, SxCsv *table);
