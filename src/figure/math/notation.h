/* Names and numbers as a reader expects them. */
#pragma once

#include <glib.h>

/* Pango markup. With <sub>, Pango 1.50 prints a warning when an ellipsis cuts the subscript. */
#define SX_SUBSCRIPT(text) "<span size='x-small' rise='-2048'>" text "</span>"

/* A name has one run of letters and perhaps a subscript. One with a time argument, such as
 * x(t - tau), has more, and upright signs between them. */
typedef void (*SxNameRunFunc)(const char *text, gboolean italic, gboolean subscript, gpointer data);
void sx_notation_name_runs(const char *name, SxNameRunFunc func, gpointer data);

/* The time @elapsed after @start, as finely as @digits give the elapsed time. */
char *sx_notation_time(double start, double elapsed, int digits);

/* Pango markup: italic, with real Greek and subscripts, so that sigma1 is σ₁. */
char *sx_notation_name_markup(const char *name);

/* Plain text with a real minus sign and at most @digits digits: 0.1667, −4.8×10⁻³⁵. */
char *sx_notation_number(double value, int digits);

/* The same for a number given by its log10, which may lie beyond the doubles. */
char *sx_notation_power(double log10_value, int digits);

/* The same for exactly @digits × 10^@exponent. */
char *sx_notation_decimal(gint64 digits, gint64 exponent);

/* @digits × 10^@exponent written out, with trailing zeros kept: 150 and −2 give 1.50. */
char *sx_notation_fixed(gint64 digits, int exponent);

/* 10⁻³⁵, whatever the exponent. */
char *sx_notation_decade(gint64 exponent);

/* The digit or minus sign that a superscript character stands for, or 0. */
gunichar sx_notation_lower_superscript(gunichar character);

/* The letters of a name as they are shown. @subscript gets NULL if there is none. */
char *sx_notation_split_name(const char *name, char **subscript);

/* "alpha" for α; NULL if @letter is not Greek. */
const char *sx_notation_name_greek(gunichar letter);
