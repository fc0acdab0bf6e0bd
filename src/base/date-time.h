/* Dates as a document writes them. */
#pragma once

#include <glib.h>

/* "2020-01-05" or "2020-01-05T14:30:00", in UTC; NULL for anything else. */
static inline GDateTime *
sx_date_time_parse(const char *text)
{
    g_autofree char *full = g_strconcat(text, strchr(text, 'T') ? "Z" : "T00:00:00Z", NULL);

    return g_date_time_new_from_iso8601(full, NULL);
}
