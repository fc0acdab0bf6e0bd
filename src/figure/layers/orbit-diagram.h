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

/* The exponents keep to this share of the plot's height, at the bottom. */
#define SX_EXPONENTS_SHARE 0.28

/* These two need a diagram with exponents. The frame is to have that vertical range. */
SxRange sx_exponents_choose_range(const SxOrbitDiagram *self);
void sx_exponents_draw(const SxOrbitDiagram *self, const SxFrame *frame, SxCanvas *canvas,
                       SxStroke line);
