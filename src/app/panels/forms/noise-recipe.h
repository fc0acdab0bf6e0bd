/* The usual kinds of noise that can be added to a model, each with a slider for its strength. */
#pragma once

#include "lang/document.h"
#include "model/system.h"

typedef enum {
    SX_NOISE_NONE,
    SX_NOISE_ENVIRONMENTAL, /* σ x dW */
    SX_NOISE_DEMOGRAPHIC,   /* √(x/N) dW */
    SX_NOISE_ADDITIVE,      /* σ dW */
} SxNoiseRecipe;

/* The document with that noise on every variable whose noise a form can change. NULL if that
 * would pass a limit. */
SxDocument *sx_noise_recipe_apply(SxNoiseRecipe recipe, const SxSystem *system, GError **error);
