#include "lang/csv-cell.h"

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
#define LONGEST_VALUE 64
#define SECONDS_A_DAY 86400.0

/* A year of two digits is in the 1900s from here on, as in POSIX. */
#define FIRST_OLD_YEAR 69

static gboolean
is_missing(const char *text)
{
    static const char *const marks[] = {"",     "-",    "–",  "—",    ".",    "..",
                                        "?",    "_",    "na", "n/a",  "#n/a", "nan",
                                        "null", "none", "nd", "n.a.", "n.d."};
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (g_ascii_strcasecmp(text, marks[i]) == 0)
            return TRUE;
    }
    return FALSE;
}

/* The ASCII spelling of a value, or NULL if it has other letters or is too long for one. */
static char *
to_ascii(const char *text)
{
    g_autofree char *plain = strlen(text) <= LONGEST_VALUE ? g_malloc0(LONGEST_VALUE + 1) : NULL;
    for (char *out = plain; plain && *text; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        if (g_unichar_isspace(character) || g_utf8_strchr("'’", -1, character))
            *out++ = ' ';
        else if (g_utf8_strchr("−–", -1, character))
            *out++ = '-';
        else if (character < 0x80)
            *out++ = (char)character;
        else
            return NULL;
    }
    return g_steal_pointer(&plain);
}

static const char *
copy_digits(const char *at, GString *number)
{
    gsize length = strspn(at, DIGITS);
    g_string_append_len(number, at, (gssize)length);
    return at + length;
}

/* Thousands may be marked by spaces, or by whichever of point and comma is not @decimal. */
static double
read_number(const char *at, char decimal)
{
    g_autoptr(GString) number = g_string_new(NULL);
    if (*at == '-' || *at == '+')
        g_string_append_c(number, *at++);

    gboolean may_group = *at != '0' && strspn(at, DIGITS) - 1 < 3;
    at = copy_digits(at, number);
    while (may_group && (*at == ' ' || *at == (decimal == '.' ? ',' : '.')) &&
           strspn(at + 1, DIGITS) == 3)
        at = copy_digits(at + 1, number);
    if (*at == decimal)
        at = copy_digits(at + 1, g_string_append_c(number, '.'));
    if (!strpbrk(number->str, DIGITS))
        return NAN;

    gsize length = strlen(at);
    gboolean percent = length > 0 && at[length - 1] == '%';
    if (percent && strspn(at, " ") == length - 1)
        at = "e-2";
    if (*at && g_ascii_tolower(*at) != 'e')
        return NAN;

    char *end;
    double value = g_ascii_strtod(g_string_append(number, at)->str, &end);
    return *end == '\0' && isfinite(value) ? value : NAN;
}

static double
julian_day(guint64 year, guint64 month, guint64 day)
{
    if (year > 9999 || month > 12 || day > 31 ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
        return NAN;

    GDate date;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
    return g_date_get_julian(&date);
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

/* The part of a day that " 14:30" or "T14:30:00Z" stands for. */
static double
read_clock(const char *at)
{
    if (*at == '\0')
        return 0;

    guint64 fields[3] = {0};
    if (!strchr(" T", *at++) || read_fields(&at, ':', fields) < 2 ||
        (*at && strcmp(at, "Z") != 0) || fields[0] > 24 || fields[1] > 59 || fields[2] > 60)
        return NAN;
    return (double)((fields[0] * 60 + fields[1]) * 60 + fields[2]) / SECONDS_A_DAY;
}

static double
read_date(const char *at, SxHabit habit)
{
    gsize first_length = strspn(at, DIGITS);
    char separator = at[first_length];
    guint64 fields[3] = {0};
    if (!separator || !strchr("-/.", separator) || read_fields(&at, separator, fields) != 3)
        return NAN;

    if (first_length == 4)
        return julian_day(fields[0], fields[1], fields[2]) + read_clock(at);

    /* No country that writes 1.2.2024 puts the month first. */
    gboolean day_first = habit == SX_HABIT_COMMA_OR_DAY || separator == '.';
    return julian_day(full_year(fields[2]), fields[day_first], fields[!day_first]) + read_clock(at);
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

/* "1 Mar 2020", "March 1, 2020", "01-mars-20" or "Mar 2020". */
static double
read_worded_date(const char *text)
{
    g_autofree char *lower = strlen(text) <= LONGEST_VALUE ? g_utf8_strdown(text, -1) : NULL;
    g_auto(GStrv) words = g_strsplit_set(lower ? lower : "", " -/.,", -1);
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
    if (n_numbers < 2)
        return numbers[0] >= 100 ? julian_day(numbers[0], month, 1) : NAN;
    return numbers[0] >= 100 ? julian_day(numbers[0], month, numbers[1])
                             : julian_day(full_year(numbers[1]), month, numbers[0]);
}

SxCellValue
sx_cell_read(const char *text)
{
    if (is_missing(text))
        return (SxCellValue){SX_CELL_EMPTY, {NAN, NAN}};

    g_autofree char *plain = to_ascii(text);
    if (plain) {
        SxCellValue number = {SX_CELL_NUMBER, {read_number(plain, '.'), read_number(plain, ',')}};
        if (!isnan(number.readings[0]) || !isnan(number.readings[1]))
            return number;

        SxCellValue date = {
            SX_CELL_DATE,
            {read_date(plain, SX_HABIT_POINT_OR_MONTH), read_date(plain, SX_HABIT_COMMA_OR_DAY)}};
        if (!isnan(date.readings[0]) || !isnan(date.readings[1]))
            return date;
    }

    double day = read_worded_date(text);
    return (SxCellValue){isnan(day) ? SX_CELL_WORDS : SX_CELL_DATE, {day, day}};
}
