/* Equilibria along one parameter as a continuation problem, and the branches that its curves give.
 */
#pragma once

#include "analysis/bifurcations/equilibria/face.h"

/* Test 0 is the parameter's part of the tangent, which is 0 at a fold. Test 1 + k is the real part
 * of eigenvalue k: first those within the face, falling, and then the absent variables' growth.
 * With delays those show only the real roots, and the rightmost characteristic roots follow. */
void sx_equilibrium_problem_set(SxFace *face);

/* Adds a branch and its special points to the diagram. */
void sx_equilibrium_problem_record(SxFace *face, const SxArclengthCurve *curve);

/* Whether a real eigenvalue crosses 0 at @point while the branch goes straight on. */
gboolean sx_equilibrium_problem_is_branching(SxFace *face, const SxCurvePoint *point);
