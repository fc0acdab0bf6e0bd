/* Newton's method from scattered starts, in the domain and on each face x = 0, with x' = x·g solved
 * as g = 0; round after round, until one brings nothing new. It can miss a root whose basin is
 * tiny and lies near no other root, and it stops early when there are very many. */
#include "analysis/equilibria/equilibria.h"

#include "analysis/delays/linearisation.h"
#include "analysis/equilibria/known-equilibria.h"
#include "analysis/equilibria/level-set.h"
#include "analysis/equilibria/proof/krawczyk.h"
#include "analysis/equilibria/proof/proof.h"
#include "analysis/equilibria/search/continua.h"
#include "analysis/equilibria/search/guesses.h"
#include "analysis/equilibria/search/multistart.h"
#include "analysis/equilibria/search/root-check.h"
#include "analysis/equilibria/sliding/pseudo-equilibria.h"
#include "analysis/equilibria/stability.h"
#include "base/range.h"
#include "model/tape/evaluator.h"

#include <math.h>
#include <string.h>

#define MAX_ROUNDS 40
#define MAX_ROOTS 1000
#define MAX_ROOTS_IF_QUICK 24
#define MAX_WORK 1e9 /* Newton iterations × n³ */
#define MAX_WORK_IF_QUICK 2e7
#define CLASSIFYING_WORK 40       /* of one root, in iterations */
#define MAX_NEIGHBOUR_SEARCHES 16 /* in a round */
#define MAX_CHECKED_DIMENSION 24
#define SAME_SINGULAR 1e-7 /* box widths */
#define REMOTE 10          /* times the greatest size that the model suggests */

typedef struct {
    gboolean singular;
    gboolean proved;
    gboolean known; /* to the caller */
    double *uncertainty;
    double state[];
} Root;

typedef struct {
    const SxSearch *search;
    guint n;
    const SxDomain *domain;
    SxEquations *reduced;
    SxEquations *full;
    SxMultistart *multistart;
    SxContinua *continua;           /* in the box */
    SxKrawczyk *intervals;          /* NULL until needed */
    GPtrArray *roots;               /* the isolated ones */
    SxEquilibrium *far_set;         /* the first curve of equilibria that was met outside the box */
    const SxKnownEquilibria *known; /* or NULL */
} Finder;

static Root *
root_new(guint n, const double *state)
{
    Root *self = g_malloc0(sizeof(Root) + 2 * n * sizeof(double));
    self->uncertainty = self->state + n;
    memcpy(self->state, state, n * sizeof(double));
    return self;
}

/* The known root from which @state cannot be distinguished; @uncertainty may be NULL. */
static Root *
find_root(const Finder *self, const double *state, const double *uncertainty)
{
    for (guint k = 0; k < self->roots->len; k++) {
        Root *root = self->roots->pdata[k];
        const double *own = root->uncertainty;
        guint i = 0;
        while (i < self->n &&
               fabs(state[i] - root->state[i]) <= own[i] + (uncertainty ? uncertainty[i] : 0))
            i++;
        if (i == self->n)
            return root;
    }
    return NULL;
}

/* Moves a root that rounding has put just outside onto the edge; FALSE if it is truly outside. */
static gboolean
bring_into_domain(const Finder *self, Root *root)
{
    for (guint i = 0; i < self->n; i++) {
        double inside = CLAMP(root->state[i], self->domain[i].limits.lo, self->domain[i].limits.hi);
        if (fabs(inside - root->state[i]) > root->uncertainty[i])
            return FALSE;
        root->state[i] = inside;
    }
    return TRUE;
}

static SxKrawczyk *
get_intervals(Finder *self)
{
    if (!self->intervals)
        self->intervals = sx_krawczyk_new(self->search->system, self->domain);
    return self->intervals;
}

static gboolean
exceeds_sizes(const Finder *self, const double *state, double factor)
{
    for (guint i = 0; i < self->n; i++) {
        if (self->domain[i].open && fabs(state[i]) > factor * self->domain[i].sizes.hi)
            return TRUE;
    }
    return FALSE;
}

