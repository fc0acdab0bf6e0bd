/* The range of a variable that has no `var` line. */
#pragma once

#include "lang/document.h"

/* @populations says that the model looks like one of interacting populations. */
SxRange sx_box_guess_range(const SxDocument *document, guint variable, gboolean populations);
