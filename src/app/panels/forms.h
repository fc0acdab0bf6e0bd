/* The forms that add to a model without a word of the language. */
#pragma once

#include "app/panels/formula-form.h"

/* With more variables than this, the text is the better tool. */
#define SX_FORM_MAX_VARIABLES 8

extern const SxFormPlan sx_labels_form;
extern const SxFormPlan sx_extinction_form;
extern const SxFormPlan sx_noise_form;
extern const SxFormPlan sx_candidates_form;