/* Rates that underflow, or that level off within rounding of 0 far out, make false roots. */
static gboolean
is_false_root(Finder *self, const Root *root)
{
    if (exceeds_sizes(self, root->state, REMOTE))
        return root->singular ||
               !sx_krawczyk_confirms(get_intervals(self), root->state, root->uncertainty);
    return root->singular && self->n <= MAX_CHECKED_DIMENSION &&
           sx_krawczyk_excludes(get_intervals(self), root->state, root->uncertainty);
}

static SxEquilibrium *
describe_set(const SxContinua *continua, guint index)
{
    GPtrArray *curves = continua->sets->pdata[index];
    guint n = continua->equations->n;
    const GArray *curve = curves->pdata[0];
    const double *middle = &g_array_index(curve, double, curve->len / n / 2 * n);
    SxEquilibrium *equilibrium = sx_stability_classify(continua->equations, middle, TRUE);

    equilibrium->type = SX_EQUILIBRIUM_NON_ISOLATED;
    equilibrium->curves = g_ptr_array_ref(curves);
    return equilibrium;
}

/* Returns a search of the surroundings of @state, whose ranges it writes to @box. */
static SxSearch
search_round(const Finder *self, const double *state, SxRange *box)
{
    SxSearch local = *self->search;

    sx_domain_surround(self->domain, self->search, state, box);
    local.box = box;
    local.reach = SX_REACH_BOX;
    return local;
}

/* Whether the singular @state lies on a curve of equilibria. Those are traced in the box alone. */
static gboolean
add_to_continua(Finder *self, const double *state)
{
    if (sx_search_excess(self->search, state) == 0)
        return sx_continua_add(self->continua, state);

    g_autofree SxRange *box = g_new(SxRange, self->n);
    SxSearch local = search_round(self, state, box);

    if (self->far_set || self->continua->sets->len > 0 || exceeds_sizes(self, state, 1))
        return sx_continua_pass_through(&local, state);

    g_autoptr(SxContinua) continua = sx_continua_new(&local);
    if (!sx_continua_add(continua, state))
        return FALSE;
    self->far_set = describe_set(continua, 0);
    return TRUE;
}

/* A multiple root is located only to the square root of rounding. Near 0 an open variable's unit
 * understates that error, so box widths are used here. */
static Root *
find_singular_neighbour(const Finder *self, const double *state)
{
    for (guint k = 0; sx_domain_has_open_variable(self->search) && k < self->roots->len; k++) {
        Root *root = self->roots->pdata[k];

        if (root->singular && sx_search_is_near(self->search, root->state, state, SAME_SINGULAR))
            return root;
    }
    return NULL;
}

static void
add_candidate(Finder *self, const double *state, const guint8 *roles)
{
    if (isnan(state[0]) || find_root(self, state, NULL))
        return;

    g_autofree Root *root = root_new(self->n, state);
    sx_equations_set_units_at(self->reduced, state);
    sx_equations_set_units_at(self->full, state);
    if (!sx_root_check_residual(self->reduced, state, roles, root->uncertainty) ||
        !sx_root_check_rests_on_faces(self->full, state, roles) || !bring_into_domain(self, root))
        return;

    sx_root_check_snap_to_zero(self->reduced, root->state, roles, root->uncertainty);
    root->singular = sx_root_check_is_singular(self->full, root->state, root->uncertainty);
    if (is_false_root(self, root) || (root->singular && add_to_continua(self, root->state)))
        return;

    Root *same = find_root(self, root->state, root->uncertainty);
    if (!same && root->singular)
        same = find_singular_neighbour(self, root->state);
    if (same) {
        same->singular |= root->singular;
        return;
    }
    root->known =
        self->known && !root->singular && self->known->has(root->state, self->known->data);
    g_ptr_array_add(self->roots, g_steal_pointer(&root));
}

