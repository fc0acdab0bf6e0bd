/* The tag that says what a field holds fixed. */
#pragma once

#include "figure/page/labels.h"
#include "portrait/plane/slice.h"

/* In the top right corner, what the field holds fixed, if anything. @slice may be NULL. */
void sx_slice_draw_tag(const SxSlice *slice, const SxModel *model, SxRect area, SxCanvas *canvas,
                       const SxTheme *theme);
