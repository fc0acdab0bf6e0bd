/* Changes to the look of a document's figures. They are as those of edit.h. */
#pragma once

#include "lang/document.h"

/* An @index past the last adds the note, and a @note of NULL removes it. */
char *sx_edit_set_note(const SxDocument *document, guint index, const SxNote *note);

/* Replaces the rules for the same target. One that changes nothing is not written. */
char *sx_edit_set_style(const SxDocument *document, const SxStyleRule *rule);

/* Changes the limits of these axes of the time series. A range of NaN leaves one to the plot. */
char *sx_edit_set_limits(const SxDocument *document, const SxLimit *limits, guint count);

char *sx_edit_set_scales(const SxDocument *document, gboolean equal, gboolean stacked);
char *sx_edit_set_figure(const SxDocument *document, const SxFigureSettings *figure);

/* @formulas is as the user types it, with commas between; "" removes the graph. The new text may
 * fail to parse. */
char *sx_edit_set_graph(const SxDocument *document, int argument, const SxViewAxis *axis,
                        const char *formulas);

/* As it was typed. */
char *sx_edit_get_graph_formula(const SxDocument *document, guint index);
char *sx_edit_get_graph_formulas(const SxDocument *document);

/* Whether the two have the same notes, styles and `figure` statement. */
gboolean sx_edit_keeps_appearance(const SxDocument *before, const SxDocument *after);
