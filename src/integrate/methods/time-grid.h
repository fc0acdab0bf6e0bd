/* The times of fixed steps. Each is computed from its number, so that rounding does not add up. */
#pragma once

/* A last step shorter than this share of a step is a rounding error in duration / step. */
#define SX_SLIVER 1e-6

typedef struct {
    double start;
    double end;
    double step; /* negative if the end is before the start */
} SxTimeGrid;

/* The time at which step @number ends; the first is number 1. */
static inline double
sx_time_grid_time(SxTimeGrid self, double number)
{
    double time = self.start + number * self.step;

    return (self.end - time) / self.step < SX_SLIVER ? self.end : time;
}

/* The size of that step. The last is shortened to end on time. */
static inline double
sx_time_grid_size(SxTimeGrid self, double number)
{
    double left = (self.end - self.start) / self.step - number;

    return left < -SX_SLIVER ? self.end - (self.start + (number - 1) * self.step) : self.step;
}
