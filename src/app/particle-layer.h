/* Particles drifting over a phase canvas. The clock runs only while their layer is shown. */
#pragma once

#include "app/canvas.h"

#define SX_TYPE_PARTICLE_LAYER (sx_particle_layer_get_type())
G_DECLARE_FINAL_TYPE(SxParticleLayer, sx_particle_layer, SX, PARTICLE_LAYER, GtkWidget)

/* To be laid over @canvas, at its size. */
GtkWidget *sx_particle_layer_new(SxCanvas *canvas);
