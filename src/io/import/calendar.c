/* The text is searched and not parsed, since it cannot be parsed until its tables are read. */
#include "io/import/calendar.h"

#include "base/date-time.h"
#include "io/import/csv/date.h"

#include <math.h>

#define STATEMENT "^[ \\t]*calendar[ \\t]+\"([^\"\\n]*)\""
#define DATA_OR_TABLE "^[ \\t]*(data[ \\t]+\"|table[ \\t])"

static char *
write_statement(gint64 seconds)
{
    g_autoptr(GDateTime) date = g_date_time_new_from_unix_utc(seconds);
    g_autofree char *words =
        g_date_time_format(date, seconds % (gint64)SX_SECONDS_A_DAY ? "%FT%T" : "%F");

    return g_strdup_printf("calendar \"%s\"", words);
}

char *
sx_calendar_align(const char *text, SxCsv *table)
{
    g_autoptr(GRegex) pattern = g_regex_new(STATEMENT, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    gboolean is_written = g_regex_match(pattern, text, 0, &match);
    g_autofree char *words = is_written ? g_match_info_fetch(match, 1) : NULL;
    g_autoptr(GDateTime) written =
        words && g_regex_match_simple(DATA_OR_TABLE, text, G_REGEX_MULTILINE, 0)
            ? sx_date_time_parse(words)
            : NULL;
    double zero = written ? (double)g_date_time_to_unix(written) : NAN;

    for (guint i = 0; i < table->n_columns; i++) {
        SxCsvColumn *column = &table->columns[i];

        if (!column->has_calendar)
            continue;
        zero = isnan(zero) ? floor(column->earliest) : zero;
        for (guint row = 0; row < table->n_rows; row++)
            column->values[row] += (column->earliest - zero) / SX_SECONDS_A_DAY;
        column->earliest = zero;
    }
    if (written || isnan(zero))
        return g_strdup(text);

    g_autofree char *statement = write_statement((gint64)zero);
    if (is_written)
        return g_regex_replace_literal(pattern, text, -1, 0, statement, 0, NULL);
    return g_strconcat(text, g_str_has_suffix(text, "\n") ? "" : "\n", statement, "\n", NULL);
}
