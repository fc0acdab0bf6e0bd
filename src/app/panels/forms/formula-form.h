/* An expander with entries for formulas, which opens by itself when the document has one of
 * them. */
#pragma once

#include "app/panels/forms/formula-row.h"

#include <adwaita.h>

typedef struct {
    const char *title; /* these two are untranslated; the hint may be NULL */
    const char *hint;
    gboolean (*applies)(const SxSystem *system);
    const SxFormulaKind *singles[3];   /* a row each, up to the first NULL */
    const SxFormulaKind *per_variable; /* may be NULL */
    gboolean stays_collapsed;
    GtkWidget *(*new_tools)(SxSession *session); /* may be NULL */
} SxFormSpec;

#define SX_TYPE_FORMULA_FORM (sx_formula_form_get_type())
G_DECLARE_FINAL_TYPE(SxFormulaForm, sx_formula_form, SX, FORMULA_FORM, AdwBin)

GtkWidget *sx_formula_form_new(SxSession *session, const SxFormSpec *spec);
