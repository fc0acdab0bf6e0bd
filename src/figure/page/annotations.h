/* Text inside the axes: the document's notes, and the values that a slice holds fixed. */
#pragma once

#include "figure/page/labels.h"
#include "portrait/plane/slice.h"

/* The document's notes that have a place on the axes of @plane. */
void sx_notes_draw(const SxDocument *document, const SxPlane *plane, SxLabels *labels,
                   SxCanvas *canvas, const SxTheme *theme);

/* In the top right corner, what the field holds fixed, if anything. @slice may be NULL. */
void sx_slice_draw_tag(const SxSlice *slice, const SxModel *model, SxRect area, SxCanvas *canvas,
                       const SxTheme *theme);
