/* Every gallery model and preset, for the benchmarks that open them. */
#pragma once

#include <glib.h>

/* @name is a model's, followed by ": " and the preset's if there is one. */
typedef void (*SxOpeningFunc)(const char *name, const char *text, gpointer data);

/* Calls @function for those whose name matches one of @patterns, in which * stands for any text,
 * or for all if there is none. */
void sx_openings_foreach(char **patterns, SxOpeningFunc function, gpointer data);
