/* A box is a range for each variable. That of one with no `var` line is guessed. */
#pragma once

#include "lang/document.h"

/* @least, which holds 0 and reaches above it, widened to hold the starts. */
SxRange sx_box_guess_range(const SxDocument *document, guint variable, SxRange least);

gboolean sx_box_equal(const SxRange *a, const SxRange *b, guint dimension);
