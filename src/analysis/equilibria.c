/* Newton's method from scattered starts, in the box and on each face x = 0, with x' = x·g solved
 * as g = 0; round after round, until one brings nothing new. It can miss a root whose basin is
 * tiny and lies near no other root, and it stops early when there are very many. */
#include "analysis/equilibria.h"

#include "analysis/continuum.h"
#include "analysis/guesses.h"
#include "analysis/newton.h"
#include "analysis/pseudo.h"
#include "analysis/stability.h"
#include "analysis/zero.h"
#include "model/evaluator.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_ROUNDS 40
#define MAX_ROOTS 1000
#define MAX_ROOTS_IN_HASTE 24
#define MAX_WORK 1e9         /* Newton iterations × n³ */
#define CLASSIFYING_WORK 40  /* of one root, in iterations */
#define MAX_TWIN_SEARCHES 16 /* in a round */

typedef struct {
    gboolean singular;
    double *uncertainty;
    double state[];
} Root;

typedef struct {
    const SxSearch *search;
    guint n;
    SxEquations *reduced;
    SxEquations *full;
    SxNewton *newton;
    SxContinua *continua;
    GPtrArray *roots; /* the isolated ones */
} Finder;

static const struct {
    const char *name;
    const char *title;
} types[] = {
    [SX_EQUILIBRIUM_NON_ISOLATED] = {"non-isolated", N_("Non-isolated equilibria")},
    [SX_EQUILIBRIUM_DEGENERATE] = {"degenerate", N_("Degenerate equilibrium")},
    [SX_EQUILIBRIUM_SADDLE] = {"saddle", N_("Saddle")},
    [SX_EQUILIBRIUM_CENTER] = {"center", N_("Center")},
    [SX_EQUILIBRIUM_STABLE_FOCUS] = {"stable focus", N_("Stable focus")},
    [SX_EQUILIBRIUM_UNSTABLE_FOCUS] = {"unstable focus", N_("Unstable focus")},
    [SX_EQUILIBRIUM_STABLE_NODE] = {"stable node", N_("Stable node")},
    [SX_EQUILIBRIUM_UNSTABLE_NODE] = {"unstable node", N_("Unstable node")},
    [SX_EQUILIBRIUM_STABLE_PSEUDO] = {"stable pseudo-equilibrium", N_("Stable pseudo-equilibrium")},
    [SX_EQUILIBRIUM_UNSTABLE_PSEUDO] = {"unstable pseudo-equilibrium",
                                        N_("Unstable pseudo-equilibrium")},
};

const char *
sx_equilibrium_type_name(SxEquilibriumType type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(types), NULL);
    return types[type].name;
}

const char *
sx_equilibrium_type_title(SxEquilibriumType type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(types), NULL);
    return _(types[type].title);
}

SxEquilibrium *
sx_equilibrium_new(guint dimension, const double *state)
{
    SxEquilibrium *self = g_new0(SxEquilibrium, 1);
    self->dimension = dimension;
    self->state = g_memdup2(state, dimension * sizeof(double));
    self->eigenvalues = g_new0(double complex, dimension);
    self->eigenvectors = g_new0(double complex, (gsize)dimension *dimension);
    return self;
}

void
sx_equilibrium_free(SxEquilibrium *self)
{
    g_free(self->state);
    g_free(self->eigenvalues);
    g_free(self->eigenvectors);
    g_clear_pointer(&self->curves, g_ptr_array_unref);
    g_free(self);
}

gboolean
sx_equilibrium_is_stable(const SxEquilibrium *self)
{
    return self->type == SX_EQUILIBRIUM_STABLE_FOCUS || self->type == SX_EQUILIBRIUM_STABLE_NODE ||
           self->type == SX_EQUILIBRIUM_STABLE_PSEUDO;
}

double
sx_equilibrium_distance(const SxEquilibrium *self, const SxSearch *search, const double *state)
{
    double distance = sx_search_distance(search, self->state, state);
    for (guint c = 0; self->curves && c < self->curves->len; c++) {
        const GArray *curve = self->curves->pdata[c];
        for (guint k = 0; k < curve->len; k += self->dimension)
            distance =
                MIN(distance, sx_search_distance(search, &g_array_index(curve, double, k), state));
    }
    return distance;
}

