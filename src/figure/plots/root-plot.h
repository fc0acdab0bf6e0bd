/* A small plot of an equilibrium's eigenvalues or characteristic roots in the complex plane. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "figure/plots/sketch.h"

void sx_root_plot_draw(const SxEquilibrium *equilibrium, const SxSketch *sketch);
