/* The range of a variable that has no `var` line. */
#pragma once

#include "lang/document.h"

/* @least, which holds 0 and reaches above it, widened to hold the starts. */
SxRange sx_box_guess_range(const SxDocument *document, guint variable, SxRange least);
