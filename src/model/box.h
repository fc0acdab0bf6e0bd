/* A box is a range for each variable. */
#pragma once

#include "lang/document.h"

/* The next round number at or above @length, which is positive. */
double sx_round_up(double length);

gboolean sx_box_equal(const SxRange *a, const SxRange *b, guint dimension);
