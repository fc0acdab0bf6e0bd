/* The forms that let users extend a model without knowing the language. */
#pragma once

#include "app/panels/forms/formula-form.h"

/* With more variables than this, the text is the better tool. */
#define SX_FORM_MAX_VARIABLES 8

extern const SxFormSpec sx_labels_form;
extern const SxFormSpec sx_extinction_form;
extern const SxFormSpec sx_noise_form;
extern const SxFormSpec sx_passage_form;
extern const SxFormSpec sx_reproduction_form;
extern const SxFormSpec sx_candidates_form;
