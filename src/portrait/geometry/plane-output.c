#include "portrait/geometry/plane-output.h"

void
sx_plane_output_evaluate(const SxPoint *points, guint count, double *values, gpointer self)
{
    const SxPlaneOutput *output = self;

    sx_projection_evaluate(output->projection, output->formula, output->index, points, count,
                           values);
}

double
sx_plane_output_at(SxPlaneOutput self, SxPoint point)
{
    double value;

    sx_plane_output_evaluate(&point, 1, &value, &self);
    return value;
}
