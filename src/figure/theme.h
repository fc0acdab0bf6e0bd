/* The colours of a figure. */
#pragma once

#include <glib.h>

typedef struct {
    double red;
    double green;
    double blue;
    double alpha;
} SxColor;

typedef struct {
    SxColor paper;
    SxColor ink;
    SxColor field;
    SxColor cycle;
} SxTheme;

const SxTheme *sx_theme_get(gboolean dark);
SxColor sx_theme_orbit_color(const SxTheme *self, guint orbit);
SxColor sx_theme_variable_color(const SxTheme *self, guint variable);
