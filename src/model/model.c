#include "model/model.h"

const char *
sx_model_coordinate_name(const SxModel *self, guint coordinate)
{
    g_return_val_if_fail(coordinate < self->n_variables + self->n_quantities, "");

    if (coordinate < self->n_variables)
        return self->variables[coordinate].name;
    return self->quantities[coordinate - self->n_variables].name;
}

const char *
sx_model_coordinate_label(const SxModel *self, guint coordinate)
{
    return coordinate < self->n_variables ? self->variables[coordinate].label
                                          : self->quantities[coordinate - self->n_variables].label;
}

gboolean
sx_model_is_noisy(const SxModel *self)
{
    return self->n_sources > 0 || self->n_transitions > 0 || self->n_jumps > 0;
}

gboolean
sx_model_has_delays(const SxModel *self)
{
    return self->n_delayed > 0 && !self->is_map;
}

SxParameterAxis
sx_model_slider_axis(const SxModel *self, guint parameter)
{
    const SxParameter *slider = &self->parameters[parameter];
    return (SxParameterAxis){parameter, slider->log, FALSE, slider->range};
}

double *
sx_model_copy_values(const SxModel *self)
{
    double *values = g_new(double, self->n_parameters);

    for (guint i = 0; i < self->n_parameters; i++)
        values[i] = self->parameters[i].value;
    return values;
}
