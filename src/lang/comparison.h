/* Ghosts and overlays: other documents whose orbits are drawn on a document's own axes, matched by
 * the names of their coordinates. The edits return the new text, like those of edit.h. */
#pragma once

#include "lang/document.h"

/* The document to draw. While a slider moves, its text changes only for a linked overlay, so what
 * was computed from it can be kept by that text. NULL if its values make a setting meaningless. */
SxDocument *sx_comparison_load(const SxDocument *document, guint comparison);

/* Keeps the present values, starts, time and method as a ghost. */
char *sx_edit_pin_ghost(const SxDocument *document);

/* Copies @other into the text, so that the document stands without its file. */
char *sx_edit_add_overlay(const SxDocument *document, const char *label, const SxDocument *other,
                          gboolean linked);

char *sx_edit_remove_comparison(const SxDocument *document, guint comparison);
