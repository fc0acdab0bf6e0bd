/* Brings the angles of a diagram into their ranges. Branches are followed unwrapped. */
#pragma once

#include "analysis/bifurcations/family.h"

/* For the branches from number @first on. One of equilibria is cut where it crosses the ends of an
 * angle's range. The cycles of an unforced flow stay whole, and are only moved by whole turns. */
void sx_seams_cut(SxFamily *family, guint first);
