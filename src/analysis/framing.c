/* Equilibria are sought in ever larger boxes, and orbits that leave the unstable ones show how far
 * the cycles round them reach. It misses equilibria beyond the last box, and unstable cycles. */
#include "analysis/framing.h"

#include "analysis/equilibria.h"
#include "solve/orbit.h"

/* The window waits for this, so larger models keep the usual box. */
#define MOST_VARIABLES 4
#define MOST_OPERATIONS 400

#define N_BOXES 6
#define BOX_GROWTH 30

/* With more in one box, they are taken to go on for ever, as a pendulum's do. */
#define MOST_EQUILIBRIA 16

#define LEAST_REACH 1e-9 /* below which a value is taken for a rounded 0 */
#define MARGIN 1.15
#define MARGIN_OF_CENTRE 2 /* for an equilibrium that orbits may go round */

#define PROBE_OFFSET 0.02 /* of the range */
#define PROBE_STEPS 1500
#define PROBE_TOLERANCE 1e-4
#define FARTHEST_PROBE 8 /* in ranges; beyond that it is on its way to infinity */

typedef struct {
    SxSystem *system;
    const SxDocument *document;
    SxRange usual;
    guint n;
    SxRange needed[MOST_VARIABLES]; /* always holds 0 */
    SxRange box[MOST_VARIABLES];
} Framer;

gboolean
sx_framing_applies(SxSystem *system)
{
    const SxDocument *document = sx_system_get_document(system);
    gboolean unsaid = FALSE;

    for (guint i = 0; i < document->n_variables; i++) {
        if (document->variables[i].repeats)
            return FALSE;
        unsaid |= !document->variables[i].has_range;
    }
    return unsaid && document->n_variables <= MOST_VARIABLES &&
           sx_system_count_operations(system) <= MOST_OPERATIONS;
}

static void
include(Framer *self, guint variable, double value)
{
    SxRange *needed = &self->needed[variable];

    *needed = (SxRange){MIN(needed->lo, value), MAX(needed->hi, value)};
}

static double
round_up(double length)
{
    static const double mantissas[] = {1, 1.5, 2, 2.5, 3, 4, 5, 6, 8};
    double exponent = floor(log10(length));
    double mantissa = 10;

    for (guint k = G_N_ELEMENTS(mantissas); k-- > 0;) {
        if (mantissas[k] * pow(10, exponent) >= length * (1 - 1e-9))
            mantissa = mantissas[k];
    }
    /* Dividing gives the double that the decimal reads as. */
    return exponent < 0 ? mantissa / pow(10, -exponent) : mantissa * pow(10, exponent);
}

/* Only populations get a smaller range than the usual one, as 0 means something to them. */
static SxRange
choose_range(const Framer *self, guint variable)
{
    SxRange usual = self->usual;
    SxRange needed = self->needed[variable];
    double reach = MAX(needed.hi, -needed.lo);

    if (self->document->variables[variable].has_range)
        return self->document->variables[variable].range;
    if (reach < LEAST_REACH || (usual.lo < 0 && reach <= usual.hi))
        return usual;
    reach = round_up(reach);
    if (usual.lo == 0 || (needed.lo == 0 && sx_system_is_population(self->system, variable)))
        return (SxRange){0, reach};
    return (SxRange){-reach, reach};
}

static void
choose_box(Framer *self)
{
    for (guint i = 0; i < self->n; i++)
        self->box[i] = choose_range(self, i);
}

/* Far out, rates that merely underflow would pass for degenerate equilibria. */
static gboolean
tells_the_scale(const SxEquilibrium *equilibrium, guint box_number)
{
    return equilibrium->type != SX_EQUILIBRIUM_NON_ISOLATED &&
           (equilibrium->type != SX_EQUILIBRIUM_DEGENERATE || box_number == 0);
}

/* Each from the smallest box that holds it. */
static GPtrArray *
find_equilibria(Framer *self)
{
    GPtrArray *all = g_ptr_array_new_with_free_func((GDestroyNotify)sx_equilibrium_free);
    SxRange inner[MOST_VARIABLES];
    SxSearch search = {self->system, self->box, .hasty = TRUE};

    choose_box(self);
    for (guint number = 0; number < N_BOXES; number++) {
        g_autoptr(GPtrArray) found = sx_equilibria_find(&search, NULL);

        if (found->len > MOST_EQUILIBRIA)
            break;
        for (guint k = found->len; k-- > 0;) {
            const SxEquilibrium *equilibrium = found->pdata[k];

            if (tells_the_scale(equilibrium, number) &&
                (number == 0 ||
                 sx_search_excess(&(SxSearch){self->system, inner}, equilibrium->state) > 0))
                g_ptr_array_add(all, g_ptr_array_steal_index(found, k));
        }
        for (guint i = 0; i < self->n; i++) {
            double growth = self->document->variables[i].has_range ? 1 : BOX_GROWTH;

            inner[i] = self->box[i];
            self->box[i] = (SxRange){growth * inner[i].lo, growth * inner[i].hi};
        }
    }
    return all;
}

static gboolean
may_be_circled(const Framer *self, const SxEquilibrium *equilibrium)
{
    for (guint i = 0; i < self->n; i++) {
        if (equilibrium->state[i] == 0 && sx_system_is_proportional(self->system, i))
            return FALSE;
    }
    return self->n > 2 || (self->n == 2 && equilibrium->type != SX_EQUILIBRIUM_SADDLE);
}

static void
probe(Framer *self, SxFlow *flow, const SxEquilibrium *equilibrium)
{
    double start[MOST_VARIABLES];

    for (guint i = 0; i < self->n; i++)
        start[i] = equilibrium->state[i] + PROBE_OFFSET * (self->box[i].hi - self->box[i].lo);

    g_autoptr(GPtrArray) orbits = sx_orbit_record(
        flow, &(SxLaunch){start, 0, fabs(self->document->time)}, 1, NULL, NULL, NULL);
    const SxSummary *summary = sx_orbit_get_summary(orbits->pdata[0]);

    for (guint i = 0; i < self->n; i++) {
        if (!(summary->variables[i].max - summary->variables[i].min <
              FARTHEST_PROBE * (self->box[i].hi - self->box[i].lo)))
            return;
    }
    for (guint i = 0; i < self->n; i++) {
        include(self, i, MARGIN * summary->variables[i].min);
        include(self, i, MARGIN * summary->variables[i].max);
    }
}

static void
frame(Framer *self)
{
    g_autoptr(GPtrArray) equilibria = find_equilibria(self);
    g_autoptr(SxFlow) flow =
        sx_flow_new(self->system, (SxFlowOptions){PROBE_TOLERANCE, PROBE_STEPS});

    for (guint k = 0; k < equilibria->len; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];
        double margin = may_be_circled(self, equilibrium) ? MARGIN_OF_CENTRE : MARGIN;

        for (guint i = 0; i < self->n; i++)
            include(self, i, margin * equilibrium->state[i]);
    }
    choose_box(self);
    for (guint k = 0; k < equilibria->len; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];

        if (may_be_circled(self, equilibrium) && !sx_equilibrium_is_stable(equilibrium))
            probe(self, flow, equilibrium);
    }
    choose_box(self);
}

SxSystem *
sx_system_new_framed(SxDocument *document, GError **error)
{
    g_autoptr(SxSystem) system = sx_system_new(document, error);

    if (!system || !sx_framing_applies(system))
        return g_steal_pointer(&system);

    Framer framer = {system, document, sx_system_get_usual_range(system), document->n_variables};
    frame(&framer);
    return sx_system_new_in(document, framer.box, error);
}
