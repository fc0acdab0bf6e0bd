#include "io/import/csv/cell.h"

#include "io/import/csv/date.h"

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
#define LONGEST_VALUE 64

static gboolean
is_missing(const char *lower)
{
    static const char *const marks[] = {"",     "-",    "–",   "—",    ".",    "..",   "?",
                                        "_",    "na",   "n/a", "nan",  "-nan", "nat",  "<na>",
                                        "null", "none", "nd",  "n.a.", "n.d.", "#n/a", NULL};
    gboolean is_formula_error =
        (*lower == '#' && (g_str_has_suffix(lower, "!") || g_str_has_suffix(lower, "?")) &&
         !strchr(lower, ' ')) ||
        g_str_has_prefix(lower, "err:");

    return is_formula_error || g_strv_contains(marks, lower);
}

static gboolean
is_infinite(const char *lower)
{
    static const char *const marks[] = {"inf", "infinity", "∞", NULL};

    return g_strv_contains(marks, lower + (*lower == '-' || *lower == '+'));
}

/* The ASCII spelling of a value, or NULL if it has other letters. */
static char *
to_ascii(const char *text)
{
    g_autofree char *plain = g_malloc0(strlen(text) + 1);
    for (char *out = plain; *text; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        if (g_unichar_isspace(character) || g_utf8_strchr("'’", -1, character))
            *out++ = ' ';
        else if (g_utf8_strchr("−–", -1, character))
            *out++ = '-';
        else if (character >= 0xff01 && character <= 0xff5e) /* full-width forms */
            *out++ = (char)(character - 0xff01 + '!');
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
    if (*at && !strchr("eEdD", *at)) /* Fortran has D */
        return NAN;
    if (*at)
        g_string_append_printf(number, "e%s", at + 1);

    char *end;
    double value = g_ascii_strtod(number->str, &end);
    return *end == '\0' && isfinite(value) ? value : NAN;
}

SxCellValue
sx_cell_read(const char *text)
{
    if (strlen(text) > LONGEST_VALUE)
        return (SxCellValue){SX_CELL_WORDS, {NAN, NAN}};

    g_autofree char *lower = g_ascii_strdown(text, -1);
    if (is_missing(lower) || is_infinite(lower))
        return (SxCellValue){SX_CELL_EMPTY, {NAN, NAN}, is_infinite(lower)};

    g_autofree char *plain = to_ascii(text);
    if (plain) {
        SxCellValue number = {SX_CELL_NUMBER, {read_number(plain, '.'), read_number(plain, ',')}};
        if (!isnan(number.readings[0]) || !isnan(number.readings[1]))
            return number;

        SxCellValue date = {SX_CELL_DATE,
                            {sx_date_read(plain, SX_CONVENTION_POINT_OR_MONTH),
                             sx_date_read(plain, SX_CONVENTION_COMMA_OR_DAY)}};
        if (!isnan(date.readings[0]) || !isnan(date.readings[1]))
            return date;
    }

    double date = sx_date_read_worded(text);
    return (SxCellValue){isnan(date) ? SX_CELL_WORDS : SX_CELL_DATE, {date, date}};
}