static gboolean
must_stop(const Finder *self)
{
    double iterations =
        (double)sx_multistart_n_iterations(self->multistart) + CLASSIFYING_WORK * self->roots->len;
    return self->roots->len >= (self->search->quick ? MAX_ROOTS_IF_QUICK : MAX_ROOTS) ||
           iterations * pow(self->n, 3) > (self->search->quick ? MAX_WORK_IF_QUICK : MAX_WORK) ||
           sx_search_is_cancelled(self->search);
}

static void
try_guesses(Finder *self, SxGuesses *guesses)
{
    double *states = (double *)(gpointer)guesses->states->data;
    const guint8 *roles = (const guint8 *)guesses->roles->data;
    sx_multistart_solve(self->multistart, states, roles, guesses->count);
    for (guint k = 0; k < guesses->count; k++) {
        if (self->roots->len < MAX_ROOTS && !sx_search_is_cancelled(self->search))
            add_candidate(self, states + k * self->n, roles + k * self->n);
    }
}

static gboolean
knows_all(const Finder *self)
{
    for (guint k = 0; k < self->roots->len; k++) {
        if (!((const Root *)self->roots->pdata[k])->known)
            return FALSE;
    }
    return self->known != NULL;
}

static void
find_roots(Finder *self, const GPtrArray *hints)
{
    guint explored = 0;
    for (guint round = 0; round < MAX_ROUNDS && !must_stop(self); round++) {
        guint known = self->roots->len;
        g_autoptr(SxGuesses) guesses =
            sx_guesses_new(self->reduced, round, self->known ? self->known->variant : 0, hints);

        for (guint k = 0; k < MAX_NEIGHBOUR_SEARCHES && explored < known; k++) {
            const Root *root = self->roots->pdata[explored++];
            sx_guesses_add_beside(guesses, root->state);
        }
        try_guesses(self, guesses);
        if (knows_all(self) || (round > 0 && self->roots->len == known && explored == known))
            return;
    }
}

/* A root that Newton's method has missed, or has taken for its close neighbour, joins the list. */
static void
add_proved(Finder *self, const SxInterval *enclosure)
{
    g_autofree double *state = g_new0(double, self->n);
    g_autofree guint8 *roles = g_new0(guint8, self->n);

    for (guint i = 0; i < self->n; i++) {
        SxInterval x = enclosure[i];

        state[i] = sx_interval_holds_zero(x) ? 0 : x.lo / 2 + x.hi / 2;
        state[i] = CLAMP(state[i], self->domain[i].limits.lo, self->domain[i].limits.hi);
        if (state[i] == 0 && sx_system_is_proportional(self->search->system, i))
            roles[i] = SX_ROLE_ON_FACE;
    }

    g_autofree Root *root = root_new(self->n, state);
    for (guint i = 0; i < self->n; i++)
        root->uncertainty[i] = enclosure[i].hi - enclosure[i].lo;

    Root *same = find_root(self, state, root->uncertainty);
    sx_equations_set_units_at(self->full, state);
    root->proved = TRUE;
    root->singular = sx_root_check_is_singular(self->full, state, root->uncertainty);
    if (same && !same->proved)
        same->proved = TRUE;
    else if (sx_root_check_rests_on_faces(self->full, state, roles) &&
             !(root->singular && add_to_continua(self, state)))
        g_ptr_array_add(self->roots, g_steal_pointer(&root));
}

/* A root on a face may seem singular only because of its factor x, or because it has no Jacobian.
 */
static gboolean
is_multiple(Finder *self, const Root *root)
{
    return root->singular &&
           (self->n > MAX_CHECKED_DIMENSION ||
            !sx_krawczyk_confirms(get_intervals(self), root->state, root->uncertainty));
}

