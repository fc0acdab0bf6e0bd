/* An equation of higher order is held as several of the first, for variables named x, x', x''. */
#pragma once

#include "model/model.h"

/* How many primes its name has. */
guint sx_variable_count_primes(const SxVariable *variable);

/* Whether its rate is just the next variable, so that a reader needs no equation for it. */
gboolean sx_variable_is_lower_derivative(const SxModel *model, guint variable);
