/* The members of `analyze` that a paper would work out by hand. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "io/export/json.h"

/* Of one equilibrium: `kind`, `order`, `index`, `jacobian`, `trace`, `determinant`, `quantities`
 * and `modes`, as far as it has them. */
void sx_theory_add_local(SxJson *json, SxSystem *system, const SxEquilibrium *equilibrium);

/* `constants`, `reproduction_number` or `suggested_infected`, `lyapunov` and `dulac`, likewise. */
void sx_theory_add_global(SxJson *json, const SxSearch *search, const GPtrArray *equilibria);