static void
prove(Finder *self, SxVerifiedEquilibria *verified)
{
    gboolean cannot_complete =
        self->far_set || self->continua->sets->len > 0 || self->roots->len >= MAX_ROOTS;
    g_autofree double *sizes = g_new0(double, self->n);

    for (guint k = 0; k < self->roots->len; k++) {
        const Root *root = self->roots->pdata[k];

        cannot_complete |= is_multiple(self, root);
        for (guint i = 0; i < self->n; i++)
            sizes[i] = fmax(sizes[i], fabs(root->state[i]));
    }

    g_autoptr(GPtrArray) proved = g_ptr_array_new_with_free_func(g_free);
    verified->box = g_new(SxRange, self->n);
    verified->complete =
        sx_proof_run(self->search, self->domain, sizes, cannot_complete, proved, verified->box);
    for (guint k = 0; k < proved->len && self->roots->len < MAX_ROOTS; k++)
        add_proved(self, proved->pdata[k]);
    verified->complete &= self->roots->len < MAX_ROOTS;
}

int
sx_equilibria_compare(gconstpointer a, gconstpointer b)
{
    const SxEquilibrium *p = *(SxEquilibrium *const *)a, *q = *(SxEquilibrium *const *)b;
    for (guint i = 0; i < p->dimension; i++) {
        /* Rounding must not decide the order, or a list would shuffle during a drag. */
        if (fabs(p->state[i] - q->state[i]) > 1e-12 * fabs(p->state[i]))
            return p->state[i] < q->state[i] ? -1 : 1;
    }
    return 0;
}

static SxEquilibrium *
classify(const Finder *self, const Root *root)
{
    g_autofree SxRange *box = g_new(SxRange, self->n);
    SxSearch local = search_round(self, root->state, box);
    g_autoptr(SxEquations) nearby =
        sx_box_equal(box, self->search->box, self->n) ? NULL : sx_equations_new(&local, FALSE);

    return sx_stability_classify(nearby ? nearby : self->continua->equations, root->state,
                                 root->singular);
}

static void
describe_roots(Finder *self, GPtrArray *equilibria)
{
    const GPtrArray *sets = self->continua->sets;

    for (guint k = 0; k < self->roots->len && !sx_search_is_cancelled(self->search); k++) {
        const Root *root = self->roots->pdata[k];

        if (!root->known && (!root->singular || !sx_continua_pass_by(self->continua, root->state)))
            g_ptr_array_add(equilibria, classify(self, root));
    }
    for (guint k = 0; k < sets->len; k++)
        g_ptr_array_add(equilibria, describe_set(self->continua, k));
    if (self->far_set && sets->len == 0)
        g_ptr_array_add(equilibria, g_steal_pointer(&self->far_set));
}

static void
remove_below_threshold(const SxSearch *search, GPtrArray *equilibria)
{
    if (!sx_system_has_triggers(search->system))
        return;
    const SxModel *model = sx_system_get_model(search->system);
    g_autoptr(SxEvaluator) triggers = sx_evaluator_new(search->system, SX_FORMULA_TRIGGERS, 1);
    g_autofree double *fired = g_new0(double, sx_evaluator_n_outputs(triggers));
    for (guint k = equilibria->len; k-- > 0;) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];
        sx_evaluator_at(triggers, 0, equilibrium->state, fired);
        gboolean below = FALSE;
        for (guint i = 0; i < model->n_variables; i++)
            below |= equilibrium->state[i] != 0 && fired[model->n_resets + i] > 0;
        if (below && !equilibrium->curves)
            g_ptr_array_remove_index(equilibria, k);
    }
}

