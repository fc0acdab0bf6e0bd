/* Reads a branch of equilibria and its special points off a trail. */
#pragma once

#include "analysis/bifurcation/face.h"

/* Adds both to the diagram. @trail has its zeros inserted. */
void sx_equilibrium_points_record(SxFace *face, const SxTrail *trail);

/* Whether a real eigenvalue crosses 0 at @point while the branch goes straight on. */
gboolean sx_equilibrium_points_is_branching(SxFace *face, const SxWaypoint *point);
