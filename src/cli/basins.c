#include "analysis/attractors/classifier.h"
#include "analysis/cycles/cycles.h"
#include "base/number.h"
#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/progress-bar.h"
#include "io/export/json-results.h"
#include "model/structure/totals.h"
#include "portrait/plane/slice.h"

#include <glib/gi18n.h>

#define DEFAULT_GRID 64
#define MAX_GRID 2048

/* Enough to keep every core busy, and few enough for the bar to move. */
#define BATCH 8192

/* In place of the attractor of a cell whose start would need a negative amount. */
#define NO_START G_MAXUINT

typedef struct {
    guint64 grid;
    gboolean csv;
} BasinsOptions;

/* The centres of equal cells over one or two variables of the box, with the others held. */
typedef struct {
    SxSystem *system;
    guint side;
    guint axes[2];
    guint n_axes;
    guint n_cells;
} Grid;

typedef struct {
    Grid grid;
    guint n_starts;
    SxClassifier *classifier;
    guint *cells;   /* the attractor of each */
    guint *counts;  /* of the cells of each attractor */
    guint *numbers; /* of each attractor in the output, from 1; 0 if no start reaches it */
} Basins;

static void
basins_clear(Basins *self)
{
    sx_classifier_free(self->classifier);
    g_free(self->cells);
    g_free(self->counts);
    g_free(self->numbers);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Basins, basins_clear)

static const SxOption own_options[] = {
    {"grid", SX_OPTION_WHOLE, offsetof(BasinsOptions, grid), N_("Use N×N cells (64)"), "N", 1,
     MAX_GRID},
    {"csv", SX_OPTION_FLAG, offsetof(BasinsOptions, csv), N_("Print a CSV row for each cell")},
    {NULL},
};

/* It spans the view's axes if those are variables, and else the first two. */
static Grid
grid_for(SxSystem *system, guint side)
{
    const SxDocument *document = sx_document_of(system);
    guint n = document->model.n_variables;
    guint x = document->portrait->view[0].coordinate;
    guint y = document->portrait->view[1].coordinate;

    if (n == 1)
        return (Grid){system, side, {0}, 1, side};
    if (x >= n || y >= n || x == y)
        return (Grid){system, side, {0, 1}, 2, side * side};
    return (Grid){system, side, {x, y}, 2, side * side};
}

static gboolean
grid_spans(const Grid *self, guint variable)
{
    return variable == self->axes[0] || variable == self->axes[self->n_axes - 1];
}

static gboolean
holds_totals(const Grid *self)
{
    return sx_slice_find_totals(self->system, self->axes[0], self->axes[self->n_axes - 1]) != NULL;
}

/* Returns whether the cell has a start. */
static gboolean
locate_cell(const Grid *self, guint cell, double *state)
{
    for (guint i = 0; i < sx_system_get_dimension(self->system); i++)
        state[i] = sx_slice_value(self->system, i);
    for (guint axis = 0; axis < self->n_axes; axis++, cell /= self->side) {
        SxRange range = sx_system_get_box(self->system)[self->axes[axis]];

        state[self->axes[axis]] =
            range.lo + (range.hi - range.lo) * (cell % self->side + 0.5) / self->side;
    }
    sx_slice_hold_past(self->system, self->axes[0], self->axes[self->n_axes - 1], state);
    return !holds_totals(self) || sx_classifier_complete_start(self->system, state);
}

static void
decide_cells(Basins *self)
{
    guint n = sx_system_get_dimension(self->grid.system);
    g_autofree double *starts = g_new(double, (gsize)BATCH *n);
    g_autofree guint *reached = g_new0(guint, BATCH);
    g_auto(SxProgressBar) progress = sx_progress_bar_begin(_("Basins"));

    self->cells = g_new(guint, self->grid.n_cells);
    for (guint first = 0; first < self->grid.n_cells; first += BATCH) {
        guint end = MIN(first + BATCH, self->grid.n_cells), count = 0;

        sx_progress_bar_show((double)first / self->grid.n_cells, &progress);
        for (guint cell = first; cell < end; cell++)
            self->cells[cell] =
                locate_cell(&self->grid, cell, &starts[(gsize)count * n]) ? count++ : NO_START;
        sx_classifier_classify(self->classifier, starts, count, reached, NULL);
        for (guint cell = first; cell < end; cell++) {
            if (self->cells[cell] != NO_START)
                self->cells[cell] = reached[self->cells[cell]];
        }
        self->n_starts += count;
    }
}

