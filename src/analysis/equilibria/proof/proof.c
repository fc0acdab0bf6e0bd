/* Branch and prune, on each face in turn. A box is shrunk, and halved if that does not show that it
 * holds no root or one. The search's box comes first, and then wider ones for as long as they
 * succeed. The proof fails at a singular root, at a point where the rates have no limit, and when
 * its work runs out. */
#include "analysis/equilibria/proof/proof.h"

#include "analysis/equilibria/proof/krawczyk.h"
#include "model/structure/totals.h"

#include <float.h>
#include <string.h>

#define MAX_WORK 5e7    /* interval operations for the first box; about a second */
#define FEW_VARIABLES 4 /* with more, a proof that is not quick seldom ends at all */
#define WIDER_SHARE 0.4
#define TOTAL_MARGIN 1e-3
#define INCOMPLETE_SHARE 0.05
#define MAX_DIMENSION 24
#define MAX_FACE_VARIABLES 12
#define MAX_ROOTS 1000
#define NARROWEST 1e-11 /* units */
#define CUT 0.4871      /* off the middle, where roots tend to lie */

/* How far the wider boxes reach beyond the sizes that the model suggests. */
static const int decades[] = {1, 9};

typedef struct {
    const SxSearch *search;
    const SxDomain *domain;
    guint n;
    SxKrawczyk *krawczyk;
    double max_work; /* at which the current box is given up */
    GPtrArray *roots;
} Prover;

/* Linear near 0 and logarithmic far out, so that each decade of an open variable counts alike. */
static double
transform(const SxDomain *domain, double x)
{
    return domain->open ? asinh(x / domain->units.lo) : x / domain->units.lo;
}

static double
measure(const Prover *self, const SxInterval *box, guint variable)
{
    const SxDomain *domain = &self->domain[variable];

    return transform(domain, box[variable].hi) - transform(domain, box[variable].lo);
}

/* The variable whose width adds most to the uncertainty of the equations; -1 if the box is too
 * narrow to halve. */
static int
choose_variable(const Prover *self, const SxInterval *box)
{
    double best = 0;
    int chosen = -1;

    for (guint i = 0; i < self->n; i++) {
        double length = measure(self, box, i), smear = sx_krawczyk_smear(self->krawczyk, box, i);
        double score = isnan(smear) ? length : smear + DBL_MIN;

        if (length > NARROWEST && score > best) {
            best = score;
            chosen = (int)i;
        }
    }
    return chosen;
}

static double
find_cut(const SxDomain *domain, SxInterval x)
{
    double cut = (1 - CUT) * transform(domain, x.lo) + CUT * transform(domain, x.hi);

    cut = domain->units.lo * (domain->open ? sinh(cut) : cut);
    return CLAMP(cut, x.lo, x.hi);
}

static gboolean
overlap(guint n, const SxInterval *a, const SxInterval *b)
{
    for (guint i = 0; i < n; i++) {
        if (a[i].hi < b[i].lo || b[i].hi < a[i].lo)
            return FALSE;
    }
    return TRUE;
}

static void
add_root(Prover *self, const SxInterval *root, const SxInterval *whole)
{
    for (guint k = 0; k < self->roots->len; k++) {
        if (overlap(self->n, root, self->roots->pdata[k]))
            return;
    }
    if (overlap(self->n, root, whole))
        g_ptr_array_add(self->roots, g_memdup2(root, self->n * sizeof *root));
}

static gboolean
must_stop(const Prover *self)
{
    return sx_krawczyk_get_work(self->krawczyk) > self->max_work || self->roots->len >= MAX_ROOTS ||
           sx_search_is_cancelled(self->search);
}

/* Breadth first, so that one troublesome point does not keep it from the other roots. */
static gboolean
search_face(Prover *self, const SxInterval *whole)
{
    GQueue boxes = G_QUEUE_INIT;
    gboolean complete = TRUE;

    g_queue_push_tail(&boxes, g_memdup2(whole, self->n * sizeof *whole));
    while (boxes.length > 0 && !must_stop(self)) {
        g_autofree SxInterval *box = g_queue_pop_head(&boxes);
        SxRootCount count = sx_krawczyk_count(self->krawczyk, box);

        if (count == SX_ROOTS_ONE)
            add_root(self, box, whole);
        if (count != SX_ROOTS_UNKNOWN)
            continue;

        int i = choose_variable(self, box);
        complete &= i >= 0;
        if (i < 0)
            continue;

        SxInterval *upper = g_memdup2(box, self->n * sizeof *box);
        double cut = find_cut(&self->domain[i], box[i]);
        upper[i] = sx_interval(cut, box[i].hi);
        box[i] = sx_interval(box[i].lo, cut);
        g_queue_push_tail(&boxes, g_steal_pointer(&box));
        g_queue_push_tail(&boxes, upper);
    }
    complete &= boxes.length == 0;
    g_queue_clear_full(&boxes, g_free);
    return complete;
}