static Root *
root_new(guint n, const double *state)
{
    Root *self = g_malloc0(sizeof(Root) + 2 * n * sizeof(double));
    self->uncertainty = self->state + n;
    memcpy(self->state, state, n * sizeof(double));
    return self;
}

/* The known root that @state cannot be told from; @uncertainty may be NULL. */
static Root *
find_root(const Finder *self, const double *state, const double *uncertainty)
{
    for (guint k = 0; k < self->roots->len; k++) {
        Root *root = self->roots->pdata[k];
        guint i = 0;
        while (i < self->n && fabs(state[i] - root->state[i]) <=
                                  root->uncertainty[i] + (uncertainty ? uncertainty[i] : 0))
            i++;
        if (i == self->n)
            return root;
    }
    return NULL;
}

/* Moves a root that rounding has put just outside onto the edge; FALSE if it is truly outside. */
static gboolean
bring_into_box(const Finder *self, Root *root)
{
    for (guint i = 0; i < self->n; i++) {
        double inside = CLAMP(root->state[i], self->search->box[i].lo, self->search->box[i].hi);
        if (fabs(inside - root->state[i]) > root->uncertainty[i])
            return FALSE;
        root->state[i] = inside;
    }
    return TRUE;
}

static void
consider(Finder *self, const double *state, const guint8 *roles)
{
    if (isnan(state[0]) || find_root(self, state, NULL))
        return;
    g_autofree Root *root = root_new(self->n, state);
    if (!sx_zero_verify(self->reduced, state, roles, root->uncertainty) ||
        !sx_zero_rests_on_faces(self->full, state, roles) || !bring_into_box(self, root))
        return;
    sx_zero_snap(self->reduced, root->state, roles, root->uncertainty);
    root->singular = sx_zero_is_singular(self->full, root->state, root->uncertainty);
    if (root->singular && sx_continua_absorb(self->continua, root->state))
        return;

    Root *same = find_root(self, root->state, root->uncertainty);
    if (same)
        same->singular |= root->singular;
    else
        g_ptr_array_add(self->roots, g_steal_pointer(&root));
}

static gboolean
must_stop(const Finder *self)
{
    double iterations =
        (double)sx_newton_n_iterations(self->newton) + CLASSIFYING_WORK * self->roots->len;
    return self->roots->len >= (self->search->hasty ? MAX_ROOTS_IN_HASTE : MAX_ROOTS) ||
           iterations * pow(self->n, 3) > MAX_WORK || sx_search_is_cancelled(self->search);
}

static void
try_guesses(Finder *self, SxGuesses *guesses)
{
    double *states = (double *)(gpointer)guesses->states->data;
    const guint8 *roles = (const guint8 *)guesses->roles->data;
    sx_newton_solve(self->newton, states, roles, guesses->count);
    for (guint k = 0; k < guesses->count; k++) {
        if (self->roots->len < MAX_ROOTS && !sx_search_is_cancelled(self->search))
            consider(self, states + k * self->n, roles + k * self->n);
    }
}

static void
add_known_states(SxGuesses *guesses, const GPtrArray *hints)
{
    const SxDocument *document = sx_system_get_document(guesses->search->system);
    for (guint k = 0; k < MIN(document->n_starts, 8); k++)
        sx_guesses_add(guesses, document->starts[k].state);
    for (guint k = 0; hints && k < hints->len; k++) {
        const SxEquilibrium *hint = hints->pdata[k];
        if (hint->dimension == document->n_variables)
            sx_guesses_add(guesses, hint->state);
    }
}

