/* The Poincaré section and the stroboscopic map, as parts of a portrait. */
#pragma once

#include "portrait/part.h"

/* These return an SxSectionMap, or NULL if there is neither a `section` nor an orbit to suggest
 * one.
 */
gpointer sx_sections_cut(SxPartJob *job);
gpointer sx_sections_strobe(SxPartJob *job);
void sx_section_free(SxSectionMap *self);

gboolean sx_sections_same_input(const SxDocument *a, const SxDocument *b);
