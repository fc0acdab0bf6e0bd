/* Particles drifting over a phase plot. The clock runs only while their layer is shown. */
#pragma once

#include "app/views/plot-widget.h"

#define SX_TYPE_PARTICLE_LAYER (sx_particle_layer_get_type())
G_DECLARE_FINAL_TYPE(SxParticleLayer, sx_particle_layer, SX, PARTICLE_LAYER, GtkWidget)

/* To be laid over @plot, at its size. */
GtkWidget *sx_particle_layer_new(SxPlotWidget *plot);
