/* The points of an orbit diagram, on the plane of a bifurcation diagram. */
#pragma once

#include "analysis/bifurcations/orbit-diagram.h"
#include "figure/page/frame.h"
#include "lang/document.h"

/* Writes the view that the document's `diagram` asks for. FALSE if there is no such diagram. */
gboolean sx_orbit_diagram_choose_view(const SxSystem *system, SxOrbitDiagramView *view);

/* Whether it is of the plane's parameter and coordinate, on the same scales. @self may be NULL. */
gboolean sx_orbit_diagram_suits(const SxOrbitDiagram *self, const SxPlane *plane);

/* As one image, darker where the points are denser. */
void sx_orbit_diagram_draw(const SxOrbitDiagram *self, const SxFrame *frame, SxCanvas *canvas,
                           SxColor color);
