/* What the tests of bifurcations share. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "support/support.h"

#define SQUARE_BOX "var x in [-2, 2]\nvar y in [-2, 2]\n"

/* Over the slider of the parameter @name. */
SxSweep sx_test_sweep(SxSystem *system, const char *name);

/* The equilibria alone, or the cycles too. Both assert what holds for every diagram. */
SxDiagram *sx_test_equilibria(const char *text, const char *name);
SxDiagram *sx_test_diagram(const char *text, const char *name);
SxDiagram *sx_test_gallery_diagram(const char *model, const char *name);

/* @types is the points' names in order, as in "fold hopf". */
void sx_assert_points(const SxDiagram *diagram, const char *types);

/* The point of @type within @distance of @value, which must exist. */
const SxBifurcation *sx_assert_point(const SxDiagram *diagram, SxBifurcationType type, double value,
                                     double distance);

/* Branch number @index among those of cycles; NULL if there are not so many. */
const SxBranch *sx_test_cycle_branch(const SxDiagram *diagram, guint index);
