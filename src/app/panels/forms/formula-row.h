/* An entry for one formula of the document. Pressing Enter or leaving it applies the text. An
 * invalid formula stays in the entry, with the error and its quick fixes underneath. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

/* A kind of statement that holds a formula. It has either the first three fields, if there is one
 * for each variable, or the next three. */
typedef struct {
    /* "" for none, and NULL if only the editor can change it. */
    char *(*get)(const SxDocument *document, guint variable);
    /* The new text, which may fail to parse. */
    char *(*set)(const SxDocument *document, guint variable, const char *formula);
    /* Markup to stand before the entry. */
    char *(*label)(const SxDocument *document, guint variable);
    char *(*get_single)(const SxDocument *document);
    char *(*set_single)(const SxDocument *document, const char *formula);
    const char *single_label; /* untranslated */

    /* What to switch on with it, so that its effect is seen. May be NULL. */
    SxLayerSet (*layers)(const SxDocument *document);
    const char *placeholder; /* untranslated */
} SxFormulaKind;

#define SX_TYPE_FORMULA_ROW (sx_formula_row_get_type())
G_DECLARE_FINAL_TYPE(SxFormulaRow, sx_formula_row, SX, FORMULA_ROW, GtkGrid)

GtkWidget *sx_formula_row_new(SxSession *session, const SxFormulaKind *kind, guint variable);

/* Call this at each new document. Returns whether the document has the formula. */
gboolean sx_formula_row_update(SxFormulaRow *self);
