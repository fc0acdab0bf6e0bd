#include "analysis/equilibria/level-set.h"

#include "analysis/equilibria/proof/proof.h"

#define CYCLE_TOLERANCE 1e-10
#define EDGE_ROUNDING 1e-9 /* box widths */

SxLevelSet *
sx_level_set_new(const SxSearch *whole)
{
    SxTotals *totals = sx_system_get_totals(whole->system);

    if (!sx_totals_are_held(totals))
        return NULL;

    SxLevelSet *self = g_new(SxLevelSet, 1);
    SxSystem *reduced = sx_system_reduce(whole->system, totals);
    SxRange *box = g_new(SxRange, sx_system_get_dimension(reduced));

    for (guint i = 0; i < sx_system_get_dimension(reduced); i++)
        box[i] = whole->box[sx_totals_get_order(totals)[i]];
    *self = (SxLevelSet){whole, totals, *whole};
    self->search.system = reduced;
    self->search.box = box;
    return self;
}

void
sx_level_set_free(SxLevelSet *self)
{
    g_free((gpointer)self->search.box);
    sx_system_unref(self->search.system);
    g_free(self);
}

void
sx_level_set_expand_state(const SxLevelSet *self, const double *reduced, double *state)
{
    for (guint i = 0; i < sx_search_dimension(&self->search); i++)
        state[sx_totals_get_order(self->totals)[i]] = reduced[i];
    sx_totals_complete(self->totals, state);
}

void
sx_level_set_reduce_state(const SxLevelSet *self, const double *state, double *reduced)
{
    for (guint i = 0; i < sx_search_dimension(&self->search); i++)
        reduced[i] = state[sx_totals_get_order(self->totals)[i]];
}

gboolean
sx_level_set_holds(const SxLevelSet *self, const double *state)
{
    g_autofree double *moved = g_memdup2(state, sx_search_dimension(self->whole) * sizeof(double));

    sx_totals_complete(self->totals, moved);
    return sx_search_distance(self->whole, state, moved) < EDGE_ROUNDING;
}

static gboolean
is_in_bounds(const SxLevelSet *self, const SxDomain *domain, const double *state)
{
    for (guint i = 0; i < sx_search_dimension(self->whole); i++) {
        if (!sx_domain_meets(domain, self->whole, i, (SxRange){state[i], state[i]}))
            return FALSE;
    }
    return TRUE;
}

static GPtrArray *
reduce_curves(const SxLevelSet *self, const GPtrArray *curves)
{
    GPtrArray *reduced = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    guint n = sx_search_dimension(self->whole), m = sx_search_dimension(&self->search);

    for (guint c = 0; c < curves->len; c++) {
        const GArray *curve = curves->pdata[c];
        GArray *own = g_array_new(FALSE, FALSE, sizeof(double));

        g_array_set_size(own, curve->len / n * m);
        for (guint k = 0; k < curve->len / n; k++)
            sx_level_set_reduce_state(self, &g_array_index(curve, double, k *n),
                                      &g_array_index(own, double, k *m));
        g_ptr_array_add(reduced, own);
    }
    return reduced;
}

GPtrArray *
sx_level_set_reduce_equilibria(const SxLevelSet *self, const GPtrArray *equilibria)
{
    GPtrArray *reduced = sx_equilibria_new();
    const guint *order = sx_totals_get_order(self->totals);
    guint n = sx_search_dimension(self->whole), m = sx_search_dimension(&self->search);

    for (guint e = 0; equilibria && e < equilibria->len; e++) {
        const SxEquilibrium *whole = equilibria->pdata[e];

        if (whole->dimension != n || whole->n_eigenvalues != m)
            continue;

        SxEquilibrium *own = sx_equilibrium_new(m, whole->state);
        own->type = whole->type;
        own->of_map = whole->of_map;
        own->curves = whole->curves ? reduce_curves(self, whole->curves) : NULL;
        for (guint k = 0; k < m; k++) {
            own->state[k] = whole->state[order[k]];
            own->eigenvalues[k] = whole->eigenvalues[k];
            for (guint i = 0; i < m; i++)
                own->eigenvectors[k * m + i] = whole->eigenvectors[k * n + order[i]];
        }
        g_ptr_array_add(reduced, own);
    }
    return reduced;
}

/* Records each of @cycles anew in the system of @search, from a start that @convert carries there.
 */
static GPtrArray *
carry_cycles(const SxLevelSet *self, const GPtrArray *cycles, const SxSearch *search,
             void (*convert)(const SxLevelSet *self, const double *from, double *to))
{
    GPtrArray *carried = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    guint n = sx_search_dimension(self->whole);
    g_autofree double *state = g_new0(double, 2 * n);
    g_autoptr(SxFlow) flow = sx_flow_new(search->system, (SxFlowOptions){CYCLE_TOLERANCE});

    for (guint c = 0; cycles && c < cycles->len; c++) {
        const SxCycle *cycle = cycles->pdata[c];

        sx_orbit_state_at(cycle->orbit, 0, state + n, NULL);
        convert(self, state + n, state);

        SxLaunch launch = {state, 0, sx_orbit_get_summary(cycle->orbit)->time};
        g_autoptr(GPtrArray) turns =
            sx_orbit_record(flow, &launch, 1, NULL, NULL, search->cancellable);
        g_ptr_array_add(carried,
                        sx_cycle_new(turns->pdata[0], cycle->multipliers, cycle->n_multipliers));
    }
    return carried;
}

