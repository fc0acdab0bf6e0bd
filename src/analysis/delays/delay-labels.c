#include "analysis/delays/delay-labels.h"

#include "analysis/delays/delay-cycles.h"
#include "base/parallel.h"

#define SHARE 8 /* starts that a thread takes at once */
#define MOST_CYCLES 32

#define SAME_PLACE 5e-3 /* box widths */
#define SAME_CYCLE 2e-2 /* of its size */

typedef struct {
    const SxSearch *search;
    const GPtrArray *equilibria;
    const double *starts;
    guint count;
    SxOrbitLabel *labels;
    SxCycle **cycles; /* for each start, the one that it reaches */
} Labelling;

static SxSummary *
summarise_end(const SxOrbit *orbit)
{
    const SxSummary *whole = sx_orbit_get_summary(orbit);
    SxSummary *late = sx_summary_new(whole->dimension);

    for (guint k = 3 * sx_orbit_n_steps(orbit) / 4; k < sx_orbit_n_steps(orbit); k++) {
        SxStep step = sx_orbit_get_step(orbit, k);

        sx_summary_add_step(late, &step);
    }
    for (guint i = 0; i < whole->dimension; i++)
        late->variables[i].extinct_time = whole->variables[i].extinct_time;
    late->end = whole->end;
    return late;
}

static int
find_equilibrium(const Labelling *self, const SxSummary *summary)
{
    g_autofree double *state = g_new(double, summary->dimension);
    double least = SAME_PLACE;
    int nearest = -1;

    for (guint i = 0; i < summary->dimension; i++)
        state[i] = summary->variables[i].final;
    for (guint k = 0; k < self->equilibria->len; k++) {
        double distance = sx_equilibrium_distance(self->equilibria->pdata[k], self->search, state);

        if (distance < least) {
            least = distance;
            nearest = (int)k;
        }
    }
    return nearest;
}

static SxOrbitLabel
label_settling(const Labelling *self, const SxSettling *settling)
{
    const SxSummary *summary = sx_orbit_get_summary(settling->orbit);
    SxOrbitLabel label = {SX_ATTRACTOR_UNDECIDED, -1};

    if (summary->end == SX_END_ESCAPED)
        return (SxOrbitLabel){SX_ATTRACTOR_ESCAPED, -1};
    if (settling->kind == SX_SETTLING_AT_REST)
        label = (SxOrbitLabel){SX_ATTRACTOR_EQUILIBRIUM, find_equilibrium(self, summary)};
    else if (settling->kind == SX_SETTLING_IRREGULAR)
        label.kind = SX_ATTRACTOR_OTHER;
    label.late = summarise_end(settling->orbit);
    return label;
}

static void
label_share(guint share, gpointer data)
{
    const Labelling *self = data;
    guint first = share * SHARE, count = MIN(SHARE, self->count - first);
    SxLaunch launches[SHARE];

    if (sx_search_is_cancelled(self->search))
        return;
    for (guint k = 0; k < count; k++)
        launches[k] =
            (SxLaunch){self->starts + (gsize)(first + k) * sx_search_dimension(self->search)};

    g_autoptr(GPtrArray) settlings =
        sx_settling_run(self->search, self->equilibria, launches, count);
    for (guint k = 0; k < count; k++) {
        const SxSettling *settling = settlings->pdata[k];

        self->labels[first + k] = label_settling(self, settling);
        if (settling->kind == SX_SETTLING_PERIODIC)
            self->cycles[first + k] = sx_delay_cycles_record(self->search, settling);
    }
}

/* Takes over @cycle. Returns its place in @cycles, or −1 if there is no more room. */
static int
enter_cycle(const SxSearch *search, GPtrArray *cycles, SxCycle *cycle)
{
    guint index = 0;

    while (
        index < cycles->len &&
        !(sx_cycle_compare(search, sx_orbit_get_summary(((SxCycle *)cycles->pdata[index])->orbit),
                           sx_orbit_get_summary(cycle->orbit)) < SAME_CYCLE))
        index++;
    if (index == cycles->len && index < MOST_CYCLES)
        g_ptr_array_add(cycles, cycle);
    else
        sx_cycle_free(cycle);
    return index < cycles->len ? (int)index : -1;
}

void
sx_delay_labels_find(const SxSearch *search, const GPtrArray *equilibria, GPtrArray *cycles,
                     const double *starts, guint count, SxOrbitLabel *labels)
{
    g_autofree SxCycle **reached = g_new0(SxCycle *, count);
    SxSearch quick = *search;
    Labelling self = {&quick, equilibria, starts, count, labels, reached};

    quick.quick = TRUE;
    sx_parallel_run((count + SHARE - 1) / SHARE, search->threads, label_share, &self);
    for (guint k = 0; k < count; k++) {
        int index = reached[k] ? enter_cycle(search, cycles, reached[k]) : -1;

        if (index >= 0) {
            labels[k].kind = SX_ATTRACTOR_CYCLE;
            labels[k].index = index;
        }
    }
}
