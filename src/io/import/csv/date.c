#include "io/import/csv/date.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
#define JULIAN_DAY_OF_2000 730120

/* A year of two digits is in the 1900s from here on, as in POSIX. */
#define FIRST_OLD_YEAR 69

static double
start_of_day(guint64 year, guint64 month, guint64 day)
{
    if (year > 9999 || month > 12 || day > 31 ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
        return NAN;

    GDate date;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
    return ((double)g_date_get_julian(&date) - JULIAN_DAY_OF_2000) * SX_SECONDS_A_DAY;
}

static guint64
full_year(guint64 year)
{
    return year >= 100 ? year : year + (year >= FIRST_OLD_YEAR ? 1900 : 2000);
}

/* Reads up to three whole numbers with @separator between them, and gives their count. */
static guint
read_fields(const char **at, char separator, guint64 fields[3])
{
    guint count = 0;
    while (count < 3 && (count == 0 || **at == separator) && g_ascii_isdigit((*at)[count > 0])) {
        char *end;
        fields[count] = g_ascii_strtoull(*at + (count > 0), &end, 10);
        *at = end;
        count++;
    }
    return count;
}

static gboolean
accept(const char **at, const char *word)
{
    const char *start = *at + strspn(*at, " ");
    gboolean found = g_ascii_strncasecmp(start, word, strlen(word)) == 0;

    if (found)
        *at = start + strlen(word);
    return found;
}

/* "14:30", "14:30:00.25" or "2:30 PM". The hours are not limited, since it may be a duration. */
static double
read_clock(const char **at)
{
    guint64 fields[3] = {0};
    guint count = read_fields(at, ':', fields);
    double fraction = 0;

    if (count < 2 || fields[1] > 59 || fields[2] > 60)
        return NAN;
    if (count == 3 && (**at == '.' || **at == ',')) {
        for (double unit = 0.1; g_ascii_isdigit(*++*at); unit /= 10)
            fraction += unit * g_ascii_digit_value(**at);
    }

    gboolean afternoon = accept(at, "pm");
    if (afternoon || accept(at, "am")) {
        if (fields[0] > 12)
            return NAN;
        fields[0] = fields[0] % 12 + (afternoon ? 12 : 0);
    }
    return ((double)fields[0] * 60 + (double)fields[1]) * 60 + (double)fields[2] + fraction;
}

/* How far the zone in all of @at is ahead of UTC: nothing, "Z", "UTC", "+01:00" or "-0330". */
static double
read_zone(const char *at)
{
    if (!accept(&at, "Z") && !accept(&at, "UTC"))
        accept(&at, "GMT");
    if (*at == '\0')
        return 0;

    g_autoptr(GTimeZone) zone = NULL;
    at += strspn(at, " ");
    if ((*at == '+' || *at == '-') && strspn(at + 1, DIGITS ":") == strlen(at + 1))
        zone = g_time_zone_new_identifier(at);
    return zone ? (double)g_time_zone_get_offset(zone, 0) : NAN;
}

/* All that follows a date. */
static double
read_time_of_day(const char *at)
{
    if (*at == '\0')
        return 0;
    if (!strchr(" T", *at++))
        return NAN;

    double clock = read_clock(&at);
    return clock <= SX_SECONDS_A_DAY ? clock - read_zone(at) : NAN;
}

/* "36:00:00", or as pandas has it, "1 days 12:00:00". */
static double
read_duration(const char *text)
{
    char *end;
    double days = (double)g_ascii_strtoll(text, &end, 10);
    const char *at = end;

    if (at == text || !(accept(&at, "days") || accept(&at, "day"))) {
        days = 0;
        at = text;
    } else if (*at == '\0') {
        return days * SX_SECONDS_A_DAY;
    }
    at += at > text ? strspn(at, " ,+") : 0;

    double clock = read_clock(&at);
    return *at == '\0' ? days * SX_SECONDS_A_DAY + clock : NAN;
}

/* What follows the year in "2020Q1", "2020-W05" or "2020M03". */
static double
read_period(guint64 year, const char *at)
{
    guint64 number = 0;

    at += *at == '-' || *at == ' ';
    if (!*at || !g_ascii_string_to_unsigned(at + 1, 10, 1, 53, &number, NULL))
        return NAN;
    if (g_ascii_toupper(*at) == 'Q')
        return start_of_day(year, 3 * number - 2, 1);
    if (g_ascii_toupper(*at) == 'M')
        return start_of_day(year, number, 1);
    if (g_ascii_toupper(*at) != 'W')
        return NAN;

    /* ISO's first week has the fourth of January in it, and 3 January 2000 was a Monday. */
    double weeks = floor((start_of_day(year, 1, 4) / SX_SECONDS_A_DAY - 2) / 7);
    return (2 + 7 * (weeks + (double)number - 1)) * SX_SECONDS_A_DAY;
}

double
sx_date_read(const char *text, SxConvention convention)
{
    gsize first_length = strspn(text, DIGITS);
    char separator = text[first_length];
    const char *at = text;
    guint64 fields[3] = {0};
    guint count = separator && strchr("-/.", separator) ? read_fields(&at, separator, fields) : 0;

    if (count < 2) {
        double period =
            first_length == 4 ? read_period(g_ascii_strtoull(text, NULL, 10), text + 4) : NAN;
        return isnan(period) ? read_duration(text) : period;
    }
    if (count == 2) {
        gboolean year_first = first_length == 4;
        return *at == '\0' && fields[!year_first] >= 1000
                   ? start_of_day(fields[!year_first], fields[year_first], 1)
                   : NAN;
    }
    if (first_length == 4 && *at == '/' && !isnan(sx_date_read(at + 1, convention)))
        return start_of_day(fields[0], fields[1], fields[2]); /* an interval, by its start */
    if (first_length == 4)
        return start_of_day(fields[0], fields[1], fields[2]) + read_time_of_day(at);

    /* No country that writes 1.2.2024 puts the month first. */
    gboolean day_first = convention == SX_CONVENTION_COMMA_OR_DAY || separator == '.';
    return start_of_day(full_year(fields[2]), fields[day_first], fields[!day_first]) +
           read_time_of_day(at);
}

/* From 1 to 12, or 0. A name in English or French may be cut down to three letters. */
static guint
find_month(const char *word)
{
    static const char *const names[][12] = {
        {"january", "february", "march", "april", "may", "june", "july", "august", "september",
         "october", "november", "december"},
        {"janvier", "février", "mars", "avril", "mai", "juin", "juillet", "août", "septembre",
         "octobre", "novembre", "décembre"},
    };
    if (g_utf8_strlen(word, -1) < 3 || g_str_equal(word, "jui"))
        return 0;
    for (gsize language = 0; language < G_N_ELEMENTS(names); language++) {
        for (guint month = 0; month < 12; month++) {
            if (g_str_has_prefix(names[language][month], word))
                return month + 1;
        }
    }
    return 0;
}

static double
read_worded_day(const char *text)
{
    g_autofree char *lower = g_utf8_strdown(text, -1);
    g_auto(GStrv) words = g_strsplit_set(lower, " -/.,", -1);
    guint64 numbers[2] = {0};
    guint n_numbers = 0;
    guint month = 0;

    for (char **word = words; *word; word++) {
        if (month == 0 && (month = find_month(*word)) > 0)
            continue;
        if (**word && (n_numbers == 2 || !g_ascii_string_to_unsigned(*word, 10, 0, 9999,
                                                                     &numbers[n_numbers++], NULL)))
            return NAN;
    }

    /* Spreadsheets write a month as Mar-20, but a day without its year as 20-Mar. */
    if (n_numbers == 1 && g_strv_length(words) == 2 && strchr(text, '-') && find_month(words[0]))
        return start_of_day(full_year(numbers[0]), month, 1);
    if (n_numbers < 2)
        return numbers[0] >= 100 ? start_of_day(numbers[0], month, 1) : NAN;
    return numbers[0] >= 100 ? start_of_day(numbers[0], month, numbers[1])
                             : start_of_day(full_year(numbers[1]), month, numbers[0]);
}

double
sx_date_read_worded(const char *text)
{
    const char *clock = strchr(text, ':');

    while (clock && clock > text && *clock != ' ')
        clock--;
    if (!clock)
        return read_worded_day(text);

    g_autofree char *day = g_strndup(text, clock - text);
    return read_worded_day(day) + read_time_of_day(clock);
}
