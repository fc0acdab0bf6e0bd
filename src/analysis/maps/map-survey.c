#include "analysis/maps/map-survey.h"

#include "analysis/maps/smooth-map.h"

/* In box widths. It is loose, since a return is only a guess for Newton's method. */
#define RETURN 1e-4

SxMapSurvey *
sx_map_survey_new(SxArena *arena, const SxSearch *search, guint lanes)
{
    SxMapSurvey *self = sx_arena_new_aligned(arena, SxMapSurvey, 1);
    gsize n = sx_search_dimension(search);

    self->iterator = sx_iterator_new(arena, search->system, lanes);
    self->iterator->gives_up = TRUE;
    self->search = search;
    self->least = sx_arena_new_aligned(arena, SxRow, n);
    self->greatest = sx_arena_new_aligned(arena, SxRow, n);
    self->marks = sx_arena_new_aligned(arena, SxRow, n);
    self->reaches = sx_arena_new_aligned(arena, SxRow, 2 * n);
    return self;
}

/* A tiny population that grows has not returned, however little it has moved. */
static void
set_marks(SxMapSurvey *self, guint count)
{
    guint n = self->iterator->n;

    sx_lanes_fill(self->periods, 0, count);
    for (guint i = 0; i < n; i++) {
        double width = sx_search_width(self->search, i);
        gboolean population = sx_system_is_population(self->search->system, i);

        for (guint lane = 0; lane < count; lane++) {
            double x = self->iterator->x[i][lane];

            self->least[i][lane] = self->greatest[i][lane] = self->marks[i][lane] = x;
            self->reaches[i][lane] = RETURN * width;
            self->reaches[n + i][lane] = RETURN * (population && x >= 0 ? fmin(x, width) : width);
        }
    }
}

SX_KERNEL void
widen_ranges(SxMapSurvey *self, guint count)
{
    for (guint i = 0; i < self->iterator->n; i++) {
        const double *x = self->iterator->x[i];
        double *least = self->least[i], *greatest = self->greatest[i];

        SX_EACH_LANE (lane, count) {
            least[lane] = sx_lane_choose(x[lane] < least[lane], x[lane], least[lane]);
            greatest[lane] = sx_lane_choose(x[lane] > greatest[lane], x[lane], greatest[lane]);
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(widen_ranges, SxMapSurvey *);

static void
note_returns(SxMapSurvey *self, guint count, guint step)
{
    guint n = self->iterator->n;
    double *gaps = self->gaps;

    sx_lanes_copy(gaps, self->periods, count);
    for (guint i = 0; i < n; i++) {
        const double *x = self->iterator->x[i], *mark = self->marks[i];
        const double *down = self->reaches[i], *up = self->reaches[n + i];

        SX_EACH_LANE (lane, count) {
            double move = x[lane] - mark[lane];
            double excess = MAX(move - up[lane], -move - down[lane]);

            gaps[lane] = MAX(gaps[lane], excess);
        }
    }
    SX_EACH_LANE (lane, count)
        self->periods[lane] += gaps[lane] > 0 ? 0 : (double)step;
}

void
sx_map_survey_run(SxMapSurvey *self, guint count, guint steps)
{
    guint rhythm = sx_map_get_rhythm(self->search->system);

    set_marks(self, count);
    for (guint step = 1; step <= steps; step++) {
        sx_iterator_step(self->iterator, count);
        widen_ranges_for[self->iterator->vectors](self, count);
        if (rhythm > 0 && step % rhythm == 0 && step <= SX_MAX_MAP_PERIOD)
            note_returns(self, count, step);
    }
}