/* Unless @verified is NULL, interval arithmetic follows the search, and fills in its result. */
static GPtrArray *
search_domain(const SxSearch *search, const GPtrArray *hints, const SxKnownEquilibria *known,
              SxVerifiedEquilibria *verified)
{
    GPtrArray *equilibria = sx_equilibria_new();
    SxSearch confined = *search;

    confined.reach = SX_REACH_BOX;

    g_autoptr(SxEquations) reduced = sx_equations_new(search, TRUE);
    g_autoptr(SxContinua) continua = sx_continua_new(&confined);
    g_autoptr(SxEquations) open =
        sx_domain_has_open_variable(search) ? sx_equations_new(search, FALSE) : NULL;
    SxEquations *full = open ? open : continua->equations;
    g_autoptr(SxMultistart) multistart = sx_multistart_new(reduced);
    g_autoptr(GPtrArray) roots = g_ptr_array_new_with_free_func(g_free);
    Finder finder = {search,        sx_search_dimension(search),
                     full->domain,  reduced,
                     full,          multistart,
                     continua,      .roots = roots,
                     .known = known};

    find_roots(&finder, hints);
    if (verified)
        prove(&finder, verified);
    describe_roots(&finder, equilibria);
    if (!sx_system_get_model(search->system)->is_map)
        sx_pseudo_equilibria_add(search, equilibria);
    remove_below_threshold(search, equilibria);
    g_clear_pointer(&finder.intervals, sx_krawczyk_free);
    g_clear_pointer(&finder.far_set, sx_equilibrium_free);
    return equilibria;
}

static GPtrArray *
search_level_set(const SxLevelSet *level, const GPtrArray *hints, SxVerifiedEquilibria *verified)
{
    g_autoptr(GPtrArray) own_hints = sx_level_set_reduce_equilibria(level, hints);
    g_autoptr(GPtrArray) found = search_domain(&level->search, own_hints, NULL, verified);

    if (verified)
        verified->box = sx_level_set_expand_box(level, verified->box);
    return sx_level_set_expand_equilibria(level, found);
}

/* The domain of an angle overlaps itself, so an equilibrium may have been found twice. */
static void
wrap_angles(const SxSearch *search, GPtrArray *equilibria)
{
    for (guint k = equilibria->len; k-- > 0;) {
        SxEquilibrium *equilibrium = equilibria->pdata[k];
        gboolean repeats = FALSE;

        sx_model_wrap_state(sx_system_get_model(search->system), equilibrium->state);
        for (guint j = 0; j < k && !repeats; j++)
            repeats =
                sx_search_is_near(search, equilibrium->state,
                                  ((SxEquilibrium *)equilibria->pdata[j])->state, SAME_SINGULAR);
        if (repeats)
            g_ptr_array_remove_index(equilibria, k);
    }
}

static GPtrArray *
find(const SxSearch *search, const GPtrArray *hints, const SxKnownEquilibria *known,
     SxVerifiedEquilibria *verified)
{
    if (!sx_system_is_autonomous(search->system))
        return sx_equilibria_new();

    g_autoptr(SxLevelSet) level = sx_level_set_new(search);
    GPtrArray *equilibria = level ? search_level_set(level, hints, verified)
                                  : search_domain(search, hints, known, verified);

    if (sx_system_get_turns(search->system))
        wrap_angles(search, equilibria);
    if (sx_model_has_delays(sx_system_get_model(search->system)))
        sx_linearisation_classify_all(search, equilibria);
    g_ptr_array_sort(equilibria, sx_equilibria_compare);
    return equilibria;
}

GPtrArray *
sx_equilibria_find(const SxSearch *search, const GPtrArray *hints)
{
    return find(search, hints, NULL, NULL);
}

GPtrArray *
sx_equilibria_find_others(const SxSearch *search, const SxKnownEquilibria *known)
{
    return find(search, NULL, known, NULL);
}

SxVerifiedEquilibria *
sx_verified_equilibria_new(const SxSearch *search, const GPtrArray *hints)
{
    SxVerifiedEquilibria *self = g_new0(SxVerifiedEquilibria, 1);

    self->equilibria = find(search, hints, NULL, self);
    if (!self->box)
        self->box = g_memdup2(search->box, sx_search_dimension(search) * sizeof(SxRange));
    return self;
}

void
sx_verified_equilibria_free(SxVerifiedEquilibria *self)
{
    g_ptr_array_unref(self->equilibria);
    g_free(self->box);
    g_free(self);
}