GPtrArray *
sx_level_set_reduce_cycles(const SxLevelSet *self, const GPtrArray *cycles)
{
    return carry_cycles(self, cycles, &(SxSearch){self->search.system}, sx_level_set_reduce_state);
}

static void
expand_vector(const SxLevelSet *self, const double complex *reduced, double complex *vector)
{
    guint n = sx_search_dimension(self->whole);
    g_autofree double *real = g_new0(double, 2 * n);
    double *imaginary = real + n;

    for (guint i = 0; i < sx_search_dimension(&self->search); i++) {
        real[sx_totals_get_order(self->totals)[i]] = creal(reduced[i]);
        imaginary[sx_totals_get_order(self->totals)[i]] = cimag(reduced[i]);
    }
    sx_totals_complete_direction(self->totals, real);
    sx_totals_complete_direction(self->totals, imaginary);
    for (guint i = 0; i < n; i++)
        vector[i] = CMPLX(real[i], imaginary[i]);
    sx_eigen_normalise(n, vector);
}

/* The stretches that are in bounds. */
static GPtrArray *
expand_curves(const SxLevelSet *self, const SxDomain *domain, const GPtrArray *curves)
{
    GPtrArray *expanded = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    guint n = sx_search_dimension(self->whole), m = sx_search_dimension(&self->search);
    g_autofree double *state = g_new0(double, n);

    for (guint c = 0; c < curves->len; c++) {
        const GArray *curve = curves->pdata[c];
        GArray *stretch = NULL;

        for (guint k = 0; k < curve->len; k += m) {
            sx_level_set_expand_state(self, &g_array_index(curve, double, k), state);
            if (!is_in_bounds(self, domain, state)) {
                stretch = NULL;
                continue;
            }
            if (!stretch)
                g_ptr_array_add(expanded, stretch = g_array_new(FALSE, FALSE, sizeof(double)));
            g_array_append_vals(stretch, state, n);
        }
    }
    return expanded;
}

GPtrArray *
sx_level_set_expand_equilibria(const SxLevelSet *self, const GPtrArray *equilibria)
{
    GPtrArray *expanded = sx_equilibria_new();
    guint n = sx_search_dimension(self->whole), m = sx_search_dimension(&self->search);
    g_autofree SxDomain *domain = sx_domain_new(self->whole);
    g_autofree double *state = g_new0(double, n);

    for (guint e = 0; equilibria && e < equilibria->len; e++) {
        const SxEquilibrium *own = equilibria->pdata[e];
        g_autoptr(GPtrArray) curves = own->curves ? expand_curves(self, domain, own->curves) : NULL;
        const GArray *first = curves && curves->len > 0 ? curves->pdata[0] : NULL;

        sx_level_set_expand_state(self, own->state, state);
        gboolean in_bounds = is_in_bounds(self, domain, state);
        if (!in_bounds && !first)
            continue;

        SxEquilibrium *whole = sx_equilibrium_new(
            n, in_bounds ? state : &g_array_index(first, double, first->len - n));
        whole->type = own->type;
        whole->of_map = own->of_map;
        whole->n_eigenvalues = m;
        whole->curves = g_steal_pointer(&curves);
        for (guint k = 0; k < m; k++) {
            whole->eigenvalues[k] = own->eigenvalues[k];
            expand_vector(self, own->eigenvectors + k * m, whole->eigenvectors + k * n);
        }
        g_ptr_array_add(expanded, whole);
    }
    return expanded;
}

GPtrArray *
sx_level_set_expand_cycles(const SxLevelSet *self, const GPtrArray *cycles)
{
    GPtrArray *expanded = carry_cycles(self, cycles, self->whole, sx_level_set_expand_state);
    g_autofree SxDomain *domain = sx_domain_new(self->whole);

    for (guint c = expanded->len; c-- > 0;) {
        const SxSummary *turn = sx_orbit_get_summary(((SxCycle *)expanded->pdata[c])->orbit);

        if (turn->end != SX_END_TIME || !sx_domain_meets_orbit(domain, self->whole, turn))
            g_ptr_array_remove_index(expanded, c);
    }
    return expanded;
}

SxRange *
sx_level_set_expand_box(const SxLevelSet *self, SxRange *box)
{
    guint n = sx_search_dimension(self->whole);
    g_autofree SxDomain *domain = sx_domain_new(self->whole);
    SxRange *expanded = g_new(SxRange, n);

    for (guint k = 0; k < n; k++) {
        guint i = sx_totals_get_order(self->totals)[k];

        /* The proof holds for any value of an eliminated variable. */
        if (k < sx_search_dimension(&self->search))
            expanded[i] = box[k];
        else
            expanded[i] = sx_proof_range(&domain[i], 0);
    }
    g_free(box);
    return expanded;
}