static gboolean
has_face(const Prover *self, const SxRange *box, guint variable)
{
    return sx_krawczyk_divides(self->krawczyk, variable) && box[variable].lo <= 0 &&
           box[variable].hi >= 0;
}

static gboolean
search_box(Prover *self, const SxRange *box, double work)
{
    g_autofree gboolean *absent = g_new0(gboolean, self->n);
    g_autofree SxInterval *whole = g_new0(SxInterval, self->n);
    guint n_faces = 0;
    gboolean complete = TRUE;

    for (guint i = 0; i < self->n; i++)
        n_faces += has_face(self, box, i);
    if (n_faces > MAX_FACE_VARIABLES)
        return FALSE;

    self->max_work = sx_krawczyk_get_work(self->krawczyk) + work;
    for (guint faces = 1U << n_faces; faces-- > 0;) {
        for (guint i = 0, bit = 0; i < self->n; i++) {
            absent[i] = has_face(self, box, i) && faces >> bit++ & 1;
            whole[i] = absent[i] ? sx_interval(0, 0) : sx_interval(box[i].lo, box[i].hi);
        }
        sx_krawczyk_set_face(self->krawczyk, absent);
        complete &= search_face(self, whole);
    }
    return complete;
}

static SxRange
widen(const SxDomain *domain, double size, int beyond)
{
    double limit = pow(10, ceil(log10(fmax(domain->sizes.hi, size))) + beyond);

    if (!domain->open)
        return domain->limits;
    return (SxRange){fmax(domain->limits.lo, -limit), fmin(domain->limits.hi, limit)};
}

SxRange
sx_proof_range(const SxDomain *domain, double size)
{
    return widen(domain, size, decades[G_N_ELEMENTS(decades) - 1]);
}

/* No amount exceeds a total that it is part of, so nothing beyond need be searched. */
static SxRange *
cut_by_totals(const SxSystem *system, const SxRange *box)
{
    const SxTotals *totals = sx_system_get_held_totals(system);
    SxRange *cut = g_memdup2(box, sx_system_get_dimension(system) * sizeof *box);

    for (guint k = 0; totals && k < sx_system_get_dimension(system); k++) {
        double most =
            sx_totals_bound(totals, sx_system_get_whole(system), sx_totals_get_order(totals)[k]);

        cut[k].hi = CLAMP((1 + TOTAL_MARGIN) * most, cut[k].lo, cut[k].hi);
    }
    return cut;
}

static gboolean
has_algebraic_variables(const SxSystem *system)
{
    const SxSystem *whole = sx_system_get_whole(system);
    const SxModel *model = sx_system_get_model(whole ? whole : system);

    for (guint i = 0; i < model->n_quantities; i++) {
        if (model->quantities[i].constraint)
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_proof_run(const SxSearch *search, const SxDomain *domain, const double *sizes,
             gboolean cannot_complete, GPtrArray *roots, SxRange *covered)
{
    guint n = sx_search_dimension(search);

    for (guint i = 0; i < n; i++)
        covered[i] = sx_proof_range(&domain[i], sizes[i]);
    if (n > MAX_DIMENSION)
        return FALSE;

    /* Where the rates jump, orbits can rest although no rate is 0. Intervals cannot bound a root.
     */
    cannot_complete |= sx_search_n_jumps(search) > 0 || has_algebraic_variables(search->system);

    g_autoptr(SxKrawczyk) krawczyk = sx_krawczyk_new(search->system, domain);
    g_autofree SxRange *box = g_memdup2(search->box, n * sizeof(SxRange));
    double work = MAX_WORK * pow(MIN((double)FEW_VARIABLES / n, 1), 2);
    Prover prover = {search, domain, n, krawczyk, .roots = roots};

    if (!search_box(&prover, box, cannot_complete ? INCOMPLETE_SHARE * work : work) ||
        cannot_complete)
        return FALSE;
    memcpy(covered, box, n * sizeof(SxRange));

    for (guint k = 0; k < G_N_ELEMENTS(decades) && sx_domain_has_open_variable(search); k++) {
        for (guint i = 0; i < n; i++)
            box[i] = widen(&domain[i], sizes[i], decades[k]);

        g_autofree SxRange *possible = cut_by_totals(search->system, box);
        if (!search_box(&prover, possible, WIDER_SHARE * work))
            break;
        memcpy(covered, box, n * sizeof(SxRange));
    }
    return TRUE;
}