static void
find_roots(Finder *self, const GPtrArray *hints)
{
    guint explored = 0;
    for (guint round = 0; round < MAX_ROUNDS && !must_stop(self); round++) {
        guint known = self->roots->len;
        g_autoptr(SxGuesses) guesses = sx_guesses_new(self->search);
        sx_guesses_add_scattered(guesses, round);
        if (round == 0)
            add_known_states(guesses, hints);
        for (guint k = 0; k < MAX_TWIN_SEARCHES && explored < known; k++) {
            const Root *root = self->roots->pdata[explored++];
            sx_guesses_add_beside(guesses, self->reduced, root->state);
        }
        try_guesses(self, guesses);
        if (round > 0 && self->roots->len == known && explored == known)
            return;
    }
}

static int
compare_states(gconstpointer a, gconstpointer b)
{
    const SxEquilibrium *p = *(SxEquilibrium *const *)a, *q = *(SxEquilibrium *const *)b;
    for (guint i = 0; i < p->dimension; i++) {
        /* Rounding must not decide the order, or a list would shuffle during a drag. */
        if (fabs(p->state[i] - q->state[i]) > 1e-12 * fabs(p->state[i]))
            return p->state[i] < q->state[i] ? -1 : 1;
    }
    return 0;
}

static void
describe_roots(const Finder *self, GPtrArray *equilibria)
{
    for (guint k = 0; k < self->roots->len && !sx_search_is_cancelled(self->search); k++) {
        const Root *root = self->roots->pdata[k];
        if (!root->singular || !sx_continua_pass_by(self->continua, root->state))
            g_ptr_array_add(equilibria,
                            sx_stability_classify(self->full, root->state, root->singular));
    }
    const GPtrArray *sets = sx_continua_get_sets(self->continua);
    for (guint k = 0; k < sets->len; k++) {
        GPtrArray *curves = sets->pdata[k];
        const GArray *curve = curves->pdata[0];
        const double *middle = &g_array_index(curve, double, curve->len / self->n / 2 * self->n);
        SxEquilibrium *equilibrium = sx_stability_classify(self->full, middle, TRUE);
        equilibrium->type = SX_EQUILIBRIUM_NON_ISOLATED;
        equilibrium->curves = g_ptr_array_ref(curves);
        g_ptr_array_add(equilibria, equilibrium);
    }
}

static void
remove_doomed(const SxSearch *search, GPtrArray *equilibria)
{
    if (!sx_system_has_triggers(search->system))
        return;
    const SxDocument *document = sx_system_get_document(search->system);
    g_autoptr(SxEvaluator) triggers = sx_evaluator_new(search->system, SX_FORMULA_TRIGGERS, 1);
    g_autofree double *fired = g_new0(double, sx_evaluator_n_outputs(triggers));
    for (guint k = equilibria->len; k-- > 0;) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];
        sx_evaluator_at(triggers, 0, equilibrium->state, fired);
        gboolean doomed = FALSE;
        for (guint i = 0; i < document->n_variables; i++)
            doomed |= equilibrium->state[i] != 0 && fired[document->n_resets + i] > 0;
        if (doomed && !equilibrium->curves)
            g_ptr_array_remove_index(equilibria, k);
    }
}

GPtrArray *
sx_equilibria_find(const SxSearch *search, const GPtrArray *hints)
{
    GPtrArray *equilibria = g_ptr_array_new_with_free_func((GDestroyNotify)sx_equilibrium_free);
    if (!sx_system_is_autonomous(search->system))
        return equilibria;

    g_autoptr(SxEquations) reduced = sx_equations_new(search, TRUE);
    g_autoptr(SxEquations) full = sx_equations_new(search, FALSE);
    g_autoptr(SxNewton) newton = sx_newton_new(reduced);
    g_autoptr(SxContinua) continua = sx_continua_new(full);
    g_autoptr(GPtrArray) roots = g_ptr_array_new_with_free_func(g_free);
    Finder finder = {search, sx_search_dimension(search), reduced, full, newton, continua, roots};
    find_roots(&finder, hints);
    describe_roots(&finder, equilibria);
    sx_pseudo_equilibria_add(search, equilibria);
    remove_doomed(search, equilibria);
    g_ptr_array_sort(equilibria, compare_states);
    return equilibria;
}
