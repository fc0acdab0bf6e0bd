/* Numbers as text, with a decimal point in every locale. */
#pragma once

#include <glib.h>

typedef struct {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} SxNumberText;

/* The shortest text that reads back as exactly @value: 0.1, 2500, 1e-12. */
SxNumberText sx_number_format(double value);

/* The shortest text for 10^@exponent, which may lie beyond the doubles: 0.01, 2e-500. */
SxNumberText sx_number_format_power(double exponent);

/* The log10 of a plain number such as 2e-500, which may lie beyond the doubles. */
double sx_number_read_log10(const char *digits);

/* The shortest decimal within half of @resolution of @value. */
double sx_number_round(double value, double resolution);
