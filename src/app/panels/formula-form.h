/* A fold of entries for formulas, which opens by itself when the document has one of them. */
#pragma once

#include "app/panels/formula-row.h"

#include <adwaita.h>

typedef struct {
    const char *title; /* these two are untranslated */
    const char *hint;
    gboolean (*applies)(const SxSystem *system);
    /* With only a first kind, it has a row for each variable; else one for each kind. */
    const SxFormulaKind *kinds[2];
    GtkWidget *(*new_tools)(SxSession *session); /* may be NULL */
} SxFormPlan;

#define SX_TYPE_FORMULA_FORM (sx_formula_form_get_type())
G_DECLARE_FINAL_TYPE(SxFormulaForm, sx_formula_form, SX, FORMULA_FORM, AdwBin)

GtkWidget *sx_formula_form_new(SxSession *session, const SxFormPlan *plan);
