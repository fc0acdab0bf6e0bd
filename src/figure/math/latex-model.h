/* A model's equations as LaTeX. */
#pragma once

#include "model/model.h"

/* An `align` environment, which needs amsmath. The equations and definitions in it can be pasted
 * back. */
char *sx_latex_write_model(const SxModel *model);
