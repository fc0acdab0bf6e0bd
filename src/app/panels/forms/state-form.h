/* An entry for each variable.
 *
 * Signals:
 *   edited: the user has entered a value
 *   activated: and then pressed Enter
 */
#pragma once

#include "lang/document.h"

#include <gtk/gtk.h>

#define SX_TYPE_STATE_FORM (sx_state_form_get_type())
G_DECLARE_FINAL_TYPE(SxStateForm, sx_state_form, SX, STATE_FORM, GtkGrid)

/* A variable whose value is NaN gets no entry, and is read back as NaN. */
void sx_state_form_set(SxStateForm *self, const SxModel *model, const double *state);

/* Takes in what is still being typed. FALSE if that is no number. */
gboolean sx_state_form_commit(SxStateForm *self);

/* NULL unless the form has as many variables as @document. */
double *sx_state_form_read(SxStateForm *self, const SxDocument *document);

/* The same for a start, whose delayed values get no lines while they follow from the others. */
void sx_state_form_set_start(SxStateForm *self, const SxModel *model, const double *state);
double *sx_state_form_read_start(SxStateForm *self, const SxDocument *document);