static Basins
find_basins(const SxSearch *search, guint side)
{
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(search, NULL);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(search, equilibria, NULL);
    Basins self = {grid_for(search->system, side)};

    self.classifier = sx_classifier_new(search, equilibria, cycles);
    decide_cells(&self);

    guint n_attractors = sx_classifier_n_attractors(self.classifier);
    self.counts = g_new0(guint, n_attractors);
    self.numbers = g_new0(guint, n_attractors);
    for (guint cell = 0; cell < self.grid.n_cells; cell++) {
        if (self.cells[cell] != NO_START)
            self.counts[self.cells[cell]]++;
    }
    for (guint k = 0, number = 0; k < n_attractors; k++)
        self.numbers[k] = self.counts[k] > 0 ? ++number : 0;
    return self;
}

static void
add_attractor(SxJson *json, const Basins *self, guint index)
{
    const SxModel *model = sx_system_get_model(self->grid.system);
    const SxAttractor *attractor = sx_classifier_get_attractor(self->classifier, index);

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_add_string(json, "kind", sx_attractor_kind_name(attractor->kind));
    sx_json_add_number(json, "share", (double)self->counts[index] / self->n_starts);
    sx_results_add_state(json, "state", model, attractor->state);
    sx_results_add_names(json, "absent", model, attractor->absent);
    if (attractor->cycle)
        sx_json_add_number(json, "period", attractor->cycle->period);
    if (attractor->saddles) {
        sx_json_begin_list(json, "saddles", SX_JSON_BLOCK);
        for (guint k = 0; k < attractor->saddles->len; k++)
            sx_results_add_state(json, NULL, model,
                                 ((SxEquilibrium *)attractor->saddles->pdata[k])->state);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static gboolean
print_json(const Basins *self, GError **error)
{
    const SxModel *model = sx_system_get_model(self->grid.system);
    g_autoptr(SxJson) json = sx_json_new();

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    sx_json_begin_object(json, "slice", SX_JSON_INLINE);
    for (guint i = 0; i < model->n_variables; i++)
        if (!grid_spans(&self->grid, i) && !model->variables[i].delay &&
            !(holds_totals(&self->grid) &&
              sx_totals_give(sx_system_get_totals(self->grid.system), i)))
            sx_json_add_number(json, model->variables[i].name,
                               sx_slice_value(self->grid.system, i));
    sx_json_end(json);

    sx_json_begin_list(json, "attractors", SX_JSON_BLOCK);
    for (guint k = 0; k < sx_classifier_n_attractors(self->classifier); k++)
        if (self->counts[k] > 0)
            add_attractor(json, self, k);
    sx_json_end(json);
    sx_json_end(json);
    return sx_output_print(sx_json_get_text(json), error);
}

static gboolean
print_table(const Basins *self, GError **error)
{
    const Grid *grid = &self->grid;
    const SxModel *model = sx_system_get_model(grid->system);
    g_autofree double *state = g_new(double, model->n_variables);
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint axis = 0; axis < grid->n_axes; axis++)
        g_string_append_printf(text, "%s,", model->variables[grid->axes[axis]].name);
    g_string_append(text, "attractor,kind\n");

    for (guint cell = 0; cell < grid->n_cells; cell++) {
        if (locate_cell(grid, cell, state)) {
            const SxAttractor *attractor =
                sx_classifier_get_attractor(self->classifier, self->cells[cell]);

            for (guint axis = 0; axis < grid->n_axes; axis++)
                g_string_append_printf(text, "%s,", sx_number_format(state[grid->axes[axis]]).text);
            g_string_append_printf(text, "%u,%s\n", self->numbers[self->cells[cell]],
                                   sx_attractor_kind_name(attractor->kind));
        }
        if ((cell + 1) % grid->side == 0) {
            if (!sx_output_print(text->str, error))
                return FALSE;
            g_string_truncate(text, 0);
        }
    }
    return TRUE;
}

static gboolean
run(const SxOptions *options, GError **error)
{
    const BasinsOptions *own = options->own;
    g_autoptr(SxSystem) system = sx_load_system(options, error);
    if (!system)
        return FALSE;

    SxSearch search = sx_load_search(options, system);
    g_auto(Basins) basins = find_basins(&search, own->grid ? (guint)own->grid : DEFAULT_GRID);
    return own->csv ? print_table(&basins, error) : print_json(&basins, error);
}

const SxCommand sx_command_basins = {
    .name = "basins",
    .summary = N_("Find where the starts in the box end up, as JSON"),
    .example = "gause-refuge --grid 128",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(BasinsOptions),
    .run = run,
};
