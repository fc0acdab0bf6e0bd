/* The cycles along the diagram's parameter, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns the SxDiagram that the document asks for; NULL if there is no parameter. */
gpointer sx_cycle_family_compute(SxPartJob *job);

/* Whether @diagram is that of @system too. */
gboolean sx_cycle_family_holds_for(gconstpointer diagram, SxSystem *system);

/* Returns SxFamilyMember. */
GPtrArray *sx_cycle_family_draw(gconstpointer diagram, SxProjection *projection);
