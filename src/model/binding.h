/* A model and a study at one set of parameter values. Immutable, so threads may share it. */
#pragma once

#include "base/arena.h"
#include "base/counted.h"
#include "model/model.h"
#include "model/study.h"

typedef struct {
    SxModel model;
    SxStudy study;
} SxBinding;

/* At the values that @model has. It borrows all that @model and @study point to from @owner, and
 * calls @release on that when it is done with it. Both may be NULL. */
SxBinding *sx_binding_new(const SxModel *model, const SxStudy *study, gpointer owner,
                          GDestroyNotify release);

/* At @values, one for each parameter. Starts, ranges, the time and the period follow their
 * formulas. NULL if one of those loses its meaning, as a negative period does. */
SxBinding *sx_binding_with_values(SxBinding *self, const double *values);

/* A copy that the caller may change until it shares it. New arrays go in @arena, which it owns. */
SxBinding *sx_binding_copy(SxBinding *self, SxArena **arena);

SX_DECLARE_COUNTED(SxBinding, sx_binding)

/* The owner of the binding from which @self was derived. */
gpointer sx_binding_get_owner(const SxBinding *self);
