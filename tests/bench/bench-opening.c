/* The CPU time of all that the window computes when it opens a gallery model or preset, without a
 * window. Unlike the wall clock, it can be read on a busy machine. */
#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/bifurcations/regimes/regions.h"
#include "base/setup.h"
#include "bench.h"
#include "figure/figure.h"
#include "figure/layers/orbit-diagram.h"
#include "figure/plots/diagram-view.h"
#include "figure/plots/returns-view.h"
#include "openings.h"

#include <stdio.h>

#define WIDTH 900
#define HEIGHT 560
#define MAX_MARKED_VARIABLES 8
#define BUDGET 2 /* seconds: one on each of two cores */

typedef struct {
    gboolean lists_points;
    double total;
    guint count;
    guint n_over;
} Bench;

static void
compute_portrait(Bench *self, SxSystem *system)
{
    SxPlane plane = sx_plane_from_document(system, WIDTH, HEIGHT);
    g_autoptr(SxPortrait) portrait = sx_portrait_new(system, &plane, 0, NULL);

    for (SxStage stage = 0; stage < SX_N_STAGES; stage++) {
        g_autoptr(SxPortrait) before = portrait;

        portrait = sx_portrait_advance(before, stage, NULL);
    }
}

static void
compute_along(Bench *self, SxSystem *system, SxSweep sweep)
{
    double began = sx_bench_cpu_clock();
    g_autoptr(SxDiagram) equilibria = sx_diagram_new(system, sweep, NULL);
    double between = sx_bench_cpu_clock();
    g_autoptr(SxDiagram) diagram = sx_diagram_with_cycles(equilibria, NULL);

    if (!self->lists_points)
        return;
    printf("    %s (%.2f + %.2f s), %u branches:",
           sx_system_get_model(system)->parameters[sweep.parameter].name, between - began,
           sx_bench_cpu_clock() - between, diagram->branches->len);
    for (guint k = 0; k < diagram->points->len; k++)
        printf(" %s %.6g", sx_bifurcation_type_name(sx_diagram_point(diagram, k)->type),
               sx_diagram_point(diagram, k)->value);
    printf("%s\n", diagram->notes & SX_DIAGRAM_NOTE_INCOMPLETE ? " (incomplete)" : "");
}

static gboolean
is_marked(SxSystem *system)
{
    return sx_system_get_dimension(system) <= MAX_MARKED_VARIABLES;
}

/* The pane shares the diagram of its slider, if it has that range. */
static void
compute_diagram(Bench *self, SxSystem *system)
{
    const SxDocument *document = sx_document_of(system);

    if (!document->diagram->written)
        return;

    SxSweep sweep = sx_sweep_of_axis(&document->model, &document->diagram->along);
    if (!is_marked(system) ||
        !sx_sweep_equal(sweep, sx_sweep_of_slider(&document->model, sweep.parameter)))
        compute_along(self, system, sweep);
}

static void
compute_marks(Bench *self, SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);

    for (guint p = 0; is_marked(system) && p < model->n_parameters; p++)
        compute_along(self, system, sx_sweep_of_slider(model, p));
}

static void
compute_long_runs(Bench *self, SxSystem *system)
{
    const SxDocument *document = sx_document_of(system);
    SxOrbitDiagramView view;

    for (int draft = TRUE; draft >= FALSE; draft--) {
        if (document->diagram->written && sx_orbit_diagram_choose_view(system, &view))
            sx_orbit_diagram_unref(sx_orbit_diagram_new(
                system, view, sx_orbit_diagram_choose_size(system, draft), 0, NULL));
    }
    if (document->returns->written)
        sx_returns_unref(sx_returns_new(system, sx_returns_view_rule(system), NULL));
}

static void
compute_regimes(Bench *self, SxSystem *system)
{
    const SxDocument *document = sx_document_of(system);

    if (!document->regimes->written)
        return;

    g_autoptr(SxRegimeMap) map =
        sx_regime_map_new(system, document->regimes->axes, SX_REGIME_MAP_DEFAULT_GRID);
    while (!map->complete) {
        g_autoptr(SxRegimeMap) coarser = map;

        map = sx_regime_map_refine(coarser, 0, NULL);
    }

    SxSweep sweeps[] = {sx_regime_map_sweep(map, 0), sx_regime_map_sweep(map, 1)};
    g_autoptr(SxBifurcationSet) set = sx_bifurcation_set_new(system, sweeps, NULL);
    sx_regions_unref(sx_regions_survey(map, set, NULL, NULL));
}

static const struct {
    const char *name;
    void (*compute)(Bench *self, SxSystem *system);
} columns[] = {
    {"portrait", compute_portrait}, {"marks", compute_marks},     {"diagram", compute_diagram},
    {"runs", compute_long_runs},    {"regimes", compute_regimes},
};

static void
open_case(const char *name, const char *text, gpointer data)
{
    Bench *self = data;
    double times[G_N_ELEMENTS(columns) + 2] = {sx_bench_cpu_clock()};
    g_autoptr(SxDocument) document = sx_document_parse(text, NULL);
    g_autoptr(SxSystem) system = sx_document_compile_with_auto_range(document, NULL);

    times[1] = sx_bench_cpu_clock();
    for (guint k = 0; k < G_N_ELEMENTS(columns); k++) {
        columns[k].compute(self, system);
        times[k + 2] = sx_bench_cpu_clock();
    }

    double total = times[G_N_ELEMENTS(times) - 1] - times[0];
    printf("%8.2f", total);
    for (guint k = 1; k < G_N_ELEMENTS(times); k++)
        printf(" %8.2f", times[k] - times[k - 1]);
    printf("  %s\n", name);
    fflush(stdout);
    self->total += total;
    self->count++;
    self->n_over += total > BUDGET;
}

/* Usage: bench-opening [--points] [PATTERN...]
 * --points lists each diagram's time and special points, to compare two versions by. */
int
main(int argc, char **argv)
{
    Bench self = {argc > 1 && g_str_equal(argv[1], "--points")};

    sx_process_setup();
    printf("CPU seconds on all threads\n%8s %8s", "total", "ranges");
    for (guint k = 0; k < G_N_ELEMENTS(columns); k++)
        printf(" %8s", columns[k].name);
    printf("\n");
    sx_openings_foreach(argv + 1 + self.lists_points, open_case, &self);
    printf("%8.2f in all; %u of %u take more than %d\n", self.total, self.n_over, self.count,
           BUDGET);
    return 0;
}
